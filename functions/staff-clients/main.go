// Command staff-clients registers, lists and revokes PAIA clients.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/staff"
)

func main() { serve.Lambda(staff.Clients) }
