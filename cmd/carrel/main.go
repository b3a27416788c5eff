// Command carrel runs the local stack, and works with any stack through its APIs.
package main

import "carrel/shared/cli"

func main() { cli.Main() }
