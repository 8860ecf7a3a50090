package bands

import "math"

// refine searches around every node that could hide the supremum.
func (g *gridGauge) refine(side, lane int) {
	least, most := &g.result.least[side][lane], &g.result.most[side][lane]
	if open := *most > *least; !open {
		return
	}
	c := climb{gridGauge: g, lane: lane, sign: float64(1 - 2*side)}
	s := g.s[lane]
	best, slack := *least*s, (*most-*least)*s
	for _, run := range g.nodes.runs {
		if g.region.Kind == Box {
			best = max(best, c.inBox())
			break
		}
		for node := run[0]; node < run[1]; node++ {
			before, after := max(node-1, run[0]), min(node+1, run[1]-1)
			if value := c.atNode(node); value+slack >= best && before < after && value >= c.atNode(before) && value >= c.atNode(after) {
				best = max(best, c.around(node, before, after))
			}
		}
	}
	*least = max(*least, best/s)
	*most = *least
}

// climb looks for the greatest standardised error on one side in one lane.
type climb struct {
	*gridGauge
	lane int
	sign float64
}

func (c *climb) atNode(node int) float64 {
	return c.sign * c.gaps[node][c.lane] * c.inverse[node][c.lane]
}

// along moves the current point on one axis and returns the error there.
func (c *climb) along(axis int, x float64) float64 {
	c.point[axis] = x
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

// around returns the peak near a node that is no lower than its neighbours.
func (c *climb) around(node, before, after int) float64 {
	x := c.nodes.point(c.point, node, c.lane)[0]
	from := c.nodes.point(c.point, before, c.lane)[0]
	to := c.nodes.point(c.point, after, c.lane)[0]
	return c.peak(0, bracket{from, x, to, c.atNode(before), c.atNode(node), c.atNode(after)})
}

// bracket is three points in order, the middle one highest, and their values. The
// middle may be an end.
type bracket struct{ a, b, c, fa, fb, fc float64 }

// peak narrows a bracket by golden sections until its values agree to 1e-7, which
// bounds the error at a corner too. It leaves the current point at the peak.
func (c *climb) peak(axis int, k bracket) float64 {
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
		switch f := c.along(axis, x); {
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
	c.point[axis] = k.b
	return k.fb
}

// inBox climbs from the highest node along one axis after another.
func (c *climb) inBox() float64 {
	highest := 0
	for node := range c.gaps {
		if c.atNode(node) > c.atNode(highest) {
			highest = node
		}
	}
	c.nodes.point(c.point, highest, c.lane)
	best, steps := c.atNode(highest), float64(boxSteps(len(c.point), boxPoints))
	for range 50 {
		before := best
		for axis, side := range c.region.Pieces {
			x, step := c.point[axis], (side.To-side.From)/steps
			k := bracket{a: max(x-step, side.From), b: x, c: min(x+step, side.To), fb: best}
			k.fa, k.fc = c.along(axis, k.a), c.along(axis, k.c)
			if k.fa > k.fb {
				k.b, k.fb = k.a, k.fa
			}
			if k.fc > k.fb {
				k.b, k.fb = k.c, k.fc
			}
			best = c.peak(axis, k)
		}
		if best-before <= 1e-7*math.Abs(best) {
			break
		}
	}
	return best
}
