// Command jper-routed-all lists all routed notifications.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.Routed) }
