package bands

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// farthest stands in for an infinite end, in half-ranges of the design from its
// middle. A polynomial's standardised error is within 1e-7 of its limit there.
const farthest = 1e7

// course lays points along an interval: evenly if it is near the design, and else
// ever more thinly far from it, where a fit's standardised error hardly changes.
// They are then evenly spaced in θ, where x = centre + half·sinh θ.
type course struct {
	ends, theta  Interval
	centre, half float64
	even         bool
}

func (c *cell) course(piece Interval) course {
	span := c.span(0)
	k := course{centre: span.From/2 + span.To/2, half: span.To/2 - span.From/2, ends: piece}
	if k.half == 0 {
		k.half = 1
	}
	if math.IsInf(piece.From, 0) {
		k.ends.From = min(k.centre, piece.To) - farthest*k.half
	}
	if math.IsInf(piece.To, 0) {
		k.ends.To = max(k.centre, piece.From) + farthest*k.half
	}
	k.theta = Interval{math.Asinh((k.ends.From - k.centre) / k.half), math.Asinh((k.ends.To - k.centre) / k.half)}
	k.even = k.theta.To-k.theta.From < 2
	return k
}

// at returns the point a share u of the way along.
func (k course) at(u float64) float64 {
	if k.even || u == 0 || u == 1 {
		return k.ends.at(u)
	}
	return min(max(k.centre+k.half*math.Sinh(k.theta.at(u)), k.ends.From), k.ends.To)
}

// speed is proportional to dx/du.
func (k course) speed(u float64) float64 {
	if k.even {
		return 1
	}
	return math.Cosh(k.theta.at(u))
}

// probes yields the points at which a region is checked: all of a discrete one,
// else about so many a piece. The range of a random design has none of its own.
// The yielded slice is reused.
func (c *cell) probes(region Region, design [][]float64, points int) iter.Seq[[]float64] {
	if region.Kind == DesignPoints && design != nil {
		return eachPoint(design)
	}
	return func(yield func([]float64) bool) {
		if region.Kind == Box {
			for x := range region.grid(design, points) {
				if !yield(x) {
					return
				}
			}
			return
		}
		x := make([]float64, 1)
		for _, piece := range region.Pieces {
			along := c.course(piece)
			for i := 0; i < points && (i == 0 || piece.From < piece.To); i++ {
				if x[0] = along.at(float64(i) / float64(points-1)); !yield(x) {
					return
				}
			}
		}
	}
}

// eachPoint yields the rows of a design. The yielded slice is reused.
func eachPoint(design [][]float64) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		x := make([]float64, len(design))
		for i := range design[0] {
			if !yield(pointOf(x, design, i)) {
				return
			}
		}
	}
}

func pointOf(x []float64, design [][]float64, i int) []float64 {
	for j := range x {
		x[j] = design[j][i]
	}
	return x
}

// distinctRows returns the first row of each distinct point of a design, in the
// order of the points.
func distinctRows(design [][]float64) []int {
	rows := make([]int, len(design[0]))
	for i := range rows {
		rows[i] = i
	}
	compare := func(a, b int) int {
		for _, column := range design {
			if order := cmp.Compare(column[a], column[b]); order != 0 {
				return order
			}
		}
		return 0
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	return slices.CompactFunc(rows, func(a, b int) bool { return compare(a, b) == 0 })
}

// designRows is distinctRows of the fixed design.
func (c *cell) designRows() []int {
	if c.distinct == nil {
		c.distinct = distinctRows(c.X)
	}
	return c.distinct
}

// pieces is the number of separate pieces and points of a region.
func (c *cell) pieces(region Region) int {
	switch {
	case region.Kind == Union:
		return len(region.Pieces)
	case region.Kind != DesignPoints:
		return 1
	case c.random():
		return c.N
	}
	return len(c.designRows())
}

// isInterval reports whether a region is one interval of one predictor.
func (r Region) isInterval() bool {
	return r.Kind == DesignRange || r.Kind == Union && len(r.Pieces) == 1
}
