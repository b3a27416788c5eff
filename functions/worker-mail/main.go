// Command worker-mail sends mail.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/workers/mail"
)

func main() { serve.Lambda(mail.Send) }
