// Command daia-query answers DAIA for one library.
package main

import (
	"carrel/shared/daia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(daia.Query) }
