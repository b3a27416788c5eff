// Command jper-upload-start starts the upload of a package.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.StartUpload) }
