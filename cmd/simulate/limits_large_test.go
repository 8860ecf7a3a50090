//go:build linux && !race && tools

package main

import (
	"os"
	"strings"
	"testing"
)

// These limits are found only by reading a large input, so their caps are wider.
func TestLimitsOfLargeInputs(t *testing.T) {
	const fitXY = "fit d.csv --x x --y y"
	rows := func(count int) func() string {
		return func() string { return "x,y\n" + numbered(count, "%d,1", "\n") }
	}
	for _, limit := range []struct {
		name, command, words string
		table                func() string
	}{
		{"data rows", fitXY, "limit of 10000000 rows", func() string { return "x,y\n" + strings.Repeat("1,2\n", 10_000_001) }},
		{"n from a file", "run design.yaml", "limit on n is 1000000", rows(1_000_001)},
		{"published rows", "run published.yaml", "limit is 1000000", func() string {
			return "n,coverage,replications\n" + strings.Repeat("20,0.95,100\n", 1_000_001)
		}},
		{"a smoother's rows", fitXY + " --fit local(1)", "at most 1000000", rows(1_000_001)},
		{"a fit's memory", fitXY + " --fit polynomial(19) --interval design --covariance hc3", "limit is 8", rows(1_000_000)},
	} {
		t.Run(limit.name, func(t *testing.T) {
			c := capped{dir: t.TempDir(), megabytes: 700, cpuSeconds: 10}
			c.write(t, "design.yaml", "design: file(d.csv, x)\n"+tubeLine)
			c.write(t, "published.yaml", smallScenario+"published: {file: d.csv}")
			c.write(t, "d.csv", limit.table())
			c.wantRefusal(t, limit.words, strings.Fields(limit.command)...)
		})
	}
}

func TestLimitOfAScenariosFilesTogether(t *testing.T) {
	c := capped{dir: t.TempDir(), megabytes: 700, cpuSeconds: 10}
	for _, name := range []string{"a.csv", "b.csv"} {
		c.write(t, name, "x,remark\n"+numbered(33<<10, "%d,"+strings.Repeat("a", 1<<10), "\n"))
	}
	c.write(t, "s.yaml", "design:\n- file(a.csv, x)\n- file(b.csv, x)\n"+tubeLine)
	c.wantRefusal(t, "limit of 64 MB together", "run", "s.yaml")
}

func TestLimitOfStandardInput(t *testing.T) {
	endless, err := os.Open("/dev/zero")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = endless.Close() }() // it was only read
	c := capped{dir: t.TempDir(), megabytes: 700, cpuSeconds: 10, stdin: endless}
	c.wantRefusal(t, "standard input: the file is larger than the limit of 512 MiB", "fit", "-", "--x", "x", "--y", "y")
}

// One byte kept for each replication would pass the cap.
func TestMemoryDoesNotGrowWithReplications(t *testing.T) {
	c := capped{dir: t.TempDir(), megabytes: 150, cpuSeconds: 300}
	c.write(t, "s.yaml", "n: 4\n"+tubeLine)
	c.wantSuccess(t, "run", "s.yaml", "--replications", "1.6e8", "--out", "saved")
}
