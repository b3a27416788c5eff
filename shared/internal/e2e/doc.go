// Package e2e tests Carrel from outside, through HTTP and the command line.
//
// By default the stack is the local one. With the tag emulator, the functions
// are the built bootstrap binaries, and the stores are at AWS_ENDPOINT_URL.
// The tag corpus adds the tests on public data.
package e2e
