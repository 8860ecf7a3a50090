//go:build unix

// Command bench times whole runs of simulate beside the same work in numba, numpy
// and R, and exits 1 if a figure misses its bar. Run it with make bench, on an idle
// machine.
//
// Usage: bench [-simulate PROGRAM] [-python PYTHON] [peers|generality|scaling|memory]...
package main

import (
	"embed"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/bandsim/bandsim/internal/vec"
)

//go:embed *.yaml peers/peers.py peers/peers.R
var files embed.FS

var workloads = []string{"known", "smoothed", "bootstrap", "kernel"}

// bench is one run of the benchmarks. After the first error it measures nothing more.
type bench struct {
	simulate, python, dir string
	err                   error
	missed                []string
}

func main() {
	b := new(bench)
	flag.StringVar(&b.simulate, "simulate", "bin/simulate", "the program to time")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has numpy, scipy and numba")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	if len(b.missed) > 0 {
		fmt.Printf("\nMissed:\n  %s\n", strings.Join(b.missed, "\n  "))
		os.Exit(1)
	}
	fmt.Println("\nEvery figure meets its bar.")
}

func (b *bench) run(chosen []string) (err error) {
	names := []string{"peers", "generality", "scaling", "memory"}
	sections := []func(){b.againstPeers, b.generality, b.scaling, b.memory}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no section %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	if b.dir, err = os.MkdirTemp("", "bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	fmt.Printf("%s, %d cores, vector path %v, %s\n", processor(), runtime.NumCPU(), vec.Best(), runtime.Version())
	for i, section := range sections {
		if b.err == nil && (len(chosen) == 0 || slices.Contains(chosen, names[i])) {
			section()
		}
	}
	return b.err
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); name != nil {
		return string(name[1])
	}
	return runtime.GOARCH
}

func (b *bench) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bench) atLeast(what string, value, bar float64) {
	if value < bar {
		b.missed = append(b.missed, fmt.Sprintf("%s is %.2f; the bar is at least %g", what, value, bar))
	}
}

func (b *bench) atMost(what string, value, bar float64) {
	if value > bar {
		b.missed = append(b.missed, fmt.Sprintf("%s is %.2f; the bar is at most %g", what, value, bar))
	}
}

// table prints rows of tab-separated cells under a title.
func (b *bench) table(title string, rows []string) {
	if b.err != nil {
		return
	}
	fmt.Printf("\n%s\n\n", title)
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, err := fmt.Fprintln(w, strings.Join(rows, "\n"))
	b.fail(errors.Join(err, w.Flush()))
}
