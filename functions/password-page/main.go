// Command password-page serves the page that sets a new password.
package main

import (
	"carrel/shared/password"
	"carrel/shared/serve"
)

func main() { serve.Lambda(password.Page) }
