package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// gridGauge tabulates the standardised error at nodes. On a discrete region that
// is all there is. On a continuum it bounds the supremum, and refine searches
// between the nodes in the few lanes where the bounds settle nothing.
type gridGauge struct {
	*ruler
	deviation
	view      *view
	nodes     *nodes
	point     []float64
	continuum bool

	// At each node: the template, its reciprocal, the part of the truth that the
	// deviation does not take out, and target − fit in the last scan.
	spread, inverse, truth, zeros, gaps vec.Block
	// standardised[j] is minus element j of Root·b at each node.
	standardised []vec.Block
	// undefined marks the lanes where the truth or the template is not a number at some node.
	undefined, undefinedTruth vec.Mask
	// coarse marks the lanes whose shape the nodes do not follow.
	coarse      vec.Mask
	work, steps vec.Block
	oneElement  [1]vec.Block
	fresh       *newObservations
	path        pathLengths

	// The last scan: its curve, its s, whether it took in the tabulated truth, and its result.
	curve           vec.Block
	s, scale, slack vec.Row
	withTruth       bool
	extreme, empty  vec.Extreme
	bounds          [4]vec.Row
	result          suprema
	mean            vec.Row
	meanKnown       bool

	// What refine works with.
	trail  [][2]float64
	summit float64
	line   *searchLine
	cone   *cone
}

func (g *gridGauge) prepare(fineness int) {
	nodes := g.newNodes(g.inModel, fineness)
	count := len(nodes.share)
	g.point = make([]float64, g.predictors())
	g.spread, g.inverse, g.zeros, g.gaps = vec.NewBlock(count), vec.NewBlock(count), vec.NewBlock(count), vec.NewBlock(count)
	g.truth, g.work, g.steps = g.zeros, vec.NewBlock(count), nil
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
	switch {
	case g.region.Kind == Box:
		if g.line = newSearchLine(g.X, g.region.Pieces); !g.formulas {
			g.cone = newCone(g.basis, g.region.Pieces)
		}
	case g.continuum:
		g.trail = make([][2]float64, 0, 4*count+2000)
	}
	g.empty.Most.Fill(math.Inf(-1))
	g.empty.Least.Fill(math.Inf(1))
	g.slack.Fill(nodes.slack)
	g.nodes = nodes
}

func (g *gridGauge) rough() bool { return g.continuum }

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
	if g.nodes != nil {
		g.reshape(v, false)
		return
	}
	// A shape that is the same for all data is worth more nodes, if a few times more
	// are enough to follow it.
	const finest = 16
	for fineness := 1; fineness <= finest; fineness *= 2 {
		g.prepare(fineness)
		if g.reshape(v, true); g.coarse == 0 || !g.ls.FixedShape() || g.region.Kind == Box {
			return
		}
	}
	g.prepare(1)
	g.reshape(v, true)
}

func (g *gridGauge) reshape(v *view, first bool) {
	g.view, g.meanKnown, g.path.known = v, false, false
	if g.nodes.laneX != nil {
		g.nodes.move(g.ruler, v.x)
	}
	if first || g.nodes.laneX != nil {
		g.tabulateTarget()
	}
	g.undefined = g.undefinedTruth
	switch {
	case !g.template.isHyperbolic():
		g.tabulate(g.spread, func(x []float64, _ int) float64 { return g.template.at(v, x) })
		vec.Scale(g.spread, g.spread, &v.fit.Unit)
	case g.isLine() && g.target == targetCurve && g.nodes.laneX == nil:
		vec.InverseHyperbola(g.inverse, v.fit.Root, g.nodes.columns[1])
		if g.continuum {
			g.coarse = g.findCoarseOnLine()
		}
		return
	default:
		g.standardErrors(v)
	}
	// Where the band has no width, no gap at all gives 0 and any other is a miss.
	vec.ShiftScale(g.inverse, g.spread, -1e-300, 1)
	vec.Reciprocal(g.inverse, g.inverse)
	g.undefined |= vec.NotPositive(g.inverse)
	if g.continuum {
		g.coarse = g.findCoarse()
	}
}

func (g *gridGauge) tabulateTarget() {
	if !g.inModel {
		g.tabulate(g.truth, func(x []float64, _ int) float64 { return g.Truth(x) })
		g.undefinedTruth = vec.NotFinite(g.truth)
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
	*e = g.empty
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
		if g.region.Kind == Box {
			// Its nodes are not in a row, so the error's size stands in for its bend.
			vec.Larger(e.Bend.Block(), e.Most.Block(), e.Least.Block())
		}
		vec.AddScaled(g.bounds[2+over:][:1], e.Most.Block(), e.Bend.Block(), &g.slack, 1)
		vec.AddScaled(g.bounds[2+under:][:1], e.Least.Block(), e.Bend.Block(), &g.slack, 1)
	}
	vec.Reciprocal(g.scale.Block(), s.Block())
	vec.Scale(g.bounds[:], g.bounds[:], &g.scale)
	if g.coarse != 0 {
		g.openBounds()
	}
	for lane := range g.undefined.Lanes() {
		g.bounds[over][lane] = math.NaN()
	}
	return &g.result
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
		vec.Reciprocal(g.spread, g.inverse)
		vec.Dot(&g.mean, g.spread, g.nodes.share)
	}
	g.meanKnown = true
	return &g.mean
}
