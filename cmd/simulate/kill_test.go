package main

import (
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/bandsim/bandsim/results"
)

const studyToInterrupt = `
n: [8, 13]
errors: t(3)
alpha: [0.1, 0.05]
baseline: tube
bands:
  tube: {method: tube}
  bootstrap: {method: bootstrap, resamples: 39}
`

// studyFile writes a scenario and returns its path.
func studyFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "study.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// runUntilKilled runs the program, and reports whether it was still running after the given time.
func runUntilKilled(t *testing.T, after time.Duration, args ...string) bool {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cmd := exec.CommandContext(ctx, "simulate", args...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(after, cancel).Stop()
	if err := cmd.Wait(); err != nil && (ctx.Err() == nil || cmd.ProcessState.ExitCode() > 1) {
		t.Fatalf("simulate %q: %v", args, err)
	}
	return !cmd.ProcessState.Success()
}

// storedReplications returns the sum over the rows in dir, which must be readable if it exists.
func storedReplications(t *testing.T, dir string) (total int64) {
	t.Helper()
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return 0
	}
	record, err := results.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	for i := range record.Rows {
		total += record.Rows[i].Replications()
	}
	return total
}

// wantSameAsOneRun compares dir's CSV with that of an uninterrupted run.
func wantSameAsOneRun(t *testing.T, dir, study string, replications int) {
	t.Helper()
	want, err := exec.Command("simulate", "run", study, "--replications", strconv.Itoa(replications), "--format", "csv").Output()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(filepath.Join(dir, "results.csv")); err != nil || string(got) != string(want) {
		t.Errorf("results.csv (%v):\n%s\none run:\n%s", err, got, want)
	}
}

// Each run adds only a few replications, so that much of its life goes to saving and many kills land there.
func TestFiftyKillsChangeNothing(t *testing.T) {
	const step = 101
	study, dir := studyFile(t, studyToInterrupt), filepath.Join(t.TempDir(), "out")
	replications := step
	run := func(dir string, killAfter time.Duration) bool {
		return runUntilKilled(t, killAfter, "run", study, "--replications", strconv.Itoa(replications), "--out", dir)
	}
	started := time.Now()
	run(filepath.Join(t.TempDir(), "timing"), time.Hour)
	life := time.Since(started)

	random := rand.New(rand.NewPCG(7, 50))
	var stored int64
	for kills := 0; kills < 50; {
		started := time.Now()
		if run(dir, time.Duration((0.2+random.Float64())*float64(life))) {
			kills++
		} else {
			replications, life = replications+step, time.Since(started)
		}
		now := storedReplications(t, dir)
		if now < stored {
			t.Fatalf("after %d kills the directory fell from %d to %d replications", kills, stored, now)
		}
		stored = now
	}
	run(dir, time.Hour)
	wantSameAsOneRun(t, dir, study, replications)
}
