package main

import (
	"os"
	"os/exec"
	"testing"
)

// A release that spelt a label's meaning differently would refuse to extend its users' records.
func TestARecordOfFormatOneIsReportedAndExtended(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../results/testdata/format-1")); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"report", dir}, {"run", dir, "--replications", "320", "--out", dir}} {
		if output, err := exec.Command("simulate", args...).CombinedOutput(); err != nil {
			t.Fatalf("simulate %q: %v\n%s", args, err, output)
		}
	}
	if got := storedReplications(t, dir); got != 6*320 {
		t.Errorf("the six rows hold %d replications", got)
	}
}
