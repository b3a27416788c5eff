// Command jper-upload-resume lists the parts that an upload still lacks.
package main

import (
	"carrel/shared/jper"
	"carrel/shared/serve"
)

func main() { serve.Lambda(jper.ResumeUpload) }
