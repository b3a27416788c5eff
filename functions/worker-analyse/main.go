// Command worker-analyse reads a deposit and routes it.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/workers/analyse"
)

func main() { serve.Lambda(analyse.Deposits) }
