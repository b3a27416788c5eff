// Command staff-patrons shows and changes one patron.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Patrons) }
