package bands

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// searchLine is the line origin + t·heading along which a box is searched.
type searchLine struct {
	origin, heading, start []float64
	// headings are the axes, and the design's principal axes: with correlated
	// predictors the error is high on a ridge that runs along those.
	headings [][]float64
}

func newSearchLine(design [][]float64, box []Interval) *searchLine {
	d := len(design)
	line := &searchLine{origin: make([]float64, d), heading: make([]float64, d), start: make([]float64, d), headings: matrix(d, d)}
	scales, correlation := make([]float64, d), mat.NewSymDense(d, nil)
	for j, column := range design {
		scales[j] = stat.PopStdDev(column, nil)
		line.headings[j][j] = (box[j].To - box[j].From) / 64
		for l := 0; l <= j && scales[j] > 0; l++ {
			if scales[l] > 0 {
				correlation.SetSym(l, j, stat.Correlation(design[l], column, nil))
			}
		}
	}
	var principal mat.EigenSym
	if !principal.Factorize(correlation, true) {
		return line
	}
	var vectors mat.Dense
	principal.VectorsTo(&vectors)
	for j, variance := range principal.Values(nil) {
		heading := mat.Col(nil, j, &vectors)
		floats.Mul(heading, scales)
		floats.Scale(math.Sqrt(max(variance, 0))/8, heading)
		line.headings = append(line.headings, heading)
	}
	return line
}

// place sets x to a point of the line, or to the nearest one in the box, so that a
// search slides along a face that it meets.
func (l *searchLine) place(x []float64, t float64, box []Interval) {
	for j, side := range box {
		x[j] = min(max(l.origin[j]+t*l.heading[j], side.From), side.To)
	}
}

// inBox is exact for a plane's own error. Any other is climbed from the highest node,
// and where the grid is coarse from the highest in each of several parts of the box and
// of the design.
func (c *climb) inBox() float64 {
	if !c.formulas && !c.withTruth && c.template.isHyperbolic() {
		return c.cone.supremum(c.view.fit, c.curve, c.lane, -c.sign)
	}
	const parts = 4
	grid, all := c.region.gridSize(boxPoints), len(c.gaps)
	if !c.coarse.Has(c.lane) {
		return c.fromHighest(0, all)
	}
	best := math.Inf(-1)
	for i := range parts {
		best = max(best, c.fromHighest(i*grid/parts, (i+1)*grid/parts), c.fromHighest(grid+i*(all-grid)/parts, grid+(i+1)*(all-grid)/parts))
	}
	return best
}

// fromHighest climbs from the highest of some nodes. After each round of headings
// it follows that round's whole move, as in Powell's method.
func (c *climb) fromHighest(from, to int) float64 {
	if from == to {
		return math.Inf(-1)
	}
	highest := from
	for node := from; node < to; node++ {
		if c.atNode(node) > c.atNode(highest) {
			highest = node
		}
	}
	line, best := c.line, c.atNode(highest)
	c.nodes.point(line.origin, highest, c.lane)
	for range 100 {
		before := best
		copy(line.start, line.origin)
		for _, heading := range line.headings {
			copy(line.heading, heading)
			best = c.advance(best)
		}
		floats.SubTo(line.heading, line.origin, line.start)
		if best = c.advance(best); best-before <= 1e-7*math.Abs(best) {
			break
		}
	}
	return best
}

// advance moves the line's origin, where the error is value, to the nearest peak on it.
func (c *climb) advance(value float64) float64 {
	k := bracket{-1, 0, 1, c.along(-1), value, c.along(1)}
	for range 60 {
		if k.fc > k.fb && k.fc >= k.fa {
			k = bracket{k.b, k.c, 3 * k.c, k.fb, k.fc, c.along(3 * k.c)}
		} else if k.fa > k.fb {
			k = bracket{3 * k.a, k.a, k.b, c.along(3 * k.a), k.fa, k.fb}
		} else {
			break
		}
	}
	value = c.peak(k)
	c.line.place(c.line.origin, c.summit, c.region.Pieces)
	return value
}
