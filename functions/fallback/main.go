// Command fallback answers OPTIONS, unknown URLs and wrong methods.
package main

import (
	"carrel/shared/fallback"
	"carrel/shared/serve"
)

func main() { serve.Lambda(fallback.Unrouted) }
