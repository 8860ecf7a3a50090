package engine_test

import (
	"encoding/csv"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// mixed has something of everything that is counted, at a count that ends inside a block.
const mixed = `
replications: 403
n: [12, 20]
design: {fixed: i / n, random: "uniform(0, 1)"}
curve: x + x^2 / 4
weights: 1 + x
errors: t(5)
alpha: [0.2, 0.05]
interval: [[0.2, 0.8], [-1, 2]]
measures: [coverage, width]
baseline: known
bands:
  known: {method: tube, weighting: known}
  smoothed: {method: tube, weighting: smoothed}
  resampled: {method: bootstrap, weighting: none, resamples: 39}
`

// Bands of ±1 around the first response. Under standard normal errors and a zero
// curve they cover with probability 0.6827, but some go wrong when y₁ > 1.5.
func init() {
	register := func(name string, wrong func() (bands.Band, error)) {
		err := bands.Register(name, "for tests", func(s bands.Sample) (bands.Band, error) {
			if wrong != nil && s.Y[0] > 1.5 {
				return wrong()
			}
			return around(s.Y[0]), nil
		})
		if err != nil {
			panic(err)
		}
	}
	register("first-y", nil)
	register("panics", func() (bands.Band, error) { panic("out of order") })
	register("gives-nan", func() (bands.Band, error) { return around(math.NaN()), nil })
	register("refuses", func() (bands.Band, error) { return bands.Band{}, errors.New("too high") })
}

func around(y float64) bands.Band {
	return bands.Band{At: func([]float64) (fit, lower, upper float64) { return y, y - 1, y + 1 }}
}

func parse(t testing.TB, text string, where ...string) *scenarios.Study {
	t.Helper()
	study, err := scenarios.Parse("test.yaml", []byte(text), nil)
	if err == nil && len(where) > 0 {
		study, err = study.Where(where...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return study
}

// edited replaces parts of a scenario, each of which must be there.
func edited(t testing.TB, text string, oldNew ...string) string {
	t.Helper()
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(text, oldNew[i]) {
			t.Fatalf("the scenario has no %q", oldNew[i])
		}
		text = strings.ReplaceAll(text, oldNew[i], oldNew[i+1])
	}
	return text
}

func run(t testing.TB, study *scenarios.Study, options engine.Options) *results.Record {
	t.Helper()
	record, err := engine.Run(t.Context(), study, options)
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func csvOf(t testing.TB, record *results.Record) string {
	t.Helper()
	var b strings.Builder
	if err := record.WriteCSV(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func sameText(t testing.TB, what, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s: line %d is\n%s\nwant\n%s", what, i+1, gotLines[i], wantLines[i])
		}
	}
	if len(gotLines) != len(wantLines) {
		t.Fatalf("%s: %d lines, want %d", what, len(gotLines), len(wantLines))
	}
}

// A csvLine holds a line's fields by their column names.
type csvLine map[string]string

func readCSV(t testing.TB, text string) []csvLine {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	lines := make([]csvLine, len(table)-1)
	for i := range lines {
		lines[i] = csvLine{}
		for j, name := range table[0] {
			lines[i][name] = table[i+1][j]
		}
	}
	return lines
}

// number is NaN for an empty or absent field.
func (l csvLine) number(column string) float64 {
	x, err := strconv.ParseFloat(l[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// labels leaves empty the factors that have no column.
func (l csvLine) labels() (labels results.Labels) {
	for f := range results.NumFactors {
		labels[f] = l[f.String()]
	}
	return labels
}

// within is false for a NaN.
func within(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }
