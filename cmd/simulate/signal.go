package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// stopOnSignal returns a context that ends at SIGINT or SIGTERM. A further signal
// kills the program, but only two seconds later: timeout(1) and batch systems
// send theirs twice, and the results must be saved first.
func stopOnSignal(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, release := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(2*time.Second, release) })
	return ctx, release
}
