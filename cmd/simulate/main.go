// Simulate measures how often simultaneous confidence bands contain the true
// regression curve, and draws the same bands on real data.
//
// Run "simulate --help" for the commands; docs/commands.md describes them all.
package main

import "os"

func main() {
	os.Exit(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
