package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/scenarios"
)

// profileSize is about how many points a profile has.
const profileSize = 41

var errNoCurve = errors.New("the band is not one around a curve; leave out profile or that band")

// checkProfile refuses a profile where there is no fixed line to take it along.
func checkProfile(study *scenarios.Study) error {
	if !study.Measures.Profile {
		return nil
	}
	refuse := func(format string, args ...any) error {
		return fmt.Errorf("%s: measures: a profile counts misses at fixed points along x, but %s", study.Name, fmt.Sprintf(format, args...))
	}
	type shape struct{ random, several bool }
	designs := map[int]shape{}
	for c := range study.Cells {
		cell := &study.Cells[c]
		design, known := designs[cell.Index[scenarios.Design]]
		if !known {
			model := cell.Model()
			design = shape{model.Random != nil, len(model.X) > 1}
			designs[cell.Index[scenarios.Design]] = design
		}
		for row := range cell.Rows() {
			label := func(f scenarios.Factor) string { return suggest.Cut(study.Values[f][row[f]].Label) }
			switch {
			case design.several:
				return refuse("design %s has several predictors; leave profile out", label(scenarios.Design))
			case design.random && study.Regions[row[scenarios.Interval]].Kind != bands.Union:
				return refuse("interval %s moves with the random design %s; give the interval in numbers, as in [0, 1]",
					label(scenarios.Interval), label(scenarios.Design))
			case study.Specs[row[scenarios.Band]].Value("target") == "coefficients":
				return refuse("band %s is for the coefficients; leave out profile or that band", label(scenarios.Band))
			}
		}
	}
	return nil
}

// profilePoints returns the places where a profile is taken. They are the same
// in every replication, also for a random design.
func profilePoints(region bands.Region, model *scenarios.Model) []float64 {
	var span bands.Interval
	var design []float64
	if model.Random != nil {
		setting, _ := model.Setting(scenarios.Group{})
		span = setting.Support
	} else {
		design = model.X[0]
		span = bands.Interval{From: slices.Min(design), To: slices.Max(design)}
	}
	points := slices.Concat(spread(region, design, span, profileSize)...)
	if !region.Discrete() || len(points) <= profileSize {
		return points
	}
	thinned := make([]float64, profileSize)
	for k := range thinned {
		thinned[k] = points[k*(len(points)-1)/(profileSize-1)]
	}
	return thinned
}

// spread returns increasing points for each piece of a region in one predictor:
// all those of a discrete region, or else about count in all, evenly spaced. An
// infinite piece is followed to one length of the design's span beyond it.
func spread(region bands.Region, design []float64, span bands.Interval, count int) [][]float64 {
	pieces := slices.Clone(region.Pieces)
	switch region.Kind {
	case bands.DesignPoints:
		return [][]float64{slices.Compact(slices.Sorted(slices.Values(design)))}
	case bands.DesignRange:
		pieces = []bands.Interval{span}
	}
	length := 0.0
	for i := range pieces {
		piece := &pieces[i]
		if math.IsInf(piece.From, 0) {
			piece.From = min(span.From, piece.To) - (span.To - span.From)
		}
		if math.IsInf(piece.To, 0) {
			piece.To = max(span.To, region.Pieces[i].From) + (span.To - span.From)
		}
		length += piece.To - piece.From
	}
	points := make([][]float64, len(pieces))
	for i, piece := range pieces {
		if piece.From < piece.To {
			steps := max(1, math.Round((piece.To-piece.From)/length*float64(count-1)))
			for k := range int(steps) {
				points[i] = append(points[i], piece.From+float64(float64(k)*(piece.To-piece.From))/steps)
			}
		}
		points[i] = append(points[i], piece.To)
	}
	return points
}

// countProfiles draws a band in each lane where it missed, and counts the misses
// at each point. A band that covers misses nowhere.
func (r *runner) countProfiles(band *bandRows) error {
	x := make([]float64, 1)
	for _, i := range band.rows {
		row, profile := &r.rows[i], r.tallies[i].Profile
		if len(profile) == 0 {
			continue
		}
		for lane := range (r.data.Active &^ row.covered &^ row.failed).Lanes() {
			drawn, err := band.set.Band(band.index, row.region, row.level, lane)
			if err == nil && drawn.At == nil {
				err = errNoCurve
			}
			if err != nil {
				return fmt.Errorf("no profile for replication %d: %w", r.data.First+uint64(lane)+1, err)
			}
			for k := range profile {
				x[0] = profile[k].X
				_, lower, upper := drawn.At(x)
				if target := drawn.Target(x); target > upper {
					profile[k].Above++
				} else if target < lower {
					profile[k].Below++
				}
			}
		}
	}
	return nil
}
