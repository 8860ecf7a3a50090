package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// A Replication is one data set of one cell, with its bands and their verdicts.
type Replication struct {
	// Record has the cell's rows, each counting this replication alone.
	Record *results.Record
	// X holds a column for each predictor. Weights is nil if the study has none.
	X          [][]float64
	Y, Weights []float64
	// Curve is the true curve.
	Curve func(x []float64) float64
	// Bands has one entry for each of the record's rows.
	Bands []ReplayedBand
}

// A ReplayedBand is a band as drawn in one replication.
type ReplayedBand struct {
	// Band is zero where the band could not be built: the row has the cause.
	bands.Band
	Region bands.Region
	// Points holds, for each piece of a region in one predictor, places at which
	// to draw the band. It is nil with several predictors.
	Points [][]float64
}

// replayPoints is about how many points trace a band over its region.
const replayPoints = 801

// Replay computes one replication, counted from 0, of a study with one cell; see
// [scenarios.Study.Where]. It runs the code that [Run] does, and any replication
// costs as much as the first.
func Replay(study *scenarios.Study, replication int64) (*Replication, error) {
	if replication < 0 || replication == math.MaxInt64 {
		return nil, fmt.Errorf("there is no replication %d", replication)
	}
	if len(study.Cells) != 1 {
		return nil, tooManyCells(study)
	}
	record, err := Describe(study, Options{})
	if err != nil {
		return nil, err
	}
	record.Replications, record.Precision = 1, 0
	r, err := newRunner(study, &study.Cells[0])
	if err != nil {
		return nil, err
	}
	if _, err := r.run(context.Background(), segment{Range: results.Range{From: replication, To: replication + 1}}); err != nil {
		return nil, err
	}

	lane := int(replication % vec.Lanes)
	column := func(block vec.Block) []float64 { return block.Lane(make([]float64, len(block)), lane) }
	setting, _ := r.model.Setting(scenarios.Group{})
	replayed := &Replication{Record: record, X: r.model.X, Y: column(r.data.Y), Weights: r.model.Weights, Curve: setting.Truth}
	if r.model.Random != nil {
		replayed.X = [][]float64{column(r.data.X)}
		if r.model.Weighted {
			replayed.Weights = column(r.data.W)
		}
	}
	x := replayed.X[0]
	span := bands.Interval{From: slices.Min(x), To: slices.Max(x)}
	for i, row := range slices.Collect(r.cell.Rows()) {
		record.Rows[i].Tally = r.tallies[i]
		drawn := ReplayedBand{Region: study.Regions[row[scenarios.Interval]]}
		if len(replayed.X) == 1 {
			drawn.Points = spread(drawn.Region, x, span, replayPoints)
		}
		if state := r.rows[i]; state.failed == 0 {
			band := r.bands[state.band]
			if drawn.Band, err = band.set.Band(band.index, state.region, state.level, lane); err != nil {
				return nil, fmt.Errorf("band %s was judged but cannot be drawn: %w", record.Rows[i].Labels[results.Band], err)
			}
		}
		replayed.Bands = append(replayed.Bands, drawn)
	}
	return replayed, nil
}

// tooManyCells says which factors are still to be chosen, and how.
func tooManyCells(study *scenarios.Study) error {
	var example []string
	for f := range scenarios.Interval {
		first := study.Cells[0].Index[f]
		if slices.ContainsFunc(study.Cells, func(c scenarios.Cell) bool { return c.Index[f] != first }) {
			example = append(example, "--where "+escape.Shell(f.String()+"="+study.Values[f][first].Label))
		}
	}
	return fmt.Errorf("the study has %d cells, and a replication belongs to one; choose it, as in %s", len(study.Cells), strings.Join(example, " "))
}
