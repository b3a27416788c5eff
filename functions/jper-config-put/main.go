// Command jper-config-put replaces a repository's matching configuration.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.PutConfig) }
