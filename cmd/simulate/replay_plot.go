package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/results"
)

const maxReplayPanels = 36

// savePlot draws each row in a panel of its own, with the data and the truth.
func (r *replayed) savePlot(path string) error {
	if len(r.X) > 1 {
		return errors.New("--plot draws bands in one predictor, and this design has several")
	}
	picture := plot.Bands{
		Title: r.title, Subtitle: r.subtitle, XLabel: "x", YLabel: "y", Apart: true,
		Data: []plot.Sample{{X: r.X[0], Y: r.Y}},
	}
	varying := r.Record.Varying()
	from, to := slices.Min(r.X[0]), slices.Max(r.X[0])
	for i, t := range r.traces {
		row := &r.Record.Rows[i]
		if t.X == nil && row.Failed() == 0 {
			continue // a band for the coefficients
		}
		t.Label = row.Labels[results.Band]
		if slices.Contains(varying, results.Interval) {
			t.Label += " on " + row.Labels[results.Interval]
		}
		t.Label += ", alpha " + row.Labels[results.Alpha] + ": " + verdict(&row.Tally)
		picture.Bands = append(picture.Bands, t)
		for _, x := range t.X {
			if !math.IsNaN(x) {
				from, to = min(from, x), max(to, x)
			}
		}
	}
	switch panels := len(picture.Bands); {
	case panels == 0:
		return errors.New("--plot has nothing to draw: every band is for the coefficients")
	case panels > maxReplayPanels:
		return fmt.Errorf("--plot would need %d panels, and draws %d at most; choose some with --where band=, interval= or alpha=", panels, maxReplayPanels)
	}
	const steps = 800
	for k := range steps + 1 {
		x := from + (to-from)*float64(k)/steps
		picture.Truth.X = append(picture.Truth.X, x)
		picture.Truth.Y = append(picture.Truth.Y, r.Curve([]float64{x}))
	}
	return picture.Save(path)
}
