package bands

import (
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
	smoothShare, cornerShare = 0.25, 0.6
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
	// links pair the neighbours of a continuum. A box of many predictors has none.
	links []link

	inModel  bool
	fineness int
}

// newNodes lays the nodes, with fineness times the usual steps on an interval.
func (r *ruler) newNodes(inModel bool, fineness int) *nodes {
	n := &nodes{x: make([][]float64, r.predictors()), slack: smoothShare, inModel: inModel, fineness: fineness}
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
		steps := n.stepsOn(r, r.course(r.Support))
		for i := range steps + 1 {
			n.share = append(n.share, simpsonShare(i, steps))
		}
	case r.region.Kind == Box:
		n.fillBox(r)
	case r.region.Discrete():
		for x, share := range r.region.grid(r.X, 0) {
			n.add(x, share)
		}
	default:
		for _, piece := range r.region.Pieces {
			n.addRun(r, piece)
		}
	}
	floats.Scale(1/vec.Sum(n.share), n.share)
	if n.runs == nil {
		n.runs = [][2]int{{0, len(n.share)}}
	}
	if r.region.Kind != Box && !r.region.Discrete() {
		n.linkRuns()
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

// fillBox lays a grid, and then some of the design's points: the standardised error
// changes fastest among them.
func (n *nodes) fillBox(r *ruler) {
	const mostDesignPoints = 200
	for x, share := range r.region.grid(r.X, boxPoints) {
		n.add(x, share)
	}
	d, size := len(n.x), len(n.share)
	if d <= mostGridSides {
		steps := boxSteps(d, boxPoints)
		n.slack = 20 * float64(d) / float64(steps*steps)
		for stride := 1; stride < size; stride *= steps + 1 {
			marks := vec.NewBlock(size - stride)
			for node := range marks {
				if node/stride%(steps+1) < steps {
					marks[node].Fill(1)
				}
			}
			n.links = append(n.links, link{stride, marks})
		}
	}
	rows, x := r.designRows(), make([]float64, d)
	for i := 0; i < len(rows); i += 1 + len(rows)/mostDesignPoints {
		for j, side := range r.region.Pieces {
			x[j] = min(max(r.X[j][rows[i]], side.From), side.To)
		}
		n.add(x, 0)
	}
}

func (n *nodes) linkRuns() {
	marks := vec.NewBlock(len(n.share) - 1)
	for _, run := range n.runs {
		marks[run[0] : run[1]-1].Fill(1)
	}
	n.links = []link{{1, marks}}
}

func (n *nodes) addRun(r *ruler, piece Interval) {
	first := len(n.share)
	if piece.From == piece.To {
		n.add([]float64{piece.From}, 0)
	} else {
		along := r.course(piece)
		steps := n.stepsOn(r, along)
		for i := range steps + 1 {
			u := float64(i) / float64(steps)
			n.add([]float64{along.at(u)}, simpsonShare(i, steps)*along.speed(u))
		}
		floats.Scale((along.ends.To-along.ends.From)/vec.Sum(n.share[first:]), n.share[first:])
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
