// Command staff-jobs does the scheduled work now.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Jobs) }
