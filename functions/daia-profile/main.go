// Command daia-profile says what DAIA supports.
package main

import (
	"carrel/shared/daia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(daia.Profile) }
