//go:build tools

package main

import (
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/bandsim/bandsim/results"
)

// These kills fall between periodic saves, whose rows have gaps where workers were busy.
func TestKillsInALongRunKeepTheSavedWork(t *testing.T) {
	study, dir := studyFile(t, "n: 13\nbands:\n  b: {method: bootstrap}\n"), filepath.Join(t.TempDir(), "out")
	var stored int64
	for range 2 {
		if !runUntilKilled(t, 3*time.Second, "run", study, "--replications", "1e9", "--workers", "5", "--out", dir) {
			t.Fatal("the run ended by itself")
		}
		now := storedReplications(t, dir)
		if now <= stored {
			t.Fatalf("three seconds of work were lost: %d replications, then %d", stored, now)
		}
		stored = now
	}
	record, err := results.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	held := record.Rows[0].Ranges
	replications := int(held[len(held)-1].To) + 1001
	runUntilKilled(t, time.Hour, "run", study, "--replications", strconv.Itoa(replications), "--out", dir)
	wantSameAsOneRun(t, dir, study, replications)
}
