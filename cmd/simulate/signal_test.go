//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/bandsim/bandsim/results"
)

func TestASignalSavesPrintsAndExits3(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := filepath.Join(t.TempDir(), "out")
		var stdout, stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), "simulate", "run", "faraway-sun-1", "--replications", "1e12", "--workers", "1", "--format", "csv", "--out", dir)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); !results.Exists(dir) && time.Now().Before(deadline); {
			time.Sleep(10 * time.Millisecond)
		}
		// Twice, as timeout(1) does.
		for range 2 {
			_ = cmd.Process.Signal(signal) // the second may come after the exit
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitStopped {
			t.Fatalf("%v: %v\n%s", signal, err, stderr.String())
		}
		if saved, err := os.ReadFile(filepath.Join(dir, "results.csv")); err != nil || string(saved) != stdout.String() {
			t.Errorf("%v: what was saved is not what was printed (%v)", signal, err)
		}
	}
}
