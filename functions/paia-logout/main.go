// Command paia-logout answers PAIA auth's logout method.
package main

import (
	"carrel/shared/paia"
	"carrel/shared/serve"
)

func main() { serve.Lambda(paia.Logout) }
