// Command worker-daily does the daily work of circulation.
package main

import (
	"carrel/shared/serve"
	"carrel/shared/workers/daily"
)

func main() { serve.Lambda(daily.Circulation) }
