// Command staff-accounts makes accounts for publishers and repositories.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Accounts) }
