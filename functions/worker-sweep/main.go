// Command worker-sweep takes up what the router left undone.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/workers/sweep"
)

func main() { serve.Lambda(sweep.Router) }
