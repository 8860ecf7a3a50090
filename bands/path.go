package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// direction is T(x), the unit vector along Root·b(x). Its path over the region is
// what the tube formulas measure.
type direction [MaxBasis]float64

// direction sets t to T(x), and returns the length of Root·b(x).
func (r *ruler) direction(t *direction, v *view, x []float64, lane int) float64 {
	k := r.basis.Size()
	r.basis.At(r.columns, x)
	squares := 0.0
	for j := range k {
		t[j] = 0
		for l, b := range r.columns[:j+1] {
			t[j] += v.fit.Root[j*k+l][lane] * b
		}
		squares += t[j] * t[j]
	}
	length := math.Sqrt(squares)
	scale := 1 / (length + 1e-300)
	for j := range k {
		t[j] *= scale
	}
	return length
}

func (r *ruler) squaredChord(a, b *direction) (sum float64) {
	for j := range r.basis.Size() {
		sum += (a[j] - b[j]) * (a[j] - b[j])
	}
	return sum
}

func (r *ruler) angle(a, b *direction) float64 {
	return 2 * math.Asin(min(math.Sqrt(r.squaredChord(a, b))/2, 1))
}

// pathLengths holds κ for a gridGauge's last shape.
type pathLengths struct {
	known bool
	// kappa is good in the lanes marked settled. flips counts the jumps of the path
	// to its opposite, which kappa leaves out.
	kappa   vec.Row
	flips   [vec.Lanes]int
	settled vec.Mask
	// strides[i] marks the chords that span 2^i steps and follow one another.
	strides [3][]float64
	chords  vec.Block
	sums    [3]vec.Row
	splits  int
}

func (g *gridGauge) length(lane int, twoSided bool) float64 {
	p := g.lengths()
	if !p.settled.Has(lane) {
		p.kappa[lane], p.flips[lane] = g.followPath(lane)
		p.settled |= 1 << lane
	}
	if twoSided {
		return p.kappa[lane]
	}
	return p.kappa[lane] + math.Pi*float64(p.flips[lane])
}

func (g *gridGauge) leastLength(lanes vec.Mask) float64 {
	least := math.Inf(1)
	for lane := range lanes.Lanes() {
		least = min(least, g.length(lane, true))
	}
	return least
}

// lengths sums the chords between nodes 1, 2 and 4 steps apart, and extrapolates
// (Romberg), which usually gives six digits. It leaves to followPath the lanes where
// the sums show that the path is not smooth on this grid, and a path that is measured
// only once: one that is the same for all data, or that is only drawn.
func (g *gridGauge) lengths() *pathLengths {
	p := &g.path
	if p.known {
		return p
	}
	p.known, p.settled = true, 0
	if g.ls.FixedShape() || g.Truth == nil {
		return p
	}
	if p.chords == nil {
		p.prepare(g.nodes)
	}
	for _, element := range g.standardised {
		vec.Mul(element, element, g.inverse)
	}
	for i, marks := range p.strides {
		chords := p.chords[:len(marks)]
		clear(chords)
		for _, element := range g.standardised {
			vec.AddSquaredGaps(chords, element, element[1<<i:])
		}
		vec.Sqrt(chords, chords)
		vec.Dot(&p.sums[i], chords, marks)
	}
	for lane := range (^g.coarse).Lanes() {
		fine, coarse := (4*p.sums[0][lane]-p.sums[1][lane])/3, (4*p.sums[1][lane]-p.sums[2][lane])/3
		if math.Abs(fine-coarse) <= 1e-3*fine && (!g.formulas || p.sums[1][lane]-p.sums[2][lane] > 2*(p.sums[0][lane]-p.sums[1][lane])) {
			p.kappa[lane], p.flips[lane] = fine+(fine-coarse)/15, 0
			p.settled |= 1 << lane
		}
	}
	return p
}

func (p *pathLengths) prepare(n *nodes) {
	p.chords = vec.NewBlock(len(n.share))
	for i := range p.strides {
		stride := 1 << i
		p.strides[i] = make([]float64, len(n.share)-stride)
		for _, run := range n.runs {
			for node := run[0]; node+stride < run[1]; node += stride {
				p.strides[i][node] = 1
			}
		}
	}
}

// mostSplits bounds the work on one path. It allows a length of some thousands.
const mostSplits = 1 << 21

// followPath halves each step between nodes until its angle is known to nine digits.
// It gives NaN for a path that is too long to follow.
func (g *gridGauge) followPath(lane int) (kappa float64, flips int) {
	g.path.splits = 0
	var from, to localShape
	for _, run := range g.nodes.runs {
		a := g.nodes.point(g.point, run[0], lane)[0]
		g.shapeAt(&from, g.view, g.point, lane)
		for node := run[0] + 1; node < run[1]; node++ {
			b := g.nodes.point(g.point, node, lane)[0]
			g.shapeAt(&to, g.view, g.point, lane)
			kappa += g.arc(a, b, &from, &to, lane, 0, &flips)
			a, from = b, to
		}
	}
	return kappa, flips
}

// arc is the path's length from a to b. A jump counts as the great circle across
// it, which keeps the tube formula an upper bound.
func (g *gridGauge) arc(a, b float64, from, to *localShape, lane, depth int, flips *int) float64 {
	if g.path.splits++; g.path.splits > mostSplits {
		return math.NaN()
	}
	whole := g.angle(&from.unit, &to.unit)
	if depth == deepestSplit {
		if whole > math.Pi-1e-3 {
			*flips++
			return 0
		}
		return whole
	}
	var middle localShape
	m := middleOf(a, b)
	g.point[0] = m
	g.shapeAt(&middle, g.view, g.point, lane)
	halves := g.angle(&from.unit, &middle.unit) + g.angle(&middle.unit, &to.unit)
	if smooth := halves-whole <= 1e-5*halves+1e-9 && g.gentle(from, &middle) && g.gentle(&middle, to); smooth || math.IsNaN(halves) {
		return halves + (halves-whole)/3
	}
	return g.arc(a, m, from, &middle, lane, depth+1, flips) + g.arc(m, b, &middle, to, lane, depth+1, flips)
}
