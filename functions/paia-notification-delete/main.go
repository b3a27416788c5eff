// Command paia-notification-delete deletes one of a patron's notifications.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.DeleteNotification) }
