package estimators

import (
	"cmp"
	"errors"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
)

// Smoothed takes 1/w to be the Nadaraya–Watson mean, with Epanechnikov's kernel,
// of τᵢ² = (2/3)(yᵢ − (yᵢ₋₁+yᵢ₊₁)/2)² in the order of x (Faraway and Sun, 1995).
// The first and last point copy their neighbour's τ². It costs O(n).
type Smoothed struct {
	// The kernel's half-width is Bandwidth plus Share of the range of x. One of
	// them must be positive.
	Bandwidth, Share float64
}

func (s Smoothed) check(m *Model) error {
	if positive := s.Bandwidth >= 0 && s.Share >= 0 && s.Bandwidth+s.Share > 0; !positive {
		return errors.New("smoothed weights need a positive bandwidth")
	}
	return checkWeighable(m)
}

var errNoVariance = errors.New("the responses lie on a line within a bandwidth, so the variance there is estimated as zero")

type smoothedWeigher struct {
	Smoothed
	// x is the sorted design that the sweep was planned for, and order gives each
	// of its points' row in the data.
	x         []float64
	order     []int
	sorted    Block // nil if the rows are in order
	sweep     vec.Sweep
	totals    []float64 // of each row's kernel weights
	low, high []int
	tau, sums Block
	planned   bool
}

func (s Smoothed) newWeigher(ls *LeastSquares) weigher {
	n := ls.model.N
	w := &smoothedWeigher{Smoothed: s, x: make([]float64, n), order: make([]int, n), totals: make([]float64, n),
		low: make([]int, n), high: make([]int, n), tau: vec.NewBlock(n)}
	for i := range w.order {
		w.order[i] = i
	}
	if ls.model.X == nil {
		w.sums = vec.NewBlock(n)
		return w
	}
	x := ls.model.X[0]
	if !slices.IsSorted(x) {
		slices.SortStableFunc(w.order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
		w.sorted = vec.NewBlock(n)
	}
	for i, row := range w.order {
		w.x[i] = x[row]
	}
	w.plan()
	return w
}

func (s *smoothedWeigher) weigh(w Block, fit *LinearFit, x, y Block) {
	n := len(y)
	if s.sorted != nil {
		for i, row := range s.order {
			s.sorted[i] = y[row]
		}
		y = s.sorted
	}
	vec.SquaredBends(s.tau[1:n-1], y, 1.0/6)
	s.tau[0], s.tau[n-1] = s.tau[1], s.tau[n-2]
	if x == nil {
		s.smooth(w)
	} else {
		s.smoothEachLane(w, x)
	}
	fit.fail(vec.NotPositive(w), errNoVariance)
}

func (s *smoothedWeigher) smooth(w Block) {
	s.sweep.Run(w, s.tau)
	vec.Over(w, s.totals, w)
}

// smoothEachLane plans afresh for each lane that has other points than the last.
func (s *smoothedWeigher) smoothEachLane(w, x Block) {
	for lane := range vec.Lanes {
		moved := !s.planned
		for i := range x {
			moved = moved || s.x[i] != x[i][lane]
			s.x[i] = x[i][lane]
		}
		if moved {
			s.plan()
		}
		if moved || lane == 0 {
			s.smooth(s.sums)
		}
		for i := range w {
			w[i][lane] = s.sums[i][lane]
		}
	}
}

// plan splits each window at a pivot that it shares with its neighbours, and sums
// outwards from there. Unlike differences of prefix sums, this never subtracts
// points outside the window, whose variances may be vastly larger.
func (s *smoothedWeigher) plan() {
	x, n := s.x, len(s.x)
	h := s.Bandwidth + s.Share*(x[n-1]-x[0])
	low, high := 0, 0
	for i := range x {
		for low < i && x[i]-x[low] >= h {
			low++
		}
		for high < n && (high <= i || x[high]-x[i] < h) {
			high++
		}
		s.low[i], s.high[i] = low, high
	}
	s.sweep.Reset()
	clear(s.totals)
	for first, pivot := 0, 0; first < n; {
		end := first
		for end < n && s.low[end] <= pivot {
			end++
		}
		s.planSide(first, end, pivot, 1, h)
		s.planSide(end-1, first-1, pivot-1, -1, h)
		if first = end; first < n {
			pivot = s.high[first]
		}
	}
	s.planned = true
}

// planSide adds, for the targets from first up to end, the part of each window
// from the source next onwards. Both move by step.
func (s *smoothedWeigher) planSide(first, end, next, step int, h float64) {
	if next < 0 || next >= len(s.x) {
		return
	}
	origin, fresh := s.x[next], true
	var count, sum, squares float64
	for i := first; i != end; i += step {
		for ; next >= s.low[i] && next < s.high[i]; next += step {
			d := (s.x[next] - origin) / h
			s.sweep.Add(next, d)
			count, sum, squares = count+1, sum+d, squares+d*d
		}
		if count > 0 {
			centre := (s.x[i] - origin) / h
			s.sweep.Stop(s.order[i], centre, fresh)
			s.totals[s.order[i]] += (1-centre*centre)*count + 2*centre*sum - squares
			fresh = false
		}
	}
}
