// Command paia-renew answers PAIA core's renew method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Renew) }
