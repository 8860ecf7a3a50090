package scenarios

import (
	"fmt"
	"slices"
	"testing"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/vec"
)

const knownWeights = "bands: {b: {method: tube, weighting: known}}\n"

func modelOf(t *testing.T, text string) (*Model, bands.Setting) {
	t.Helper()
	cell := mustParse(t, text).Cells[0]
	model := cell.Model()
	setting, _ := model.Setting(cell.Groups()[0])
	return model, setting
}

func TestFixedModels(t *testing.T) {
	for text, want := range map[string]string{
		"n: 4\ncurve: 8 * x + n\n" + oneBand:                                      "[[0.125 0.375 0.625 0.875]] [5 7 9 11] [] false",
		"n: 3\ndesign: i^2\ncurve: -x^2\nweights: x + i / n * 3\n" + knownWeights: "[[1 4 9]] [-1 -16 -81] [2 6 12] true",
		"n: 3\ndesign: i\nweights: 1\n" + knownWeights:                            "[[1 2 3]] [0 0 0] [1 1 1] true",
		"design: file(pilot.csv, dose, age)\ncurve: x2 - x1\n" + oneBand:          "[[1 2 4 8 16] [30 41 25 60 52]] [29 39 21 52 36] [] false",
		"design: grid(4, 2)\ncurve: 8 * x1\n" + oneBand: "[[0.125 0.375 0.625 0.875 0.125 0.375 0.625 0.875] " +
			"[0.25 0.25 0.25 0.25 0.75 0.75 0.75 0.75]] [1 3 5 7 1 3 5 7] [] false",
	} {
		m, setting := modelOf(t, text)
		if got := fmt.Sprint(setting.X, m.Mean, setting.Weights, setting.Weighted); got != want {
			t.Errorf("%sgives %s, want %s", text, got, want)
		}
	}
}

func TestSettingKnowsTheTruthBetweenPoints(t *testing.T) {
	_, s := modelOf(t, "design: grid(3, 3)\ncurve: x1 + 10 * x2 + n\nweights: 1 + x2\nsigma: 3\nerrors: t(5)\nmeasures: coverage\n"+knownWeights)
	point := []float64{2, 3}
	if got := fmt.Sprint(s.Truth(point), s.WeightAt(point), s.Sigma, s.Errors, s.Widths); got != "41 4 3 t(5) false" {
		t.Errorf("got %s", got)
	}
	if _, s := modelOf(t, "n: 9\nweights: i\n"+knownWeights); s.WeightAt != nil || !s.Widths {
		t.Error("weights in i have no value at a new point, and widths are measured by default")
	}
}

func TestRandomModel(t *testing.T) {
	m, setting := modelOf(t, "n: 5\ndesign: normal(10, 0.5)\ncurve: 2 * x\nweights: i + x^2\n"+knownWeights)
	if m.X != nil || m.Random == nil || setting.Support != (bands.Interval{From: 6, To: 14}) {
		t.Fatalf("got the points %v and the support %v", m.X, setting.Support)
	}
	x, mean, weights := vec.NewBlock(5), vec.NewBlock(5), vec.NewBlock(5)
	for k := range x.Flat() {
		x.Flat()[k] = float64(k)
	}
	m.Evaluate(mean, weights, x)
	for i := range x {
		for lane, at := range x[i] {
			if mean[i][lane] != 2*at || weights[i][lane] != float64(i+1)+at*at {
				t.Fatalf("at i = %d, x = %g the curve is %g and the weight %g", i+1, at, mean[i][lane], weights[i][lane])
			}
		}
	}
	if allocations := testing.AllocsPerRun(10, func() { m.Evaluate(mean, weights, x) }); allocations > 0 {
		t.Errorf("%g allocations a block", allocations)
	}
}

func TestEndsOfARandomDesignAreNotDrawn(t *testing.T) {
	mustParse(t, "n: 20\ndesign: uniform(0, 1)\ncurve: log(x)\nweights: x * (1 - x)\ninterval: [0.1, 0.9]\n"+knownWeights)
}

func TestListedPointsAreTheDesign(t *testing.T) {
	cell := mustParse(t, "design: points(4, 0, 0, 1/2, -1)\ncurve: 2 * x\n"+oneBand).Cells[0]
	if m := cell.Model(); m.N != 5 || !slices.Equal(m.X[0], []float64{4, 0, 0, 0.5, -1}) || m.Mean[0] != 8 {
		t.Errorf("n = %d, x = %v, mean = %v", m.N, m.X, m.Mean)
	}
	for text, same := range map[string]bool{"Points(4.0,0,0,1 / 2,-1)": true, "points(4, 0, 0, 1/2, -2)": false} {
		other := mustParse(t, "design: "+text+"\ncurve: 2 * x\n"+oneBand).Cells[0]
		if slices.Equal(other.Content(), cell.Content()) != same {
			t.Errorf("%s has the content %q beside %q", text, other.Content(), cell.Content())
		}
	}
}
