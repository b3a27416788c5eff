// Command staff-desk lends copies, takes them back and handles requests.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Desk) }
