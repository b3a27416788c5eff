// Command staff-inventory lists what an import could withdraw.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Inventory) }
