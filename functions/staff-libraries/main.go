// Command staff-libraries shows and stores a library's settings.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Libraries) }
