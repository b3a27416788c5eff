// Command staff-keys issues, lists and revokes staff keys.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Keys) }
