package engine_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/rng"
)

func init() {
	err := rng.Register(rng.Family{Name: "broken-law", Summary: "for tests", New: func([]float64) (rng.Law, error) {
		return rng.PerLane("broken-law", func([]float64, *rand.Rand) { panic("no numbers left") }), nil
	}})
	if err != nil {
		panic(err)
	}
}

func TestFailedBandsAreCountedWithTheirCause(t *testing.T) {
	study := parse(t, `
replications: 500
n: 3
interval: points(0.5)
baseline: sound
bands:
  sound: {method: first-y}
  panics: {method: panics}
  nan: {method: gives-nan}
  refuses: {method: refuses}
`)
	var high, covered, first int64 = 0, 0, -1
	for r := range study.Replications {
		data, err := engine.Replay(study, r)
		if err != nil {
			t.Fatal(err)
		}
		if y := data.Y[0]; math.Abs(y) <= 1 {
			covered++
		} else if y > 1.5 {
			if high++; first < 0 {
				first = r
			}
		}
	}
	rows := run(t, study, engine.Options{Workers: 3}).Rows
	if rows[0].Covered != covered || rows[0].Failed() != 0 || high == 0 {
		t.Fatalf("the sound band: %+v; want %d covered", rows[0].Tally, covered)
	}
	for i, cause := range []string{"out of order", "not a number", "too high"} {
		row := rows[i+1]
		if len(row.Failures) != 1 || row.Failures[0].Count != high || row.Failures[0].First != first || !strings.Contains(row.Failures[0].Cause, cause) {
			t.Errorf("failures %+v; want %d for %q, from replication %d", row.Failures, high, cause, first)
		}
		// The sound band has the truth below it wherever the others fail.
		if row.Replications() != 500 || row.Covered != covered || row.Below != rows[0].Below-high || row.Width.Count() != 500-high || row.Wins+row.Losses != 0 {
			t.Errorf("%s: %+v", cause, row.Tally)
		}
	}
}

func TestAWeightThatIsNotPositiveFailsItsReplication(t *testing.T) {
	// The gap is too narrow for validation to find, and holds a point in about 2% of the samples.
	study := parse(t, `
replications: 2000
n: 1000
design: uniform(0, 1)
weights: ifelse(abs(x - 0.31415) < 0.00001, -1, 1)
bands: {b: {method: tube, weighting: known}}
`)
	row := run(t, study, engine.Options{}).Rows[0]
	if len(row.Failures) != 1 || !strings.Contains(row.Failures[0].Cause, "weight not positive") || !within(float64(row.Failed()), 40, 30) {
		t.Errorf("failures %+v", row.Failures)
	}
}

func TestALawThatPanicsEndsTheRunWithAnError(t *testing.T) {
	study := parse(t, "n: 5\nerrors: broken-law\nbands: {b: {method: first-y}}")
	for _, options := range []engine.Options{{Workers: 4}, {Workers: 4, PerReplication: new(strings.Builder)}} {
		record, err := engine.Run(t.Context(), study, options)
		if record != nil || err == nil || !strings.Contains(err.Error(), "cell n=5: panic: no numbers left") {
			t.Errorf("got %v", err)
		}
	}
}
