// Command daia-branch names a branch.
package main

import (
	"carrel/shared/daia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(daia.Branch) }
