package bands

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/internal/vec"
)

const (
	// finestSteps is the most steps on one interval. A feature of the truth that
	// is narrower than one of them can go unseen.
	finestSteps = 4096
	// boxPoints is about how many nodes a box has.
	boxPoints = 1200
	// These bound how far a function strays from the chord between two nodes, as a
	// share of its second difference: about 1/8 if it is smooth, and up to 1/2 at a corner.
	smoothShare, cornerShare = 0.2, 0.6
)

// nodes are the points at which a gridGauge tabulates a fit.
type nodes struct {
	// x and columns hold the coordinates and the working columns of fixed nodes.
	x, columns [][]float64
	// Nodes that move with a random design are in laneX and laneColumns instead.
	laneX       vec.Block
	laneColumns []vec.Block
	// runs are stretches of neighbouring nodes along an interval, as index ranges.
	// A discrete region or a box is one run, whose nodes are not neighbours.
	runs [][2]int
	// share is each node's weight in a mean over the region.
	share []float64
	// slack times the greatest second difference bounds how far a supremum can be
	// above the nodes' maximum.
	slack float64
}

func (r *ruler) newNodes(v *view, inModel bool) *nodes {
	n := &nodes{x: make([][]float64, r.predictors()), slack: smoothShare}
	switch {
	case r.target == targetCoefficients:
		n.x, n.columns = nil, make([][]float64, r.basis.Size())
		for j := range n.columns {
			for l, weight := range r.basis.Contrast(j) {
				n.columns[l] = append(n.columns[l], weight)
			}
			n.share = append(n.share, 1)
		}
	case r.random() && r.region.Kind == DesignPoints:
		n.share = slices.Repeat([]float64{1}, r.N)
	case r.region.Kind == DesignRange:
		steps := n.stepsOn(r, r.course(r.Support), v, inModel)
		for i := range steps + 1 {
			n.share = append(n.share, simpsonShare(i, steps))
		}
	case r.region.Kind == Box || r.region.Discrete():
		for x, share := range r.region.grid(r.X, boxPoints) {
			n.add(x, share)
		}
		steps := float64(boxSteps(len(n.x), boxPoints))
		n.slack = 20 * float64(len(n.x)) / (steps * steps)
	default:
		for _, piece := range r.region.Pieces {
			n.addRun(r, piece, v, inModel)
		}
	}
	floats.Scale(1/floats.Sum(n.share), n.share)
	if n.runs == nil {
		n.runs = [][2]int{{0, len(n.share)}}
	}
	switch {
	case n.columns != nil:
	case n.x[0] != nil:
		r.stepOffZeros(n)
		n.columns = r.basis.Columns(n.x)
	default:
		n.laneX = vec.NewBlock(len(n.share))
		for range r.basis.Size() {
			n.laneColumns = append(n.laneColumns, vec.NewBlock(len(n.share)))
		}
	}
	return n
}

func (n *nodes) add(x []float64, share float64) {
	for j, coordinate := range x {
		n.x[j] = append(n.x[j], coordinate)
	}
	n.share = append(n.share, share)
}

func (n *nodes) addRun(r *ruler, piece Interval, v *view, inModel bool) {
	first := len(n.share)
	if piece.From == piece.To {
		n.add([]float64{piece.From}, 0)
	} else {
		along := r.course(piece)
		steps := n.stepsOn(r, along, v, inModel)
		for i := range steps + 1 {
			u := float64(i) / float64(steps)
			n.add([]float64{along.at(u)}, simpsonShare(i, steps)*along.speed(u))
		}
		floats.Scale((along.ends.To-along.ends.From)/floats.Sum(n.share[first:]), n.share[first:])
	}
	n.runs = append(n.runs, [2]int{first, len(n.share)})
}

// stepOffZeros moves a node at which every column is zero, as at the origin for a
// fit through it, a hair along its run: the standardised error has a limit there,
// but no value.
func (r *ruler) stepOffZeros(n *nodes) {
	if !r.formulas || r.region.Kind != Union || r.region.Discrete() {
		return
	}
	x := n.x[0]
	for _, run := range n.runs {
		for i := run[0]; i < run[1] && run[1]-run[0] > 1; i++ {
			if r.basis.At(r.columns, x[i:i+1]); floats.Norm(r.columns, 1) == 0 {
				neighbour := i + 1
				if neighbour == run[1] {
					neighbour = i - 1
				}
				x[i] += 1e-7 * (x[neighbour] - x[i])
			}
		}
	}
}

// move places the nodes on a random design.
func (n *nodes) move(r *ruler, design vec.Block) {
	if r.region.Kind == DesignPoints {
		copy(n.laneX, design)
	} else {
		steps, first, last := len(n.laneX)-1, &design[0], &design[len(design)-1]
		for i := range n.laneX {
			u := float64(i) / float64(steps)
			for lane := range vec.Lanes {
				n.laneX[i][lane] = Interval{first[lane], last[lane]}.at(u)
			}
		}
	}
	r.basis.Over(n.laneColumns, n.laneX)
}

// point sets x to one node, as one lane has it.
func (n *nodes) point(x []float64, node, lane int) []float64 {
	if n.laneX == nil {
		return pointOf(x, n.x, node)
	}
	x[0] = n.laneX[node][lane]
	return x
}

// subtract sets dst to base less the combination of the first columns that has
// these coefficients.
func (n *nodes) subtract(dst, base, coefficients vec.Block) {
	if n.laneX == nil {
		vec.Subtract(dst, base, coefficients, n.columns[:len(coefficients)])
		return
	}
	for j := range coefficients {
		vec.AddScaled(dst, base, n.laneColumns[j], &coefficients[j], -1)
		base = dst
	}
}

// stepsOn chooses the number of steps along an interval: a power of two, doubled
// until every function that is not known to be smooth is resolved.
func (n *nodes) stepsOn(r *ruler, along course, v *view, inModel bool) int {
	k := r.basis.Size()
	least := max(12*float64(k-1), 8*(along.theta.To-along.theta.From))
	if !r.ls.FixedShape() && !r.isLine() {
		least *= 2 // the nodes also serve to integrate κ and the width
	}
	steps := 32
	if r.isLine() {
		steps = 16
	}
	for steps < finestSteps && (float64(steps) < least || r.ls.FixedShape() && r.turnsSharply(along, v, steps)) {
		steps *= 2
	}
	var functions []func(x []float64) float64
	if !inModel {
		functions = append(functions, r.Truth)
	}
	if r.template.formula != nil {
		functions = append(functions, func(x []float64) float64 { return 1 / r.template.formula(x) })
	}
	for j := 0; j < k && r.formulas; j++ {
		functions = append(functions, func(x []float64) float64 { r.basis.At(r.columns, x); return r.columns[j] })
	}
	var tabulated [][]float64
	for _, f := range functions {
		values, x := make([]float64, finestSteps+1), make([]float64, 1)
		for i := range values {
			x[0] = along.at(float64(i) / finestSteps)
			values[i] = f(x)
		}
		for steps < finestSteps && !resolved(values, finestSteps/steps, cornerShare) {
			steps *= 2
		}
		tabulated = append(tabulated, values)
	}
	// Nodes that move are not those that were checked.
	smooth := r.template.text != "v" && steps < finestSteps && (r.region.Kind != DesignRange || functions == nil)
	for _, values := range tabulated {
		smooth = smooth && resolved(values, finestSteps/steps, smoothShare)
	}
	if !smooth {
		n.slack = cornerShare
	}
	return steps
}

// turnsSharply reports whether the fit's unit weight vector turns by more than a
// third of a radian in some step.
func (r *ruler) turnsSharply(along course, v *view, steps int) bool {
	var last, next direction
	for i := range steps + 1 {
		r.direction(&next, v, []float64{along.at(float64(i) / float64(steps))}, 0)
		if angle := r.angle(&last, &next); i > 0 && angle > 1.0/3 && angle < math.Pi-1.0/3 {
			return true
		}
		last = next
	}
	return false
}

// resolved reports whether the values at every stride-th place show the shape of
// them all: they bend gently, and the rest stay as near the chords as those bends imply.
func resolved(values []float64, stride int, share float64) bool {
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if finite(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	noise := 1e-12 * max(-low, high)
	bend := func(i int) float64 {
		i = min(max(i, stride), len(values)-1-stride)
		return math.Abs(values[i-stride] - 2*values[i] + values[i+stride])
	}
	for from := 0; from+stride < len(values); from += stride {
		most := max(bend(from), bend(from+stride))
		if most > (high-low)/4+noise {
			return false
		}
		for i := 1; i < stride; i++ {
			chord := values[from] + (values[from+stride]-values[from])*float64(i)/float64(stride)
			if math.Abs(values[from+i]-chord) > share*most+noise {
				return false
			}
		}
	}
	return true
}
