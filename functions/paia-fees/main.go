// Command paia-fees answers PAIA core's fees method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Fees) }
