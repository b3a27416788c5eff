// Command paia-cancel answers PAIA core's cancel method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Cancel) }
