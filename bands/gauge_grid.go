package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// gridGauge tabulates the standardised error at nodes. On a discrete region that
// is all there is. On a continuum it bounds the supremum, and refine searches
// between the nodes in the few lanes where the bounds settle nothing.
type gridGauge struct {
	*ruler
	deviation
	view  *view
	nodes *nodes
	point []float64

	// At each node: the template, its reciprocal, the part of the truth that the
	// deviation does not take out, and target − fit in the last scan.
	spread, inverse, truth, zeros, gaps vec.Block
	// standardised[j] is minus element j of Root·b at each node.
	standardised []vec.Block
	undefined    vec.Mask
	fresh        *newObservations
	path         pathLengths

	// The last scan: its curve, its s, whether it took in the tabulated truth, and its result.
	curve     vec.Block
	s, scale  vec.Row
	withTruth bool
	extreme   vec.Extreme
	bounds    [4]vec.Row
	result    suprema
	mean      vec.Row
	meanKnown bool
}

func (g *gridGauge) prepare(v *view) {
	nodes := g.newNodes(v, g.inModel)
	count := len(nodes.share)
	g.point = make([]float64, g.predictors())
	g.spread, g.inverse, g.zeros, g.gaps = vec.NewBlock(count), vec.NewBlock(count), vec.NewBlock(count), vec.NewBlock(count)
	g.truth = g.zeros
	if !g.inModel {
		g.truth = vec.NewBlock(count)
	}
	if g.template.isHyperbolic() {
		g.standardised = make([]vec.Block, g.basis.Size())
		for j := range g.standardised {
			g.standardised[j] = vec.NewBlock(count)
		}
	}
	g.result.least = [2]*vec.Row{&g.bounds[over], &g.bounds[under]}
	g.result.most = g.result.least
	if g.rough() {
		g.result.most = [2]*vec.Row{&g.bounds[2+over], &g.bounds[2+under]}
	}
	if g.target == targetNewObservation {
		g.fresh = &newObservations{values: vec.NewBlock(count), variance: vec.NewBlock(count)}
	}
	g.nodes = nodes
}

func (g *gridGauge) rough() bool { return !g.region.Discrete() }

// tabulate sets dst to a function of the nodes, which is the same in every lane
// unless they move.
func (g *gridGauge) tabulate(dst vec.Block, f func(x []float64, lane int) float64) {
	for node := range dst {
		if g.nodes.laneX == nil {
			dst[node].Fill(f(g.nodes.point(g.point, node, 0), 0))
			continue
		}
		for lane := range vec.Lanes {
			dst[node][lane] = f(g.nodes.point(g.point, node, lane), lane)
		}
	}
}

func (g *gridGauge) shape(v *view) {
	first := g.nodes == nil
	if first {
		g.prepare(v)
	}
	g.view, g.meanKnown, g.path.known = v, false, false
	if g.nodes.laneX != nil {
		g.nodes.move(g.ruler, v.x)
	}
	if first || g.nodes.laneX != nil {
		g.tabulateTarget()
	}
	if g.template.isHyperbolic() {
		g.standardErrors(v)
	} else {
		g.tabulate(g.spread, func(x []float64, _ int) float64 { return g.template.at(v, x) })
		vec.Scale(g.spread, g.spread, &v.fit.Unit)
	}
	// Where the band has no width, no gap at all gives 0 and any other is a miss.
	vec.ShiftScale(g.inverse, g.spread, -1e-300, 1)
	vec.Reciprocal(g.inverse, g.inverse)
	g.undefined = vec.NotPositive(g.inverse)
	if !g.inModel {
		g.undefined |= vec.NotFinite(g.truth)
	}
}

func (g *gridGauge) tabulateTarget() {
	if !g.inModel {
		g.tabulate(g.truth, func(x []float64, _ int) float64 { return g.Truth(x) })
	}
	if g.fresh == nil {
		return
	}
	if g.nodes.laneX != nil && g.Weighted {
		vec.Reciprocal(g.fresh.variance, g.data.W)
	} else {
		g.tabulate(g.fresh.variance, func(x []float64, lane int) float64 { return 1 / g.weightAt(x, lane) })
	}
}

// standardErrors sets spread to ‖Root·b‖, with a new observation's variance added
// under the root.
func (g *gridGauge) standardErrors(v *view) {
	k := g.basis.Size()
	switch {
	case g.fresh == nil:
		clear(g.spread)
	case g.heedsWeights():
		copy(g.spread, g.fresh.variance)
	default:
		g.spread.Fill(1)
	}
	for j, element := range g.standardised {
		g.nodes.subtract(element, g.zeros, v.fit.Root[j*k:j*k+j+1])
		vec.AddProduct(g.spread, element, element)
	}
	vec.Sqrt(g.spread, g.spread)
}

func (g *gridGauge) scan(beta vec.Block, s *vec.Row, againstTarget bool) *suprema {
	base := g.zeros
	if againstTarget {
		base = g.truth
	}
	g.curve, g.s, g.withTruth = g.from(beta, againstTarget), *s, againstTarget && !g.inModel
	g.nodes.subtract(g.gaps, base, g.curve)
	if g.fresh != nil && againstTarget {
		g.fresh.draw(g.cell)
		vec.AddScaled(g.gaps, g.gaps, g.fresh.values, &g.fresh.sigma, 1)
	}
	e := &g.extreme
	e.Most.Fill(math.Inf(-1))
	e.Least.Fill(math.Inf(1))
	e.Bend.Fill(0)
	for _, run := range g.nodes.runs {
		gaps, inverse := g.gaps[run[0]:run[1]], g.inverse[run[0]:run[1]]
		if len(gaps) == 1 {
			twice := [4]vec.Row{gaps[0], gaps[0], inverse[0], inverse[0]}
			vec.Extremes(e, twice[:2], twice[2:])
		} else {
			vec.Extremes(e, gaps, inverse)
		}
	}
	vec.ShiftScale(e.Least.Block(), e.Least.Block(), 0, -1)
	g.bounds[over], g.bounds[under] = e.Most, e.Least
	if g.rough() {
		g.setSlack()
		vec.AddScaled(g.bounds[2+over:][:1], e.Most.Block(), e.Bend.Block(), &g.scale, 1)
		vec.AddScaled(g.bounds[2+under:][:1], e.Least.Block(), e.Bend.Block(), &g.scale, 1)
	}
	vec.Reciprocal(g.scale.Block(), s.Block())
	vec.Scale(g.bounds[:], g.bounds[:], &g.scale)
	for lane := range g.undefined.Lanes() {
		g.bounds[over][lane] = math.NaN()
	}
	return &g.result
}

// setSlack sets scale so that scale·Bend bounds how far the supremum can be above
// the nodes' maximum. A box's nodes are not in a row, so it takes the curvature
// from the error's size.
func (g *gridGauge) setSlack() {
	if g.region.Kind != Box {
		g.scale.Fill(bendShare)
		return
	}
	e, d := &g.extreme, g.predictors()
	vec.Larger(e.Bend.Block(), e.Most.Block(), e.Least.Block())
	steps := float64(boxSteps(d, boxPoints))
	g.scale.Fill(20 * float64(d) / (steps * steps))
}

func (g *gridGauge) meanSpread() *vec.Row {
	if g.meanKnown {
		return &g.mean
	}
	if g.ls.FixedShape() && g.region.Kind == Union && g.rough() {
		// Once for a cell, a finer grid costs nothing.
		mean := 0.0
		for x, share := range g.region.grid(g.X, finestSteps/2+1) {
			_, spread := g.at(g.view, x, 0)
			mean += share * spread
		}
		g.mean.Fill(mean)
	} else {
		vec.Dot(&g.mean, g.spread, g.nodes.share)
	}
	g.meanKnown = true
	return &g.mean
}

// newObservations are the errors of one fresh observation at each node.
type newObservations struct {
	// values holds error/√weight, and variance 1/weight.
	values, variance, errors vec.Block
	sigma                    vec.Row
	key                      derivedKey
	stream                   rng.Stream
}

func (f *newObservations) draw(c *cell) {
	if f.errors == nil {
		f.errors = vec.NewBlock(len(f.values))
		f.sigma.Fill(c.Sigma)
	}
	f.stream.Seek(f.key.of(c.data.Key, "new observations"), c.data.First)
	c.Errors.Fill(f.errors, &f.stream)
	vec.Sqrt(f.values, f.variance)
	vec.Mul(f.values, f.values, f.errors)
}

// derivedKey remembers one derived key, since deriving it takes a hash.
type derivedKey struct {
	parent, child rng.Key
	known         bool
}

func (d *derivedKey) of(parent rng.Key, label string) rng.Key {
	if !d.known || d.parent != parent {
		*d = derivedKey{parent, parent.Derive(label), true}
	}
	return d.child
}
