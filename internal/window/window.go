// Package window sums polynomials over sliding windows:
//
//	out[j] = Σ pⱼ(knots[i]) · z[i], over the knots inside window j.
//
// Every kernel smoother with a polynomial kernel has this form, and it costs
// O(1) for each knot and window, however wide the windows are.
//
// Running sums of powers usually lose their digits when a knot's share is taken
// out again. Here nothing is taken out. Windows that hold a common knot, the
// anchor, form a run, and each is the sum of a part that grows rightwards from
// the anchor and a part that grows leftwards. Powers are taken about the anchor,
// so they are on the scale of the window.
package window

import (
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
)

// Sums is a list of windows with their polynomials. The zero value needs a
// [Sums.Reset].
type Sums struct {
	knots  []float64
	terms  int
	lo, hi []int32 // window j holds knots[lo[j]:hi[j]]
	runs   []run
	// parts[0] holds the coefficients of d⁰ to d³, four to a window, and parts[1]
	// those of d⁴ to d⁷.
	parts [2][]float64
}

// run is the windows first to end-1, which all hold the knot anchor.
type run struct{ first, end, anchor int }

// Reset empties the list and keeps its memory. The knots must be in order, and
// the polynomials have at most so many terms.
func (s *Sums) Reset(knots []float64, terms int) {
	*s = Sums{knots, terms, s.lo[:0], s.hi[:0], s.runs[:0], [2][]float64{s.parts[0][:0], s.parts[1][:0]}}
}

// Add appends the open window (from, to), with the zero polynomial. Neither end
// may lie to the left of the last window's.
func (s *Sums) Add(from, to float64) {
	j := len(s.lo)
	var lo, hi int
	if j > 0 {
		lo, hi = int(s.lo[j-1]), int(s.hi[j-1])
	} else {
		lo, _ = slices.BinarySearch(s.knots, from)
	}
	for lo < len(s.knots) && s.knots[lo] <= from {
		lo++
	}
	for hi = max(hi, lo); hi < len(s.knots) && s.knots[hi] < to; {
		hi++
	}
	s.lo, s.hi = append(s.lo, int32(lo)), append(s.hi, int32(hi))
	for part := range s.partCount() {
		s.parts[part] = append(s.parts[part], 0, 0, 0, 0)
	}
	switch last := len(s.runs) - 1; {
	case last >= 0 && lo <= s.runs[last].anchor:
		s.runs[last].end++
	case lo < hi:
		s.runs = append(s.runs, run{j, j + 1, hi - 1})
	}
}

func (s *Sums) partCount() int { return (s.terms + 3) / 4 }

// Knots returns the range of the knots in window j.
func (s *Sums) Knots(j int) (lo, hi int) { return int(s.lo[j]), int(s.hi[j]) }

// Anchors yields each window that holds a knot, in order, and its anchor.
func (s *Sums) Anchors(yield func(j int, anchor float64) bool) {
	for _, r := range s.runs {
		for j := r.first; j < r.end; j++ {
			if !yield(j, s.knots[r.anchor]) {
				return
			}
		}
	}
}

// Set gives window j its polynomial, in the distance from its anchor.
func (s *Sums) Set(j int, p *Polynomial) {
	for part := range s.partCount() {
		// One at a time: a wider load would wait for the stores that made p.
		to, from := (*[4]float64)(s.parts[part][4*j:]), (*[4]float64)(p[4*part:])
		to[0], to[1], to[2], to[3] = from[0], from[1], from[2], from[3]
	}
}

// Bytes is about the memory that the list takes.
func (s *Sums) Bytes() int { return len(s.lo) * (8 + 32*s.partCount()) }

// Moments returns Σ weights[i]·dᵏ for k < count, window after window, where d is
// the distance from the window's anchor. It reuses dst.
func (s *Sums) Moments(dst, weights []float64, count int) []float64 {
	dst = slices.Grow(dst[:0], len(s.lo)*count)[:len(s.lo)*count]
	clear(dst)
	var store [2 * MaxTerms]float64
	sums := store[:count]
	include := func(i int, anchor float64) {
		term, d := weights[i], s.knots[i]-anchor
		for k := range sums {
			sums[k] += term
			term = float64(term * d)
		}
	}
	for _, r := range s.runs {
		anchor := s.knots[r.anchor]
		clear(sums)
		for i, j := r.anchor+1, r.first; j < r.end; j++ {
			for ; i < int(s.hi[j]); i++ {
				include(i, anchor)
			}
			copy(dst[j*count:], sums)
		}
		clear(sums)
		for i, j := r.anchor, r.end-1; j >= r.first; j-- {
			for ; i >= int(s.lo[j]); i-- {
				include(i, anchor)
			}
			for k, sum := range sums {
				dst[j*count+k] += sum
			}
		}
	}
	return dst
}

// AddTo adds each window's sum to its row of dst, in the given lanes at least.
func (s *Sums) AddTo(dst, z vec.Block, lanes vec.Mask, room *Scratch) {
	for part := range s.partCount() {
		for _, r := range s.runs {
			out, coefficients := dst[r.first:r.end], s.parts[part][4*r.first:4*r.end]
			lo, hi := s.lo[r.first:r.end], s.hi[r.first:r.end]
			if lanes.Count() > fewLanes {
				vec.SweepRight(out, z, s.knots, hi, coefficients, r.anchor, part)
				vec.SweepLeft(out, z, s.knots, lo, coefficients, r.anchor, part)
				continue
			}
			for lane := range lanes.Lanes() {
				room.sweepLane(out, z, s.knots, lo, hi, coefficients, r.anchor, part, lane)
			}
		}
	}
}

// fewLanes is the number of lanes up to which one at a time beats whole rows.
const fewLanes = 2

// Scratch is working memory for [Sums.AddTo]. The zero value is ready.
type Scratch struct{ table []moments }

// sweepLane is vec.SweepRight and vec.SweepLeft for one lane, bit for bit. It lists
// the running sums first, since a loop over each window's few new knots would be
// mispredicted.
func (room *Scratch) sweepLane(dst, z vec.Block, knots []float64, lo, hi []int32, coefficients []float64, anchor, part, lane int) {
	lane &= vec.Lanes - 1
	first, end, origin := int(lo[0]), int(hi[len(hi)-1]), knots[anchor]
	room.table = slices.Grow(room.table[:0], end-first+1)
	// table[i−first] sums the knots between i and the anchor's right side.
	table := room.table[:end-first+1]
	var right, left moments
	table[anchor+1-first] = right
	for i := anchor + 1; i < end; i++ {
		right = right.with(z[i][lane], knots[i]-origin, part)
		table[i+1-first] = right
	}
	for i := anchor; i >= first; i-- {
		left = left.with(z[i][lane], knots[i]-origin, part)
		table[i-first] = left
	}
	lo, hi = lo[:len(dst)], hi[:len(dst)]
	for j := range dst {
		c := (*[4]float64)(coefficients[4*j : 4*j+4])
		dst[j][lane] = dst[j][lane] + table[int(hi[j])-first].dot(c) + table[int(lo[j])-first].dot(c)
	}
}

type moments struct{ m0, m1, m2, m3 float64 }

func (m moments) with(z, d float64, part int) moments {
	square := d * d
	if part > 0 {
		z = float64(z * (square * square))
	}
	zd := float64(z * d)
	return moments{m.m0 + z, m.m1 + zd, m.m2 + float64(z*square), m.m3 + float64(zd*square)}
}

func (m *moments) dot(c *[4]float64) float64 {
	return (float64(c[0]*m.m0) + float64(c[1]*m.m1)) + (float64(c[2]*m.m2) + float64(c[3]*m.m3))
}
