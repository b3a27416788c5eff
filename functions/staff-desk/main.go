// Command staff-desk lends copies and takes them back.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Desk) }
