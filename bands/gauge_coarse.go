package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// Second differences bound a supremum only where the band's shape changes gently
// from node to node. That shape is the vector Root·b(x), or the template. Its length
// dips near a tight cluster of the design, or where a sandwich is nearly singular, and
// there the standardised error can swing through its whole range within one step. Such a
// dip always shows beside it as a relative change of 1 or more.
const gentleChange = 0.45

// deepestSplit bounds how often a step is halved.
const deepestSplit = 36

// middleOf is a little off centre, so that it is not a round number at which a basis vanishes.
func middleOf(a, b float64) float64 { return a + 0.500001*(b-a) }

// localShape is the band's shape at a point: its length, and its direction if it is hyperbolic.
type localShape struct {
	length float64
	unit   direction
}

func (r *ruler) shapeAt(s *localShape, v *view, x []float64, lane int) {
	if r.template.isHyperbolic() {
		s.length = r.direction(&s.unit, v, x, lane)
	} else {
		s.length = r.template.at(v, x)
	}
}

func (r *ruler) gentle(a, b *localShape) bool {
	change := (a.length-b.length)*(a.length-b.length) + a.length*b.length*r.squaredChord(&a.unit, &b.unit)
	most := gentleChange * min(a.length, b.length)
	return change <= most*most || math.IsNaN(change)
}

// link marks with 1 the nodes whose neighbour is stride places on, and others with 0.
type link struct {
	stride int
	marks  vec.Block
}

// findCoarse returns the lanes in which the shape, as just tabulated, does not
// change gently between all neighbours.
func (g *gridGauge) findCoarse() (coarse vec.Mask) {
	if g.nodes.links == nil {
		return vec.AllLanes
	}
	elements := g.standardised
	if elements == nil {
		elements = append(g.oneElement[:0], g.spread)
	}
	for _, link := range g.nodes.links {
		change, scale := g.gaps[:len(link.marks)], g.work[:len(link.marks)]
		clear(change)
		for _, element := range elements {
			vec.AddSquaredGaps(change, element, element[link.stride:])
		}
		vec.Larger(scale, g.inverse, g.inverse[link.stride:])
		vec.Mul(scale, scale, link.marks)
		vec.Mul(change, change, scale)
		vec.Mul(change, change, scale)
		vec.CountAbove(&g.scale, change, gentleChange*gentleChange)
		coarse |= vec.Exceeds(&g.scale, 0)
	}
	return coarse
}

// findCoarseOnLine is findCoarse for a line, whose shape changes by Root₂₂·Δx.
func (g *gridGauge) findCoarseOnLine() vec.Mask {
	if g.steps == nil {
		x := g.nodes.columns[1]
		g.steps = vec.NewBlock(len(x))
		for _, run := range g.nodes.runs {
			for i := run[0]; i < run[1]; i++ {
				g.steps[i].Fill(max(x[i]-x[max(i-1, run[0])], x[min(i+1, run[1]-1)]-x[i]))
			}
		}
	}
	e := &g.extreme
	*e = g.empty
	vec.Extremes(e, g.steps, g.inverse)
	vec.Mul(e.Most.Block(), e.Most.Block(), g.view.fit.Root[3:])
	return vec.Exceeds(&e.Most, gentleChange)
}

// openBounds gives the coarse lanes an upper bound that does not rest on the nodes:
// Scheffé's, if the error is a curve of the model in units of its standard error.
func (g *gridGauge) openBounds() {
	if g.region.Kind == Box && !g.formulas && !g.withTruth && g.template.text == "constant" {
		copy(g.bounds[2:], g.bounds[:2]) // a plane is highest at a corner
		return
	}
	for lane := range g.coarse.Lanes() {
		bound := math.Inf(1)
		if fit := g.view.fit; g.template.isHyperbolic() && !g.withTruth {
			bound = math.Sqrt(fit.Distance(g.curve.Lane(g.columns, lane), lane)) * fit.S[lane] / g.s[lane]
		}
		g.bounds[2+over][lane], g.bounds[2+under][lane] = max(bound, g.bounds[over][lane]), max(bound, g.bounds[under][lane])
	}
}
