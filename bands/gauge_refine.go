package bands

import "math"

// refine finds one lane's supremum on one side, in the last scan.
func (g *gridGauge) refine(side, lane int) {
	least, most := &g.result.least[side][lane], &g.result.most[side][lane]
	if open := *most > *least; !open {
		return
	}
	c := climb{gridGauge: g, lane: lane, sign: float64(1 - 2*side), line: g.line}
	s := g.s[lane]
	best := *least * s
	switch {
	case g.region.Kind == Box:
		best = c.inBox()
	case g.coarse.Has(lane):
		best = c.betweenAllNodes()
	default:
		best = c.nearHighNodes(best, (*most-*least)*s)
	}
	*least = max(*least, best/s)
	*most = *least
}

// climb looks for the greatest standardised error on one side in one lane.
type climb struct {
	*gridGauge
	lane int
	sign float64
	// line is that of the current search in a box, and nil for one predictor.
	line *searchLine
}

func (c *climb) atNode(node int) float64 {
	return c.sign * c.gaps[node][c.lane] * c.inverse[node][c.lane]
}

func (c *climb) xOf(node int) float64 { return c.nodes.point(c.point, node, c.lane)[0] }

// along moves the current point to x, or to that place on the line, and returns the
// error there.
func (c *climb) along(x float64) float64 {
	if c.point[0] = x; c.line != nil {
		c.line.place(c.point, x, c.region.Pieces)
	}
	_, spread := c.at(c.view, c.point, c.lane)
	gap := 0.0
	if c.withTruth {
		gap = c.Truth(c.point)
	}
	for j, b := range c.columns {
		gap -= c.curve[j][c.lane] * b
	}
	if value := c.sign * gap / spread; !math.IsNaN(value) {
		return value
	}
	return math.Inf(-1)
}

// nearHighNodes searches around each peak among the nodes that is within the slack
// of the best value so far.
func (c *climb) nearHighNodes(best, slack float64) float64 {
	for _, run := range c.nodes.runs {
		for node := run[0]; node < run[1]; node++ {
			value := c.atNode(node)
			if value+slack < best {
				continue
			}
			before, after := max(node-1, run[0]), min(node+1, run[1]-1)
			if k := (bracket{c.xOf(before), c.xOf(node), c.xOf(after), c.atNode(before), value, c.atNode(after)}); k.isPeak() {
				best = max(best, c.peak(k))
			}
		}
	}
	return best
}

// visit is a point of one predictor, with the error and the band's shape there.
type visit struct {
	x, value float64
	shape    localShape
}

// betweenAllNodes halves each step until the band's shape changes gently over it,
// and searches around every peak.
func (c *climb) betweenAllNodes() float64 {
	best := math.Inf(-1)
	for _, run := range c.nodes.runs {
		var from, to visit
		c.visit(&from, c.xOf(run[0]))
		c.trail = append(c.trail[:0], [2]float64{from.x, from.value})
		for node := run[0] + 1; node < run[1]; node++ {
			c.visit(&to, c.xOf(node))
			c.split(&from, &to, 0)
			from = to
		}
		for i, here := range c.trail {
			before, after := c.trail[max(i-1, 0)], c.trail[min(i+1, len(c.trail)-1)]
			if k := (bracket{before[0], here[0], after[0], before[1], here[1], after[1]}); k.isPeak() {
				best = max(best, c.peak(k))
			}
		}
	}
	return best
}

func (c *climb) visit(v *visit, x float64) {
	v.x, v.value = x, c.along(x)
	c.shapeAt(&v.shape, c.view, c.point, c.lane)
}

// split adds to the trail the points after from, up to to.
func (c *climb) split(from, to *visit, depth int) {
	var middle visit
	c.visit(&middle, middleOf(from.x, to.x))
	if depth == deepestSplit || len(c.trail)+4*deepestSplit > cap(c.trail) || c.gentle(&from.shape, &middle.shape) && c.gentle(&middle.shape, &to.shape) {
		c.trail = append(c.trail, [2]float64{middle.x, middle.value}, [2]float64{to.x, to.value})
		return
	}
	c.split(from, &middle, depth+1)
	c.split(&middle, to, depth+1)
}

// bracket is three points in order, and their values. The middle may be an end.
type bracket struct{ a, b, c, fa, fb, fc float64 }

func (k bracket) isPeak() bool { return k.fb >= k.fa && k.fb >= k.fc }

// peak narrows a bracket by golden sections until its values agree to 1e-7, which
// bounds the error at a corner too. It leaves the place of the peak in summit.
func (c *climb) peak(k bracket) float64 {
	const golden = 0.3819660112501051
	for range 80 {
		if k.fb-min(k.fa, k.fc) <= 1e-7*math.Abs(k.fb) {
			break
		}
		wide := k.c - k.b
		if k.b-k.a > wide {
			wide = k.a - k.b
		}
		step := golden * wide
		if k.b == k.a || k.b == k.c {
			step = 1e-5 * wide // at an end, look first whether the error falls away from it
		}
		x := k.b + step
		if x == k.b {
			break
		}
		switch f := c.along(x); {
		case f > k.fb && step > 0:
			k.a, k.fa, k.b, k.fb = k.b, k.fb, x, f
		case f > k.fb:
			k.c, k.fc, k.b, k.fb = k.b, k.fb, x, f
		case k.b == k.a || k.b == k.c:
			k.fa, k.fc = k.fb, k.fb
		case step > 0:
			k.c, k.fc = x, f
		default:
			k.a, k.fa = x, f
		}
	}
	c.summit = k.b
	return k.fb
}
