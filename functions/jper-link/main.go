// Command jper-link redirects to one of a publisher's links.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.Link) }
