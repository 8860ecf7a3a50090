package engine_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// The files in testdata are the published studies as computed by an independent
// implementation. At 4.5 combined standard errors, the chance that any of their
// 1,272 coverages fails by luck is under 1%.
func TestPublishedStudiesMatchAnIndependentImplementation(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes minutes under the race detector")
	}
	for _, c := range []struct {
		name         string
		rows         int
		replications int64
	}{
		{"faraway-sun-1", 72, 100_000},
		{"faraway-sun-2", 36, 100_000},
		{"faraway-sun-3", 72, 100_000},
		{"hall-pittelkow", 60, 20_000},
		{"eubank-speckman", 1008, 20_000},
		{"eubank-speckman-boundary", 24, 20_000},
	} {
		t.Run(c.name, func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join("testdata", c.name+".csv"))
			if err != nil {
				t.Fatal(err)
			}
			expected := readCSV(t, string(text))
			study, err := scenarios.LoadBuiltin(c.name)
			if err != nil {
				t.Fatal(err)
			}
			study.Replications = c.replications
			record := run(t, study, engine.Options{})
			if len(expected) != c.rows || len(record.Rows) != c.rows {
				t.Fatalf("%d rows against %d expected ones; want %d", len(record.Rows), len(expected), c.rows)
			}
			compareWithExpected(t, record, expected)
		})
	}
}

func compareWithExpected(t *testing.T, record *results.Record, expected []csvLine) {
	rows := map[results.Labels]*results.Row{}
	for i := range record.Rows {
		labels := record.Rows[i].Labels
		for f := range results.NumFactors {
			if _, named := expected[0][f.String()]; !named {
				labels[f] = ""
			}
		}
		rows[labels] = &record.Rows[i]
	}
	var worstZ, worstWidth float64
	for _, line := range expected {
		row := rows[line.labels()]
		if row == nil {
			t.Fatalf("there is no row %v", line)
		}
		ours, theirs := float64(row.Replications()), line.number("replications")
		pooled := (float64(row.Covered) + line.number("coverage")*theirs) / (ours + theirs)
		se := math.Sqrt(pooled * (1 - pooled) * (1/ours + 1/theirs))
		if !within(row.Coverage(), line.number("coverage"), 4.5*se) || row.Failed() > 0 {
			t.Errorf("%v: coverage %.5f with %d failed; the standard error is %.5f", line, row.Coverage(), row.Failed(), se)
		}
		if se > 0 {
			worstZ = max(worstZ, math.Abs(row.Coverage()-line.number("coverage"))/se)
		}
		if _, given := line["width"]; given {
			width, _, _ := row.MeanWidth()
			if !within(width/line.number("width"), 1, 0.01) {
				t.Errorf("%v: width %.5f", line, width)
			}
			worstWidth = max(worstWidth, math.Abs(width/line.number("width")-1))
		}
	}
	t.Logf("largest |z| %.2f; largest relative error of a width %.4f", worstZ, worstWidth)
}
