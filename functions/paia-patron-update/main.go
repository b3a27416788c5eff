// Command paia-patron-update answers PAIA core's update patron method.
package main

import (
	"carrel/shared/paia/mailing"
	"carrel/shared/serve"
)

func main() { serve.Lambda(mailing.UpdatePatron) }
