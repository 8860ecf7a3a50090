package critical

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// outline cuts a path on the sphere into short arcs of nearly even speed, so
// that equal steps within each arc sample it smoothly.
type outline struct {
	path   func(piece int, u float64) [3]float64
	arcs   []arc
	ends   []r3.Vec // the last point of each piece
	budget int      // the evaluations left; negative once the path is given up
}

// arc is part of one piece of the path.
type arc struct {
	piece            int
	from, to         float64
	length           float64
	slowest, fastest float64
}

const (
	arcLength  = 0.16 // the longest arc, in radians
	stepLength = 0.04 // the longest step in exploring the path
	minDepth   = 4    // halvings of every piece, so that no feature hides between the first points
	maxDepth   = 48   // halvings after which a long step is a jump
)

// trace finds the arcs, and reports whether it could.
func (o *outline) trace(path func(piece int, u float64) [3]float64, pieces int) bool {
	o.path, o.arcs, o.ends = path, o.arcs[:0], o.ends[:0]
	o.budget = 1<<15 + pieces<<(minDepth+2)
	for piece := range pieces {
		first, last := o.at(piece, 0), o.at(piece, 1)
		o.explore(piece, 0, 1, first, last, 0)
		if n := len(o.arcs); n > 0 && o.arcs[n-1].length == 0 {
			o.arcs = o.arcs[:n-1]
		}
		o.ends = append(o.ends, last)
	}
	return o.budget >= 0
}

// at returns the path's unit vector, or zero where it has none.
func (o *outline) at(piece int, u float64) r3.Vec {
	p := o.path(piece, u)
	size := max(math.Abs(p[0]), math.Abs(p[1]), math.Abs(p[2]))
	if finite := size <= math.MaxFloat64; !finite {
		o.budget = -1
		return r3.Vec{}
	}
	if size == 0 {
		return r3.Vec{}
	}
	v := r3.Vec{X: p[0] / size, Y: p[1] / size, Z: p[2] / size}
	return r3.Scale(1/math.Sqrt(r3.Norm2(v)), v)
}

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// explore splits a stretch of the path until it is short, straight and even. A lack
// of the last two is the only sign of a whole loop that lies between two close points, as it
// does for a parabola on a very long interval.
func (o *outline) explore(piece int, from, to float64, first, last r3.Vec, depth int) {
	const split = 0.4871 // off centre, so that a periodic path is not met at one phase only
	if o.budget--; o.budget < 0 {
		return
	}
	u := from + split*(to-from)
	middle := o.at(piece, u)
	left, right := distance(first, middle), distance(middle, last)
	length := left + right
	straight := distance(first, last) >= 0.9*length
	even := length < 1e-11 || straight && max(left, right) < 1.4*min(left, right)
	if depth < minDepth || depth < maxDepth && (length > stepLength || !even) {
		o.explore(piece, from, u, first, middle, depth+1)
		o.explore(piece, u, to, middle, last, depth+1)
		return
	}
	speed := length / (to - from)
	if n := len(o.arcs); n > 0 && o.arcs[n-1].piece == piece {
		a := &o.arcs[n-1]
		joined := arc{piece, a.from, to, a.length + length, min(a.slowest, speed), max(a.fastest, speed)}
		smooth := joined.length < stepLength/8 || joined.length <= arcLength && joined.fastest <= 2*joined.slowest
		if sharpTurn := !straight && a.length > 1e-7; smooth && !sharpTurn {
			*a = joined
			return
		}
	}
	o.arcs = append(o.arcs, arc{piece, from, to, length, speed, speed})
}

// sample appends the points that cut each arc into equal steps.
func (o *outline) sample(dst []r3.Vec, steps int) []r3.Vec {
	arcs := o.arcs
	for piece, end := range o.ends {
		for ; len(arcs) > 0 && arcs[0].piece == piece; arcs = arcs[1:] {
			for i := range steps {
				dst = append(dst, o.at(piece, arcs[0].from+(arcs[0].to-arcs[0].from)*float64(i)/float64(steps)))
			}
		}
		dst = append(dst, end)
	}
	return dst
}
