package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

func (p *Plan) atDesign() bool {
	return len(p.At) == 1 && strings.EqualFold(strings.TrimSpace(p.At[0]), "design")
}

// printedPoints returns the points of --at, or else points that span the region.
func (j *job) printedPoints(g group, region bands.Region) ([][]float64, error) {
	steps, boxSteps := 100, 10
	if j.Brief {
		steps, boxSteps = 10, 2
	}
	switch {
	case j.atDesign():
		return g.points(), nil
	case len(j.At) > 0:
		return parsePoints(j.At, len(g.x))
	case region.Kind == bands.DesignPoints:
		return g.distinctPoints(), nil
	case region.Kind == bands.Union:
		var points [][]float64
		for _, piece := range g.spread(region, steps) {
			for _, x := range piece {
				points = append(points, []float64{x})
			}
		}
		return points, nil
	case len(g.x) == 2:
		return boxGrid(region.Pieces, boxSteps), nil
	}
	// A grid in three or more predictors is too long to print.
	points := slices.DeleteFunc(g.distinctPoints(), func(x []float64) bool { return !g.holds(region, x) })
	if len(points) == 0 {
		points = boxGrid(region.Pieces, 1)
	}
	return points, nil
}

// parsePoints reads 1,2,3 for one predictor, and 1,2 or [1,2],[3,4] for two.
func parsePoints(flags []string, predictors int) ([][]float64, error) {
	var points [][]float64
	for _, flag := range flags {
		items, err := list(flag)
		if err != nil {
			return nil, fmt.Errorf("--at: %w", err)
		}
		if predictors > 1 && !strings.HasPrefix(items[0], "[") {
			items = []string{"[" + flag + "]"}
		} else if predictors == 1 && len(items) == 1 && strings.HasPrefix(items[0], "[") {
			if items, err = list(strings.Trim(items[0], "[]")); err != nil {
				return nil, fmt.Errorf("--at: %w", err)
			}
		}
		for _, item := range items {
			point, err := parsePoint(item, predictors)
			if err != nil {
				return nil, fmt.Errorf("--at: %w", err)
			}
			points = append(points, point)
		}
	}
	return points, nil
}

func parsePoint(text string, predictors int) ([]float64, error) {
	parts, err := list(strings.TrimSuffix(strings.TrimPrefix(text, "["), "]"))
	if err != nil {
		return nil, err
	}
	if len(parts) != predictors {
		return nil, fmt.Errorf("the point %s needs one number for each of the %d predictors; write several points as [1, 2],[3, 4]", suggest.Cut(text), predictors)
	}
	point := make([]float64, predictors)
	for j, part := range parts {
		if point[j], err = formula.Constant(part); err != nil {
			return nil, err
		}
		if math.IsInf(point[j], 0) {
			return nil, fmt.Errorf("the point %s is not finite", suggest.Cut(text))
		}
	}
	return point, nil
}

func (g group) span(predictor int) bands.Interval {
	return bands.Interval{From: slices.Min(g.x[predictor]), To: slices.Max(g.x[predictor])}
}

// resolve writes out the range of the group's data.
func (g group) resolve(region bands.Region) bands.Region {
	if region.Kind != bands.DesignRange {
		return region
	}
	region = bands.Region{Kind: bands.Box}
	if len(g.x) == 1 {
		region.Kind = bands.Union
	}
	for j := range g.x {
		region.Pieces = append(region.Pieces, g.span(j))
	}
	return region
}

func (g group) holds(region bands.Region, x []float64) bool {
	inside := func(piece bands.Interval, x float64) bool { return piece.From <= x && x <= piece.To }
	switch region.Kind {
	case bands.Union:
		return slices.ContainsFunc(region.Pieces, func(piece bands.Interval) bool { return inside(piece, x[0]) })
	case bands.Box:
		for j, side := range region.Pieces {
			if !inside(side, x[j]) {
				return false
			}
		}
		return true
	}
	point := make([]float64, len(x))
	for i := range g.y {
		if slices.Equal(g.point(point, i), x) {
			return true
		}
	}
	return false
}

func (g group) point(dst []float64, i int) []float64 {
	for j := range g.x {
		dst[j] = g.x[j][i]
	}
	return dst
}

// points returns the design in the order of its rows.
func (g group) points() [][]float64 {
	points := slices.Collect(slices.Chunk(make([]float64, len(g.y)*len(g.x)), len(g.x)))
	for i, point := range points {
		g.point(point, i)
	}
	return points
}

func (g group) distinctPoints() [][]float64 {
	points := g.points()
	slices.SortFunc(points, slices.Compare)
	return slices.CompactFunc(points, slices.Equal)
}

// spread shares about so many equal steps among the pieces of a union, by their
// lengths. An infinite end is cut where the data end.
func (g group) spread(region bands.Region, steps int) [][]float64 {
	span, pieces, total := g.span(0), slices.Clone(region.Pieces), 0.0
	reach := span.To - span.From
	for i := range pieces {
		piece := &pieces[i]
		if math.IsInf(piece.From, 0) {
			if piece.From = span.From; piece.From >= piece.To {
				piece.From = piece.To - reach
			}
		}
		if math.IsInf(piece.To, 0) {
			if piece.To = span.To; piece.From >= piece.To {
				piece.To = piece.From + reach
			}
		}
		total += piece.To - piece.From
	}
	points := make([][]float64, len(pieces))
	for i, piece := range pieces {
		points[i] = []float64{piece.From}
		if length := piece.To - piece.From; length > 0 {
			points[i] = evenly(piece, max(1, int(math.Round(float64(steps)*length/total))))
		}
	}
	return points
}

// evenly returns the ends exactly, and steps-1 points between them.
func evenly(piece bands.Interval, steps int) []float64 {
	points := make([]float64, steps+1)
	for i := range points {
		x := piece.From + float64((piece.To-piece.From)*float64(i))/float64(steps)
		if math.Abs(x) < 1e-14*(piece.To-piece.From) {
			x = 0 // rounding error would print as 1e-17
		}
		points[i] = x
	}
	points[0], points[steps] = piece.From, piece.To
	return points
}

// boxGrid returns a grid in which the last predictor varies fastest.
func boxGrid(sides []bands.Interval, steps int) [][]float64 {
	points := [][]float64{nil}
	for _, side := range sides {
		var longer [][]float64
		for _, point := range points {
			for _, x := range evenly(side, steps) {
				longer = append(longer, append(slices.Clone(point), x))
			}
		}
		points = longer
	}
	return points
}
