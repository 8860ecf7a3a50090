package bands

import (
	"iter"
	"math"
)

// grid yields about the given number of points of a bounded region, each with
// its share in a mean over the region (Simpson's rule). A discrete region yields
// each of its points once, with equal shares; a lone point
// beside intervals has no share. The yielded slice is reused.
func (r Region) grid(design [][]float64, points int) iter.Seq2[[]float64, float64] {
	return func(yield func([]float64, float64) bool) {
		x := make([]float64, max(len(design), 1))
		switch r.Kind {
		case DesignPoints:
			rows := distinctRows(design)
			for _, i := range rows {
				if !yield(pointOf(x, design, i), 1/float64(len(rows))) {
					return
				}
			}
		case Box:
			r.boxGrid(x, points, yield)
		default:
			r.unionGrid(x, points, yield)
		}
	}
}

// mostGridSides is the most sides for which a product grid has enough points on each.
const mostGridSides = 3

// gridSize is the number of points in a box's grid.
func (r Region) gridSize(points int) int {
	d := len(r.Pieces)
	if d > mostGridSides {
		return 1<<d + points
	}
	return int(math.Round(math.Pow(float64(boxSteps(d, points)+1), float64(d))))
}

// boxGrid is a product grid, or for many sides the corners, which have no share, and
// pairs of opposite points of a Kronecker sequence, which fills the box evenly.
func (r Region) boxGrid(x []float64, points int, yield func([]float64, float64) bool) {
	primes := [MaxPredictors]float64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	d, steps := len(x), boxSteps(len(x), points)
	for node := range r.gridSize(points) {
		share, rest := 1.0, node
		for j, side := range r.Pieces {
			var u float64
			switch spread := node - 1<<d; {
			case d <= mostGridSides:
				i := rest % (steps + 1)
				u, share, rest = float64(i)/float64(steps), share*simpsonShare(i, steps), rest/(steps+1)
			case spread < 0:
				u, share = float64(node>>j&1), 0
			default:
				_, u = math.Modf(float64(1+spread/2) * math.Sqrt(primes[j]))
				u, share = math.Abs(float64(spread%2)-u), 1/float64(points)
			}
			x[j] = side.at(u)
		}
		if !yield(x, share) {
			return
		}
	}
}

func (r Region) unionGrid(x []float64, points int, yield func([]float64, float64) bool) {
	length := r.length()
	for _, piece := range r.Pieces {
		steps, share := 0, 1/float64(len(r.Pieces))
		if length > 0 {
			share = (piece.To - piece.From) / length
			steps = 2 * int(math.Ceil(share*float64(points-1)/2))
		}
		for i := range steps + 1 {
			x[0] = piece.at(float64(i) / float64(max(steps, 1)))
			if !yield(x, share*simpsonShare(i, steps)) {
				return
			}
		}
	}
}

// length is the total length of a union's pieces.
func (r Region) length() (sum float64) {
	for _, piece := range r.Pieces {
		sum += piece.To - piece.From
	}
	return sum
}

// boxSteps is the number of steps along each of d sides that gives about so many
// points. It is even.
func boxSteps(d, points int) int {
	perSide := math.Pow(float64(points), 1/float64(d))
	return max(2*int(math.Round((perSide-1)/2)), 2)
}

// at returns the point a share u of the way along, and the ends exactly.
func (p Interval) at(u float64) float64 {
	if u == 1 {
		return p.To
	}
	return p.From + u*(p.To-p.From)
}

// simpsonShare is the weight of node i in a mean over an even number of equal
// steps, or over none.
func simpsonShare(i, steps int) float64 {
	switch {
	case steps == 0:
		return 1
	case i == 0 || i == steps:
		return 1 / float64(3*steps)
	}
	return float64(2+2*(i%2)) / float64(3*steps)
}
