package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// platformRuns returns command lines that between them use every kind of band, law and design.
func platformRuns(t *testing.T) (runs [][]string) {
	files, err := filepath.Glob("testdata/platforms/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatalf("no scenarios (%v)", err)
	}
	for _, file := range files {
		runs = append(runs, []string{"run", file, "--format", "csv"})
	}
	return runs
}

func outputAtLevel(t *testing.T, level string, args []string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "simulate", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "SIMULATE_VECTOR="+level), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, stderr.String())
	}
	return string(out)
}

func sameLines(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if len(gotLines) != len(wantLines) || len(wantLines) < 3 {
		t.Fatalf("%d lines against %d", len(gotLines), len(wantLines))
	}
	for i := range wantLines {
		if gotLines[i] != wantLines[i] {
			t.Errorf("got  %s\nwant %s", gotLines[i], wantLines[i])
		}
	}
}

func TestEveryBandIsTheSameInPlainGoAndOnMoreWorkers(t *testing.T) {
	for _, args := range platformRuns(t) {
		t.Run(args[1], func(t *testing.T) {
			sameLines(t, outputAtLevel(t, "off", append(args, "--workers", "3")), outputAtLevel(t, "", append(args, "--workers", "1")))
		})
	}
}
