//go:build linux && !race

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A capped is one run of the program under the kernel's limits, which end it if
// it takes more. They count processor time, so a busy machine changes nothing.
// The race detector's shadow memory would not fit under them.
type capped struct {
	dir        string
	megabytes  int
	cpuSeconds int
	// fullDisk lets files be created, but not written to.
	fullDisk bool
	stdin    io.Reader
	stdout   io.Writer
}

func newCapped(t *testing.T) capped {
	return capped{dir: t.TempDir(), megabytes: 300, cpuSeconds: 2}
}

// run returns the exit code, which is -1 after a signal, and standard error.
func (c capped) run(t *testing.T, args ...string) (code int, stderr string) {
	t.Helper()
	script := fmt.Sprintf("ulimit -c 0; ulimit -s 2048; ulimit -d %d; ulimit -t %d; ", c.megabytes<<10, c.cpuSeconds)
	if c.fullDisk {
		script += "ulimit -f 0; "
	}
	var text strings.Builder
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-ec", script + `exec simulate "$@"`, "sh"}, args...)...)
	// Each thread's stack counts as memory, so their number must not follow the machine's.
	cmd.Env = append(os.Environ(), "GOMAXPROCS=2")
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = c.dir, c.stdin, c.stdout, &text
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), text.String()
}

// crashed is needed because Go's runtime also exits 2.
func crashed(stderr string) bool {
	return strings.Contains(stderr, "goroutine ") || strings.Contains(stderr, "fatal error:") || strings.Contains(stderr, "panic:")
}

func (c capped) wantRefusal(t *testing.T, words string, args ...string) {
	t.Helper()
	if code, stderr := c.run(t, args...); code != exitError || crashed(stderr) || !strings.Contains(stderr, words) {
		t.Errorf("exit code %d, want %d and %q in:\n%.600s", code, exitError, words, stderr)
	}
}

func (c capped) wantSuccess(t *testing.T, args ...string) {
	t.Helper()
	if code, stderr := c.run(t, args...); code != exitDone || crashed(stderr) {
		t.Fatalf("%.200q: exit code %d:\n%.600s", args, code, stderr)
	}
}

func (c capped) write(t *testing.T, name, text string) {
	t.Helper()
	path := filepath.Join(c.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// writeSparse makes a file of the given size that takes no room.
func (c capped) writeSparse(t *testing.T, name string, size int64) {
	t.Helper()
	c.write(t, name, "x,y\n1,2\n")
	if err := os.Truncate(filepath.Join(c.dir, name), size); err != nil {
		t.Fatal(err)
	}
}

// numbered joins the format filled with each of 1 to count.
func numbered(count int, format, separator string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(items, separator)
}

func countTo(count int) string { return "[" + numbered(count, "%d", ", ") + "]" }

func bandLine(options string) string { return "bands: {b: {" + options + "}}\n" }

const (
	tubeLine      = "bands: {b: {method: tube}}\n"
	smallScenario = "n: 20\n" + tubeLine
	smallTable    = "x,y\n1,2\n2,3\n3,5\n4,4\n5,7\n"
)

// Without this, the other tests could pass on a kernel that ignores the caps.
func TestTheCapsEndARunThatNeedsMore(t *testing.T) {
	c := newCapped(t)
	c.write(t, "large.yaml", "n: 1e6\n"+bandLine("method: tube, weighting: smoothed"))
	if code, stderr := c.run(t, "run", "large.yaml", "--replications", "1"); !crashed(stderr) {
		t.Errorf("past the cap on memory: exit code %d:\n%.600s", code, stderr)
	}
	c.cpuSeconds = 1
	c.write(t, "small.yaml", smallScenario)
	if code, stderr := c.run(t, "run", "small.yaml", "--replications", "1e12", "--max-time", "1m"); code != -1 {
		t.Errorf("past the cap on time: exit code %d:\n%.600s", code, stderr)
	}
}

// Each scenario is a function of one size, which is refused at one more than its limit.
func TestLimitsOfAScenario(t *testing.T) {
	const runs, tooSlowToRun = true, false
	inside := func(open string, depth int, middle, close string) string {
		return strings.Repeat(open, depth) + middle + strings.Repeat(close, depth)
	}
	for _, limit := range []struct {
		name     string
		most     int
		atMost   bool
		words    string
		scenario func(size int) string
	}{
		{"bytes", 1 << 20, runs, "limit of 1 MB", func(size int) string {
			return smallScenario + strings.Repeat("#", size-len(smallScenario))
		}},
		{"aliases", 39, tooSlowToRun, "limit of 4 MB", func(size int) string {
			return smallScenario + "title: &t " + strings.Repeat("x", 100<<10) + "\ncurve: [" + strings.Repeat("*t, ", size) + "]"
		}},
		{"nesting", 20, tooSlowToRun, "more than 20 deep", func(size int) string {
			return smallScenario + "curve: " + inside("[", size, "x", "]")
		}},
		{"formula length", 10_000, runs, "limit is 10000", func(size int) string {
			return smallScenario + "curve: x+1." + strings.Repeat("0", size-len("x+1."))
		}},
		{"formula depth", 100, runs, "more than 100 deep", func(size int) string {
			return smallScenario + "curve: " + inside("(", size, "x", ")")
		}},
		{"values", 20_000, tooSlowToRun, "limit is 20000", func(size int) string {
			return smallScenario + "sigma: " + countTo(size)
		}},
		{"rows", 1000, tooSlowToRun, "limit is 1000000", func(size int) string {
			return smallScenario + "sigma: " + countTo(1000) + "\ncurve: " + countTo(size)
		}},
		{"bands", 1000, runs, "limit of 1000", func(size int) string {
			return "n: 20\nbands:\n" + numbered(size, "  b%d: {method: tube}", "\n")
		}},
		{"bands from lists", 1000, tooSlowToRun, "limit of 1000", func(size int) string {
			return "n: 20\n" + bandLine("method: tube, weighting: smoothed, bandwidth: "+countTo(size))
		}},
		{"exclude", 1000, runs, "limit is 1000", func(size int) string {
			return smallScenario + "sigma: " + countTo(1002) + "\nexclude:\n" + numbered(size, "- {sigma: %d}", "\n")
		}},
		{"expect", 1000, runs, "limit is 1000", func(size int) string {
			return smallScenario + "expect:\n" + numbered(size, "- {says: claim %d, at-least: 0.1}", "\n")
		}},
		{"n", 1_000_000, tooSlowToRun, "limit of 1000000", func(size int) string {
			return fmt.Sprintf("n: %d\n%s", size, tubeLine)
		}},
		{"n of a grid", 1000, tooSlowToRun, "limit of 1000000", func(size int) string {
			return fmt.Sprintf("design: grid(1000, %d)\n%s", size, tubeLine)
		}},
		{"n of a periodic kernel", 200_000, tooSlowToRun, "at most 200000", func(size int) string {
			return fmt.Sprintf("n: %d\n%s", size, bandLine("method: eubank-speckman, fit: periodic-kernel"))
		}},
		{"replications", 1, runs, "limit of 1000000000000", func(size int) string {
			return fmt.Sprintf("%sreplications: 100000000000%d", smallScenario, size-1)
		}},
		{"predictors", 12, runs, "up to 12", func(size int) string {
			return "design: grid(" + strings.Repeat("2, ", size-1) + "2)\n" + bandLine("method: ellipsoid, target: coefficients")
		}},
		{"basis", 20, runs, "from 1 to 20", func(size int) string {
			return "n: 200\n" + bandLine(`method: scheffe, fit: "basis(`+numbered(size, "cos(%d*pi*x)", ", ")+`)"`)
		}},
		{"polynomial", 19, runs, "from 0 to 19", func(size int) string {
			return "n: 200\n" + bandLine(fmt.Sprintf("method: scheffe, fit: polynomial(%d)", size))
		}},
		{"local degree", 5, runs, "from 0 to 5", func(size int) string {
			return "n: 50\n" + bandLine(fmt.Sprintf("method: tube, bandwidth: 0.5, fit: local(%d)", size))
		}},
		{"iterations", 1000, runs, "to 1000", func(size int) string {
			return "n: 20\n" + bandLine(fmt.Sprintf("method: tube, weighting: parametric, iterations: %d", size))
		}},
		{"resamples", 100_000, runs, "to 100000", func(size int) string {
			return "n: 20\n" + bandLine(fmt.Sprintf("method: bootstrap, resamples: %d", size))
		}},
		{"balanced pool", 1 << 14, tooSlowToRun, "limit is 268435456", func(size int) string {
			return "n: 16384\n" + bandLine(fmt.Sprintf("method: bootstrap, resamples: %d", size))
		}},
	} {
		t.Run(limit.name, func(t *testing.T) {
			c := newCapped(t)
			c.write(t, "past.yaml", limit.scenario(limit.most+1))
			c.wantRefusal(t, limit.words, "run", "past.yaml")
			if limit.atMost {
				c.write(t, "at.yaml", limit.scenario(limit.most))
				c.wantSuccess(t, "run", "at.yaml", "--replications", "1", "--format", "csv")
			}
		})
	}
}

func TestLimitsThatAShortScenarioPassesByFar(t *testing.T) {
	aliases := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		aliases += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for name, limit := range map[string]struct{ scenario, words string }{
		"aliases of aliases": {aliases, "limit of 4 MB"},
		"a cell's memory":    {"n: 1e6\n" + bandLine("method: tube, weighting: smoothed, bandwidth: "+countTo(10)), "limit is 4 GB"},
		"a smoother's grid":  {"n: 2e5\n" + bandLine("method: tube, fit: local(0), bandwidth: 1e-5"), "over 1048576 points"},
		"sigma":              {smallScenario + "sigma: 1e101", "to 1e100"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newCapped(t)
			c.write(t, "past.yaml", limit.scenario)
			c.wantRefusal(t, limit.words, "run", "past.yaml")
		})
	}
}

func TestLimitsOfFilesAndFlags(t *testing.T) {
	c := newCapped(t)
	c.write(t, "s.yaml", smallScenario)
	c.write(t, "d.csv", smallTable)
	c.write(t, "panels.yaml", smallScenario+"alpha: ["+numbered(37, "%d/100", ", ")+"]")
	c.write(t, "reads.yaml", "design: file(read.csv, x)\n"+tubeLine)
	c.writeSparse(t, "read.csv", 64<<20+1)
	c.writeSparse(t, "large.csv", 512<<20+1)
	c.writeSparse(t, "large/results.json", 2<<30+1)
	c.write(t, "wide.csv", "x,y,"+numbered(19_999, "c%d", ",")+"\n"+numbered(20_001, "%d", ","))
	c.write(t, "groups.csv", "x,y,g\n"+numbered(1001, "1,2,%d", "\n"))
	c.write(t, "many.csv", numbered(13, "c%d", ",")+",y\n"+numbered(20, strings.Repeat("%[1]d,", 13)+"1", "\n"))
	c.write(t, "long.csv", "x,y\n"+numbered(20_000, "%d,1", "\n"))
	for name, limit := range map[string]struct{ command, words string }{
		"a scenario without end": {"run /dev/zero", "limit of 1 MB"},
		"a scenario's files":     {"run reads.yaml", "limit of 64 MB"},
		"a record":               {"report large", "limit of 2 GiB"},
		"replications":           {"run s.yaml --replications 1000000000001", "to 1000000000000"},
		"replay's replication":   {"replay s.yaml --replication 1000000000001", "to 1000000000000"},
		"workers":                {"run s.yaml --workers 4097", "to 4096"},
		"shards":                 {"slurm s.yaml --shards 100001 --out o --dry-run", "to 100000"},
		"replay's panels":        {"replay panels.yaml --replication 1 --plot p.svg", "36 at most"},
		"data bytes":             {"fit large.csv --x x --y y", "limit of 512 MiB"},
		"data columns":           {"fit wide.csv --x x --y y", "limit of 20000 columns"},
		"groups":                 {"fit groups.csv --x x --y y --group g", "limit of 1000"},
		"fit's predictors":       {"fit many.csv --y y --x " + numbered(13, "c%d", ","), "at most 12"},
		"fit's resamples":        {"fit d.csv --x x --y y --method wild --resamples 100001", "to 100000"},
		"fit's balanced pool":    {"fit long.csv --x x --y y --method bootstrap --resamples 13422", "limit is 268435456"},
		"fit's formula":          {"fit d.csv --x x --y y+1." + strings.Repeat("0", 9997), "limit is 10000"},
	} {
		t.Run(name, func(t *testing.T) { c.wantRefusal(t, limit.words, strings.Fields(limit.command)...) })
	}
}
