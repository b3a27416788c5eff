// Command jper-upload-abort discards an upload.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.AbortUpload) }
