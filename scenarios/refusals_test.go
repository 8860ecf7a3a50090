package scenarios

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// Each text has one fault. A line "+" stands for n and a band that are in order.
var refusals = []struct{ text, place, words string }{
	// What the YAML decoder lets through.
	{"n: 20.7\n" + oneBand, "1: n", `found "20.7"; allowed: a whole number`},
	{"n: 010\n" + oneBand, "1: n", "octal"},
	{"n: 0x10\n" + oneBand, "1: n", `"0x10"`},
	{"seed: 010\n+", "1: seed", "octal"},
	{"seed: 1.5\n+", "1: seed", "whole number"},
	{"seed: -1\n+", "1: seed", "whole number"},
	{"seed: 18446744073709551616\n+", "1: seed", "18446744073709551615"},
	{"replications: 10.000\n+", "1: replications", "write 10 or 10000"},
	{"replications: 10,000\n+", "1: replications", "comma"},
	{"replications: 0\n+", "1: replications", "from 1"},
	{"alpha: [0,05]\n+", "1: alpha", "write 0.05 with a decimal point"},
	{"interval: [0,05]\n+", "1: interval", "write 0.05"},
	{"interval: [0,25, 0,75]\n+", "1: interval", "write 0.25"},
	{"sigma: [1,5, 2,25]\n+", "1: sigma", "write 1.5"},
	{"n: 20\nbands: {b: {method: faraway-sun, weighting: smoothed, bandwidth: 1,5}}", "2: bands.b", "write 1.5"},
	{"n: [20, ~, 30]\n" + oneBand, "1: n", "missing"},
	{"n:\n  - 20\n  -\n" + oneBand, "3: n", "missing"},
	{"sigma:\n+", "1: sigma", "missing"},
	{"+---\nn: 30\n", "4: ", "second YAML document"},
	{"curve: ! (x > 0.5)\n+", "1: curve", "write 1 - (condition)"},
	{"title: Oh!\ncurve: {α: x, b: ! (x > 0.5)}\n+", "2: curve.b", "drops it"},
	{"curve: !x 1\n+", "1: curve", "tag"},
	{"sigma: 1\nsigma: 2\n+", "2: sigma", "also on line 1"},
	{"sigma: 1\nSIGMA: 2\n+", "2: SIGMA", "also on line 1"},
	{"sigma: {a: 1, a: 2}\n+", "1: sigma.a", "repeated"},
	{"n: 20\nbands:\n  b:\n    method: tube\n    Method: exact\n", "5: bands.b.Method", "repeated"},
	{"sigma: &s [1, *s]\n+", "1: sigma", "inside the value"},
	{"sigma: {<<: 3, a: 1}\n+", "1: sigma", "<< takes a mapping"},

	// What one tries first.
	{"design: [0, 0, 1, 2]\n" + oneBand, "1: design", "write points(0, 0, 1, 2)"},
	{"design: c(0,1,2,4)\n" + oneBand, "1: design", "write points(0, 1, 2, 4)"},
	{"design: points(0, 1, 1/0)\n" + oneBand, "1: design", "point 3"},
	{"design: points(0, 1, 2, 3)\n+", "2: n", "sets n to 4"},
	{"sigma: 0.5 + x\n+", "1: sigma", "weights: 1 / (0.5 + x)^2"},
	{"errors: normal(0, 2)\n+", "1: errors", "the key sigma"},
	{"weighting: known\n+", "1: weighting", "an option of each band"},
	{"fit: polynomial(2)\n+", "1: fit", "an option of each band"},
	{"+exact: {method: exact}\n", "3: exact", "indent it"},

	// Unknown keys at each depth.
	{"replicatons: 10\n+", "1: replicatons", "did you mean replications?"},
	{"level: 0.95\n+", "1: level", "did you mean alpha?"},
	{"n: 20\nband: {b: {method: tube}}", "2: band", "did you mean bands?"},
	{"n: 20\nbands: {b: {metod: tube}}", "2: bands.b.metod", "did you mean method?"},
	{"table: {row: [n]}\n+", "1: table.row", "did you mean rows?"},
	{"exclude: [{error: normal, n: 30}]\nn: [20, 30]\n" + oneBand, "1: exclude.error", "did you mean errors?"},
	{"expect: [{says: a, atleast: 0.9}]\n+", "1: expect.atleast", "did you mean at-least?"},

	// Lines that YAML cuts up or cannot read.
	{"errors: [normal, contaminated(0.1, 3)] # two\n+", "1: errors", `errors: [normal, "contaminated(0.1, 3)"]`},
	{"errors: {a: contaminated(0.1,3), b: t(3)}\n+", "1: errors", `errors: {a: "contaminated(0.1,3)", b: t(3)}`},
	{"errors: [normal,\n  contaminated(0.1, 3)]\n+", "2: errors", `"contaminated(0.1, 3)"]`},
	{"n: 20\nbands:\n  b: {method: tube, fit: basis(1, x)}", "3: bands.b", `b: {method: tube, fit: "basis(1, x)"}`},
	{"+interval: [range, union([0, 0.2], [0.5, 1])]\nsigma: 1", "3: interval", `interval: [range, "union([0, 0.2], [0.5, 1])"]`},
	{"+curve: - x\n", "3: curve", `curve: "- x"`},
	{"curve: [x + 1] * 2\n+", "1: curve", `curve: "[x + 1] * 2"`},
	{"title: T\ncurve: x > 0 ? 1 : 0\n+", "2: curve", `curve: "x > 0 ? 1 : 0"`},
	{"curve:\n  a: x\n  b: |x|\n+", "3: b", `b: "|x|"`},
	{"title: Bands: a study\n+", "1: title", `title: "Bands: a study"`},
	{"title: \"Bands\n+", "1: title", `title: "Bands"`},
	{"+sigma:2\ncurve: x\n", "3: ", "sigma: 2"},
	{"sigma = 2\n+", "1: ", "sigma: 2"},
	{"n: 20\nbands: {b: {method:tube}}", "2: bands.b", "write method: tube"},
	{"n: 20\nbands:\n\tb: {method: tube}", "3: b", "tab"},
	{"n: 20\nbands:\n  b: *base", "3: ", "no anchor"},
	{"+sigma: [1, 2\ncurve: x\n", "3: ", "brackets"},
	{"+title: a\x1b[31m\n", "3: ", "control character U+001B"},
	{"```yaml\n+```\n", "1: ", "Markdown fence"},
	{"# nothing\n", " ", "empty"},
	{"just words", "1: ", "key: value"},

	// Factors.
	{oneBand, "1: n", "required"},
	{"n: 20\n", "1: bands", "required"},
	{"n: []\n" + oneBand, "1: n", "at least one value"},
	{"n: [[20]]\n" + oneBand, "1: n", "found a list"},
	{"n: [20, 2e1]\n" + oneBand, "1: n", "repeats"},
	{"alpha: [0.1, 1]\n+", "1: alpha", "between 0 and 1"},
	{"alpha: 0\n+", "1: alpha", "between 0 and 1"},
	{"alpha: 95\n+", "1: alpha", "0.05 for a level of 95%"},
	{"n: 10, 20\n" + oneBand, "1: n", "as in [10, 20]"},
	{"n: c(10, 20)\n" + oneBand, "1: n", "as in [10, 20]"},
	{"sigma: 1e200\n+", "1: sigma", "1e-100 to 1e100"},
	{"curve: 1e20 + x\n+", "1: curve", "lost in rounding"},
	{"design: uniform(0, 1)\ncurve: 1\nsigma: 1e-15\n+", "3: sigma", "lost in rounding"},
	{"sigma: -1\n+", "1: sigma", "positive"},
	{"sigma: 1/0\n+", "1: sigma", "positive"},
	{"interval: [1, 0]\n+", "1: interval", "reversed"},
	{"interval: [0, 0.5, 1]\n+", "1: interval", "points("},
	{"interval: rnage\n+", "1: interval", "did you mean range?"},
	{"interval: box([0, 1], [0, 1])\n+", "1: interval", "2 sides"},
	{"errors: nromal\n+", "1: errors", "did you mean normal?"},
	{"errors: empirical(pilot.csv)\n+", "1: errors", "empirical(PATH, COLUMN)"},
	{"curve: 2 * z\n+", "1: curve", "can use x, n"},
	{"curve: i\n+", "1: curve", "uses i"},
	{"curve: x2\n+", "1: curve", "one predictor"},
	{"design: grid(4, 4)\ncurve: x\n" + oneBand, "2: curve", "x1 to x2"},
	{"design: i / n\ncurve: log(1 - x)\n+", "2: curve", "-Inf at i = 20, x = 1"},
	{"design: normal(0, 1)\ncurve: sqrt(x)\n+", "2: curve", "the design can draw"},
	{"weights: i - 1\nn: 20\nbands: {b: {method: tube, weighting: known}}", "1: weights", "is 0 at i = 1"},
	{"design: uniform(-1, 1)\nweights: x\nn: 20\nbands: {b: {method: tube, weighting: known}}", "2: weights", "positive"},
	{"design: 1 / (i - 3)\n+", "1: design", "at i = 3"},
	{"design: 0.5\n+", "1: design", "singular"},
	{"design: unifrom(0, 1)\n+", "1: design", "did you mean uniform?"},
	{"design: grid(2.5, 4)\n" + oneBand, "1: design", "whole number"},
	{"design: grid(6, 5)\n+", "2: n", "the design sets n to 30"},
	{"design: file(none.csv, x)\n" + oneBand, "1: design", "none.csv"},
	{"design: file(pilot.csv, dosis)\n" + oneBand, "1: design", "residual"},
	{"design: file(text.csv, dose)\n" + oneBand, "1: design", "text.csv:4"},

	// Bands.
	{"n: 20\nbands: {method: tube}", "2: bands.method", "under its label"},
	{"n: 20\nbands: {b: {fit: line}}", "2: bands.b", "method is required"},
	{"n: 20\nbands: {b: {method: tueb}}", "2: bands.b.method", "did you mean tube?"},
	{"n: 20\nbands: {b: {method: []}}", "2: bands.b.method", "empty"},
	{"n: 20\nbands: {b: {method: [tube, tube]}}", "2: bands.b", "b[method=tube]"},
	{"n: 20\nbands:\n  b:\n    method: tube\n    resamples: 99\n", "5: bands.b.resamples", "resamples"},
	{"n: 20\nbands: {b: {method: bonferroni, fit: gasser-muller, domain: [[0, 1], [0, 2]]}}", "2: bands.b.domain", "one interval"},
	{"weights: 1\n+", "3: bands.tube", "weighting"},
	{"n: [2, 20]\n" + oneBand, "2: bands.tube", "(at n=2)"},
	{"design: 0 * i\n+", "", "singular"},
	{"n: 20\ninterval: [design, [0, 1]]\nbands: {b: {method: bonferroni}}", "3: bands.b", "(interval [0, 1], line 2)"},

	// Keys that name labels.
	{"exclude: [{n: 25}]\n+", "1: exclude.n", `"25" matches no label of n, which has 20`},
	{"exclude: [{band: tueb}]\n+", "1: exclude.band", "did you mean tube?"},
	{"exclude: [{n: 20}]\n+", "1: exclude", "every row"},
	{"exclude: [{}]\n+", "1: exclude", "names no factor"},
	{"baseline: tueb\n+", "1: baseline", "did you mean tube?"},
	{"baseline: b\nn: 20\nbands: {b: {method: [tube, exact]}}", "1: baseline", "b[method=tube]"},
	{"table: {rows: [n], columns: [n]}\n+", "1: table.columns", "already among the rows"},
	{"table: {rows: [bnd]}\n+", "1: table.rows", "did you mean band?"},
	{"measures: [coverage, widht]\n+", "1: measures", "did you mean width?"},
	{"measures: coverage, width\n+", "1: measures", "brackets"},
	{"precision: 0\n+", "1: precision", "above 0"},
	{"expect: [{says: a}]\n+", "1: expect", "at-least, at-most or both"},
	{"expect: [{at-most: 0.5}]\n+", "1: expect", "says"},
	{"expect: [{says: a, at-least: 90}]\n+", "1: expect.at-least", "from 0 to 1"},
	{"expect: [{says: a, at-least: 0.9, at-most: 0.8}]\n+", "1: expect.at-least", "above at-most"},
	{"expect: [{says: a, at-least: 0.9, where: {n: 30}}]\nexclude: {n: 30}\nn: [20, 30]\n" + oneBand, "1: expect.where", "no row"},
}

func expandRefusal(text string) string {
	text = strings.Replace("\n"+text, "\n+", "\nn: 20\n"+oneBand, 1)
	return text[1:]
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		t.Run(c.text, func(t *testing.T) {
			wantOneFault(t, faultsOf(t, expandRefusal(c.text), testFiles), "s.yaml:"+c.place, c.words)
		})
	}
}

// A line that a message shows as it should be must then be read as it was meant.
func TestRepairedLinesAreAccepted(t *testing.T) {
	for _, line := range []string{
		"errors: [contaminated(0.1, 3), t(3), contaminated(1/3,3)]",
		"design: {a: uniform(0, 1), b: i / n}",
		"interval: [points(0, 1), union([0, 0.2], 0.5), [0, 1]]",
		"curve: [- x, ifelse(x > 0.5, 1, 0)]",
	} {
		_, repaired, found := strings.Cut(faultsOf(t, expandRefusal(line+"\n+"), nil).Error(), "\n    ")
		if !found {
			t.Fatalf("no repair is shown for %s", line)
		}
		mustParse(t, expandRefusal(repaired+"\n+"))
	}
}

func TestFaultsComeTogetherInLineOrder(t *testing.T) {
	list := faultsOf(t, `n: [20, 20.5]
bands:
  a: {method: bonferroni}
  b: {method: tueb}
alpha: 2
curve: log(x - 1) * ifelse(n > 0, 0, 1) + z
sead: 3
`, nil)
	var places []string
	for _, e := range list {
		places = append(places, fmt.Sprint(e.Line, " ", strings.TrimSuffix(e.Key, ".method")))
	}
	wantStrings(t, places, "1 n", "3 bands.a", "4 bands.b", "5 alpha", "6 curve", "7 sead")
}

func TestTwentyFaultsAreShownAndLongValuesCut(t *testing.T) {
	text := "n: 20\n" + oneBand + "sigma:\n"
	for i := range 30 {
		text += fmt.Sprintf("  %s%d: -1%s\n", strings.Repeat("k", 500), i, strings.Repeat(" + 0", 500))
	}
	lines := strings.Split(faultsOf(t, text, nil).Error(), "\n")
	if len(lines) != 21 || lines[20] != "and 10 more" || len(lines[0]) > 300 {
		t.Errorf("got %d lines, the first of %d bytes, the last %q", len(lines), len(lines[0]), lines[len(lines)-1])
	}
}

func TestOneFaultInManyCellsIsReportedOnceOnAnyNumberOfCores(t *testing.T) {
	text := "n: [10, 20, 30, 40]\nsigma: " + numberList(50) + "\ncurve: 1 / ifelse(n > 15, x - x, 1)\n" + oneBand
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 7} {
		runtime.GOMAXPROCS(cores)
		wantOneFault(t, faultsOf(t, text, nil), "s.yaml:3: curve", "x = 0.025; a curve must be finite on the design (at n=20 sigma=1, and in 149 more of the cells)")
	}
}

// numberList returns [1, 2, ..., count].
func numberList(count int) string {
	numbers := make([]string, count)
	for i := range numbers {
		numbers[i] = fmt.Sprint(i + 1)
	}
	return "[" + strings.Join(numbers, ", ") + "]"
}
