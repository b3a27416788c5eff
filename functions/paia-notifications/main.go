// Command paia-notifications lists a patron's notifications.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Notifications) }
