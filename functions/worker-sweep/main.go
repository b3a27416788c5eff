// Command worker-sweep takes up what a lost event or a dead function left undone.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/workers/sweep"
)

func main() { serve.Lambda(sweep.Router) }
