// Command staff-fees charges patrons, takes payments and waives.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Fees) }
