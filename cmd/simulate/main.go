// Simulate measures how often simultaneous confidence bands contain the true
// regression curve, and draws the same bands on real data.
//
// Run "simulate --help" for the commands; docs/commands.md describes them all.
package main

import (
	"os"
	"os/signal"
	"syscall"
)

func main() {
	// A closed pipe is then a failed write like any other. Ignoring the signal
	// would do the same, but sbatch would inherit that.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
