//go:build linux && !race

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// withSavedStudy returns a directory with a scenario, its results and a table of data.
func withSavedStudy(t *testing.T) capped {
	c := newCapped(t)
	c.megabytes, c.cpuSeconds = 1000, 20
	c.write(t, "s.yaml", smallScenario+"replications: 50\nexpect: [{says: it covers, at-least: 0.5}]")
	c.write(t, "d.csv", smallTable)
	c.wantSuccess(t, "run", "s.yaml", "--out", "saved")
	return c
}

var commandsThatPrint = []string{
	"--help", "--version", "help run", "completion bash", "list", "new", "schema", "constant --length 1 --df 8",
	"run s.yaml", "run s.yaml --format csv", "run s.yaml --format json", "reproduce s.yaml", "check s.yaml",
	"replay s.yaml --replication 1", "report saved", "report saved --format html", "merge saved --out merged",
	"compare saved saved", "slurm s.yaml --shards 2 --out jobs --dry-run", "fit d.csv --x x --y y",
}

func TestAFailedWriteToStandardOutputExits2(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if !slices.ContainsFunc(commandsThatPrint, func(line string) bool { return strings.Fields(line)[0] == cmd.Name() }) {
			t.Errorf("commandsThatPrint lacks %s", cmd.Name())
		}
	}
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	reader, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = full.Close(), pipe.Close() }() // nothing was written

	c := withSavedStudy(t)
	for _, line := range commandsThatPrint {
		t.Run(line, func(t *testing.T) {
			for _, broken := range []struct {
				file  *os.File
				words string
			}{
				{full, "cannot write to standard output"},
				{pipe, ""}, // the reader has had enough, as head does, and needs no message
			} {
				if err := os.RemoveAll(filepath.Join(c.dir, "merged")); err != nil {
					t.Fatal(err)
				}
				c.stdout = broken.file
				c.wantRefusal(t, broken.words, strings.Fields(line)...)
			}
		})
	}
}

// commandsThatSave each end with the path that they write.
var commandsThatSave = []string{
	"run s.yaml --out run",
	"run s.yaml --per-replication each.csv",
	"reproduce s.yaml --out reproduced",
	"merge saved --out merged",
	"report saved --output report.html",
	"report saved --plots svg",
	"report saved --plot-format png --plots png",
	"compare saved saved --junit junit.xml",
	"replay s.yaml --replication 1 --plot replay.svg",
	"fit d.csv --x x --y y --plot fit.svg",
	"fit d.csv --x x --y y --plot fit.png",
	"slurm s.yaml --shards 2 --out jobs",
}

func TestAFailedWriteToAFileExits2(t *testing.T) {
	c := withSavedStudy(t)
	// Stand-ins keep the test from a real queue, and from needing Slurm.
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol", "sacct"} {
		c.write(t, "bin/"+name, "#!/bin/sh\n")
		if err := os.Chmod(filepath.Join(c.dir, "bin", name), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", filepath.Join(c.dir, "bin")+":"+os.Getenv("PATH"))
	for _, line := range commandsThatSave {
		t.Run(line, func(t *testing.T) {
			args, full := strings.Fields(line), c
			full.fullDisk = true
			full.wantRefusal(t, "file too large", args...)

			args[len(args)-1] = "d.csv/" + args[len(args)-1]
			c.wantRefusal(t, "d.csv", args...)
		})
	}
}

func TestAFailedSaveLeavesTheEarlierResults(t *testing.T) {
	c := withSavedStudy(t)
	path := filepath.Join(c.dir, "saved", "results.json")
	before, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c.fullDisk = true
	c.wantRefusal(t, "file too large", "run", "s.yaml", "--replications", "100", "--out", "saved")
	if after, err := os.ReadFile(path); err != nil || !bytes.Equal(after, before) {
		t.Errorf("results.json has changed (%v)", err)
	}
}
