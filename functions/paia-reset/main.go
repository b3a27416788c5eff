// Command paia-reset answers PAIA auth's reset method.
package main

import (
	"carrel/shared/paia/mailing"
	"carrel/shared/serve"
)

func main() { serve.Lambda(mailing.Reset) }
