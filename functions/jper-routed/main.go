// Command jper-routed lists the notifications routed to one repository.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.Routed) }
