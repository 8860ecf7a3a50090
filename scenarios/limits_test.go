package scenarios

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [%s*a%d]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 8), i-1)
	}
	return text
}

func mergeBomb() string {
	text := "a0: &a0 {method: tube}\n"
	for i := 1; i < 9; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d {<<: [%s*a%d]}\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 20), i-1)
	}
	return text
}

// Each input would take gigabytes or hours if it were built before it was measured.
func TestLimitsAreMetBeforeAllocating(t *testing.T) {
	const n20 = "n: 20\n" + oneBand
	thousand := numberList(1000)
	for name, c := range map[string]struct{ text, words string }{
		"size":         {n20 + "#" + strings.Repeat("x", maxScenarioBytes), "limit of 1 MB"},
		"aliases":      {aliasBomb(), "aliases written out"},
		"merges":       {mergeBomb(), "aliases written out"},
		"long aliases": {n20 + "title: &t " + strings.Repeat("x", 100_000) + "\ncurve: [" + strings.Repeat("*t, ", 50_000) + "]", "aliases written out"},
		"long syntax":  {n20 + "sigma:\n" + strings.Repeat("  - 1\n", 100_000) + "curve: [x", "soon after it"},
		"nesting":      {n20 + "curve: " + strings.Repeat("[", 5000) + strings.Repeat("]", 5000), "20 deep"},
		"formula":      {n20 + "curve: " + strings.Repeat("(", 200) + "x" + strings.Repeat(")", 200), "100"},
		"rows":         {n20 + "sigma: " + thousand + "\ncurve: " + thousand + "\nweights: " + thousand, "1000000000 rows; the limit is 1000000"},
		"values":       {n20 + "sigma: " + numberList(maxValues+1), "limit is 20000"},
		"n":            {"n: 1e9\n" + oneBand, "limit of 1000000"},
		"grid":         {"design: grid(100000, 100000)\n" + oneBand, "limit of 1000000"},
		"replications": {n20 + "replications: 1e13", "limit of 1000000000000"},
		"bands":        {"n: 20\nbands: {b: {method: tube, bias: " + thousand + ", iterations: " + thousand + ", resamples: " + thousand + "}}", "limit of 1000"},
		"exclusions":   {n20 + "exclude:\n" + strings.Repeat("- {n: 20}\n", maxEntries+1), "limit is 1000"},
		"resamples":    {"n: 20\nbands: {b: {method: bootstrap, resamples: 1e9}}", "100000"},
		"basis":        {"n: 200\nbands: {b: {method: tube, fit: polynomial(100)}}", "19"},
		"memory":       {"n: 1e6\nbands: {b: {method: tube, weighting: smoothed, bandwidth: " + thousand + "}}", "GB of memory"},
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			list := faultsOf(t, c.text, nil)
			runtime.ReadMemStats(&after)
			if !strings.Contains(list.Error(), c.words) {
				t.Errorf("got %v, want %q", list, c.words)
			}
			if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > 200 {
				t.Errorf("allocated %d MB", used)
			}
		})
	}
}

func TestLargeFilesAreRefusedUnread(t *testing.T) {
	directory := t.TempDir()
	scenario := filepath.Join(directory, "s.yaml")
	writeFile(t, scenario, "design: file(big.csv, x)\n"+oneBand)
	big := filepath.Join(directory, "big.csv")
	writeFile(t, big, "x\n")
	if err := os.Truncate(big, maxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{scenario: "limit of 64 MB", big: "limit of 1 MB"} {
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCellsHoldNoArrays(t *testing.T) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	study := mustParse(t, "n: 5000\nsigma: "+numberList(200)+"\n"+oneBand)
	runtime.GC()
	runtime.ReadMemStats(&after)
	// One array of n numbers a cell would be 8 MB.
	if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); len(study.Cells) != 200 || held > 2<<20 {
		t.Errorf("%d cells hold %d bytes", len(study.Cells), held)
	}
}

func BenchmarkParse(b *testing.B) {
	for _, sigmas := range []int{10, 100, 1000} {
		text := []byte("n: 20\ncurve: " + numberList(100) + "\nsigma: " + numberList(sigmas) + "\n" + oneBand)
		b.Run(fmt.Sprint(100*sigmas, " cells"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse("s.yaml", text, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
