// Command jper-upload-complete makes a notification of a finished upload.
package main

import (
	"carrel/shared/jper/deposit"
	"carrel/shared/serve"
)

func main() { serve.Lambda(deposit.CompleteUpload) }
