// Command paia-request answers PAIA core's request method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Request) }
