// Command jper-config-get shows a repository its matching configuration.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.GetConfig) }
