// Command jper-content redirects to a notification's package.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.Content) }
