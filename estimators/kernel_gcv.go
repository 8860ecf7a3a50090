package estimators

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// periodicSearch minimises the periodic kernel's generalised cross-validation
// score, from the responses' autocovariances.
//
// At a small n many candidates reach the same neighbours, and most of them never
// win. A batch of these is stood for by three bounds, the least of which is below
// all its scores. If a bound wins, its batch is opened for good and the search is
// made again, so the choice is that of scoring every candidate.
type periodicSearch struct {
	batches []batch
	// The arguments of vec.BestParabola.
	sums          vec.LagSums
	least         vec.Row
	ends          []int32
	factors, lags []float64
}

// batch is neighbouring candidates with one reach. Its factors are theirs, and
// while it is closed, bounds holds those that stand for them.
type batch struct {
	reach           int
	factors, bounds []float64
}

const (
	fewestInBatch, mostInBatch = 5, 32
	// A candidate is named by its index, no candidate by −1, and a bound of batch i
	// by firstBound − i.
	firstBound = -2
)

// gcvPoint is the weights a − b·r², after division by 1 − w(0). The score is the
// sum over i of ((1 + a)·y[i] − Σ (a − b·r²)·y[i+r])², a convex quadratic in a and b.
type gcvPoint struct{ a, b float64 }

// pointAt returns the point of a bandwidth of h spacings.
func pointAt(h float64) gcvPoint { return gcvPoint{0.75 / (h - 0.75), 0.75 / (h * h * (h - 0.75))} }

// slope is db/da on the convex curve of all bandwidths, b = (16/9)·a³/(1 + a)².
func (p gcvPoint) slope() float64 { return float64(p.b * (3/p.a - 2/(1+p.a))) }

// lost is what the residuals keep of a mean that was left in, since Σw is not 1.
func (p gcvPoint) lost(reach int) float64 {
	m := float64(reach)
	return 1 - float64(2*m*p.a) + p.b*m*(m+1)*(2*m+1)/3
}

// appendProduct appends the factors for the inner product of two points' residuals.
func appendProduct(dst []float64, p, q gcvPoint, reach, name int) []float64 {
	both := func(p1, q1, p2, q2 float64) float64 { return float64(p1*q1) + float64(p2*q2) }
	return append(dst, (1+p.a)*(1+q.a), -both(1+p.a, q.a, p.a, 1+q.a), both(1+p.a, q.b, p.b, 1+q.a),
		p.a*q.a, -both(p.a, q.b, p.b, q.a), p.b*q.b, p.lost(reach)*q.lost(reach), float64(name))
}

// tangentBounds returns the score's tangent plane in the middle of some points, at
// the corners of a triangle that holds them: their ends, and where the curve's
// tangents there meet.
func tangentBounds(points []gcvPoint, reach, name int) (bounds []float64) {
	first, middle, last := points[0], points[len(points)/2], points[len(points)-1]
	along := (last.b - first.b - float64(last.slope()*(last.a-first.a))) / (first.slope() - last.slope())
	for _, corner := range []gcvPoint{first, last, {first.a + along, first.b + float64(along*first.slope())}} {
		bounds = appendProduct(bounds, middle, gcvPoint{corner.a + (corner.a - middle.a), corner.b + (corner.b - middle.b)}, reach, name)
	}
	return bounds
}

func newPeriodicSearch(n int, widths []float64) *periodicSearch {
	s := &periodicSearch{lags: make([]float64, n+1)}
	for k := range s.lags {
		s.lags[k] = float64(k)
	}
	for next := 0; next < len(widths); {
		var points []gcvPoint
		b := batch{reach: int(widths[next] * float64(n))}
		for ; next < len(widths) && int(widths[next]*float64(n)) == b.reach && len(points) < mostInBatch; next++ {
			p := pointAt(float64(widths[next] * float64(n)))
			points, b.factors = append(points, p), appendProduct(b.factors, p, p, b.reach, next)
		}
		if len(points) >= fewestInBatch {
			b.bounds = tangentBounds(points, b.reach, firstBound-len(s.batches))
		}
		s.batches = append(s.batches, b)
	}
	s.list()
	return s
}

// list lays out what is to be scored.
func (s *periodicSearch) list() {
	s.ends, s.factors = s.ends[:0], s.factors[:0]
	for _, b := range s.batches {
		for len(s.ends) < b.reach {
			s.ends = append(s.ends, int32(len(s.factors)))
		}
		if b.bounds != nil {
			s.factors = append(s.factors, b.bounds...)
		} else {
			s.factors = append(s.factors, b.factors...)
		}
	}
	s.ends = append(s.ends, int32(len(s.factors)))
}

// choose takes the circular autocovariances c at the lags 0 to n, and on their
// scale the sum of squares of a mean that was left in.
func (s *periodicSearch) choose(place *vec.Row, c vec.Block, leftIn *vec.Row) {
	for {
		s.sums = vec.LagSums{Run0: c[0], Single0: c[0], Double00: c[0], Extra: *leftIn}
		place.Fill(-1)
		s.least.Fill(math.Inf(1))
		vec.BestParabola(place, &s.least, c, &s.sums, s.ends, s.factors, s.lags, tieMargin)
		settled := true
		for _, name := range place {
			if name <= firstBound {
				s.batches[firstBound-int(name)].bounds, settled = nil, false
			}
		}
		if settled {
			return
		}
		s.list()
	}
}
