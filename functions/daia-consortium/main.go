// Command daia-consortium answers DAIA for all libraries at once.
package main

import (
	"carrel/shared/daia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(daia.Consortium) }
