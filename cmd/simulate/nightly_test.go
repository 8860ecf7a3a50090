//go:build tools && linux

package main

import (
	"path/filepath"
	"testing"
)

func TestNightlyReportsWhatTheReferenceLacks(t *testing.T) {
	reference, parent := t.TempDir(), filepath.Join(t.TempDir(), "it's night")
	wantOutput(t, 0, "simulate", "reproduce", "faraway-sun-1", "--out", reference)
	t.Setenv("SIMULATE", "simulate")
	t.Setenv("REFERENCE", reference)
	t.Setenv("SEED", "")
	wantMatch(t, wantOutput(t, 1, "../../scripts/nightly.sh", parent), "reproduce: passed\ncompare: found a difference.*\nreport: passed")

	nights, err := filepath.Glob(filepath.Join(parent, "2*Z"))
	if err != nil || len(nights) != 1 {
		t.Fatalf("dated directories: %q (%v)", nights, err)
	}
	for name, pattern := range map[string]string{
		"reproduce.txt": "agree",
		"compare.txt":   "faraway-sun-1: no difference",
		"junit.xml":     `<testsuite name="hall-pittelkow" tests="60" failures="60"`,
		"report.html":   "<svg",
	} {
		wantMatch(t, fileText(t, filepath.Join(nights[0], name)), pattern)
	}
}
