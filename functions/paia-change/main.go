// Command paia-change answers PAIA auth's change method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Change) }
