// Command paia-patron answers PAIA core's patron method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Patron) }
