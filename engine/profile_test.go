package engine_test

import (
	"math"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// About 400 shares are each held to 5 standard errors: a false alarm in 4,000 runs.
func TestAPointwiseBandMissesAlphaEverywhere(t *testing.T) {
	record := run(t, parse(t, `
replications: 10000
measures: [coverage, profile]
n: 10
design: [i / n, "normal(0, 1)"]
curve: 1 + 2 * x
alpha: 0.2
interval: {inner: [0, 1], open: [0.5, inf], apart: "union([0, 0.25], 0.5)", design: design}
exclude: [{design: "normal(0, 1)", interval: [open, design]}]
bands: {pointwise: {method: pointwise}}
`), engine.Options{})
	points := map[string]int{"inner": 41, "open": 41, "apart": 42, "design": 10}
	tolerance := 5 * math.Sqrt(0.1*0.9/10000)
	for _, row := range record.Rows {
		if want := points[row.Labels[results.Interval]]; len(row.Profile) != want {
			t.Errorf("%v has %d points, want %d", row.Labels, len(row.Profile), want)
		}
		for _, p := range row.Profile {
			if !within(float64(p.Above)/10000, 0.1, tolerance) || !within(float64(p.Below)/10000, 0.1, tolerance) {
				t.Errorf("%v: %+v", row.Labels, p)
			}
		}
	}
}

func TestAProfileShowsTheSideOfAMiss(t *testing.T) {
	// A line through a parabola lies below it at the ends and above it in the middle.
	row := run(t, parse(t, "replications: 100\nmeasures: [coverage, profile]\nn: 200\ncurve: 100 * (x - 0.5)^2\nbands: {b: {method: tube}}"), engine.Options{}).Rows[0]
	if end, middle := row.Profile[0], row.Profile[20]; end.Above != 100 || end.Below != 0 || middle.Above != 0 || middle.Below != 100 {
		t.Errorf("at the end %+v, in the middle %+v", end, middle)
	}
}

func TestAProfileWithoutMeaningIsRefused(t *testing.T) {
	for cause, text := range map[string]string{
		"several predictors": "design: grid(4, 4)\nbands: {b: {method: scheffe}}",
		"random design":      "n: 9\ndesign: uniform(0, 1)\nbands: {b: {method: scheffe}}",
		"coefficients":       "n: 9\nbands: {b: {method: scheffe, target: coefficients}}",
	} {
		study, err := scenarios.Parse("test.yaml", []byte("measures: [coverage, profile]\n"+text), nil)
		if err == nil {
			_, err = engine.Describe(study, engine.Options{})
		}
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}
