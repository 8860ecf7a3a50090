package estimators

import (
	"github.com/bandsim/bandsim/internal/fft"
	"github.com/bandsim/bandsim/internal/vec"
)

// lattice does the periodic kernel's work at the design's points by Fourier
// transforms, in O(n log n) whatever each lane's bandwidth.
//
// Where n has no fast transform the responses are padded with zeros to at least
// 2n. Lags then never wrap by themselves, so autocovariances are folded and
// kernels are written out to n lags on both sides.
type lattice struct {
	*periodic
	plan fft.Plan
	size int

	spectrum, values, gain vec.Block
	curveSpectrum, zeros   []float64
	// gains[0] and gains[1] hold each candidate's w and v by frequency, or nil.
	gains     [2][][]float64
	gainBytes int
	// gathered is 1 + the index into gains of what gain holds, for the choices
	// gatheredFor, or 0.
	gathered    int
	gatheredFor [vec.Lanes]int

	search *periodicSearch
	// totals holds Σw and Σv of each candidate that has had its gains found.
	totals [2][]float64
}

func newLattice(k *periodic) *lattice {
	size := len(k.x)
	if !fft.Fits(size) {
		size = fft.Next(2 * size)
	}
	plan := fft.NewPlan(size)
	rows := 2 * plan.Bins()
	t := &lattice{periodic: k, plan: plan, size: size, spectrum: vec.NewBlock(rows), values: vec.NewBlock(rows), zeros: make([]float64, rows)}
	for which := range t.gains {
		t.gains[which], t.totals[which] = make([][]float64, len(k.widths)), make([]float64, len(k.widths))
	}
	return t
}

// transformed returns the spectrum of the responses less their mean.
func (t *lattice) transformed() vec.Block {
	if !t.data.transformed {
		t.plan.Forward(t.spectrum, t.data.y, &t.data.mean)
		t.data.transformed = true
	}
	return t.spectrum
}

// choose minimises the residual sum of squares over (1 − w(0))².
func (t *lattice) choose(place *vec.Row) {
	if t.search == nil {
		t.search = newPeriodicSearch(len(t.x), t.widths)
	}
	n, c := len(t.x), t.values
	t.plan.Autocovariance(c, t.transformed())
	if t.size > n {
		vec.Combine(c[:n], c, c[t.size-n:], 1, 1)
	}
	c[n] = c[0]
	var leftIn vec.Row
	for lane, mean := range &t.data.mean {
		left := mean - t.data.level[lane]
		leftIn[lane] = left * left * float64(n) * float64(t.size)
	}
	t.search.choose(place, c, &leftIn)
}

// gainBudget is the memory for keeping gains, in bytes.
const gainBudget = 32 << 20

// gainOf returns a candidate's gains over the size of the transform. It finds
// those of sixteen neighbouring candidates at once, one to a lane.
func (t *lattice) gainOf(candidate, which int) []float64 {
	if t.gains[which][candidate] != nil {
		return t.gains[which][candidate]
	}
	if t.gainBytes > gainBudget {
		clear(t.gains[0])
		clear(t.gains[1])
		t.gainBytes = 0
	}
	first := candidate / vec.Lanes * vec.Lanes
	count := min(vec.Lanes, len(t.widths)-first)
	kernels := vec.NewBlock(t.size)
	for lane := range count {
		total := 0.0
		for r, weight := range t.wrapped(first+lane, which == 1) {
			kernels[r][lane], kernels[(t.size-r)%t.size][lane] = weight, weight
			total += weight
		}
		t.totals[which][first+lane] = total
	}
	t.plan.Forward(t.values, kernels, new(vec.Row))
	for lane := range count {
		gains := make([]float64, t.plan.Bins())
		for k := range gains {
			gains[k] = t.values[2*k][lane] / float64(t.size)
		}
		t.gains[which][first+lane] = gains
		t.gainBytes += 8 * len(gains)
	}
	return t.gains[which][candidate]
}

// gather puts each lane's gains in its lane of gain.
func (t *lattice) gather(which int) {
	if t.gathered == 1+which && t.gatheredFor == t.Choice {
		return
	}
	var columns [vec.Lanes][]float64
	for lane, candidate := range t.Choice {
		columns[lane] = t.gainOf(max(candidate, 0), which)
	}
	t.gain = resized(t.gain, t.plan.Bins())
	t.gain.Columns(&columns)
	t.gathered, t.gatheredFor = 1+which, t.Choice
}

// OnLattice is the quick way to a periodic kernel's fit at all the design's
// points, from left to right, in every lane with its own bandwidth. The fit is
// values + level. With lessCurve it is the fit to the responses less the curve of
// [Smoother.SetCurve]. The values are valid until the next call. It panics for
// any other fit, as does [Smoother.LatticeNorms].
func (s *Smoother) OnLattice(corrected, lessCurve bool) (values vec.Block, level vec.Row) {
	t := s.kind.(*periodic).transforms()
	which, less, curveMean := 0, t.zeros, 0.0
	if corrected {
		which = 1
	}
	if lessCurve {
		if !s.curve.transformed {
			t.plan.Forward(t.values, s.curve.y, &s.curve.mean)
			t.curveSpectrum, s.curve.transformed = t.values.Lane(make([]float64, len(t.values)), 0), true
		}
		less, curveMean = t.curveSpectrum, s.curve.mean[0]
	}
	t.gather(which)
	t.plan.Filter(t.values, t.transformed(), t.gain, less)
	for lane, candidate := range s.Choice {
		if level[lane] = s.data.mean[lane] - curveMean; s.spec.Uncentred {
			level[lane] *= t.totals[which][max(candidate, 0)]
		}
	}
	return t.values[:len(s.x)], level
}

// LatticeNorms gives each lane's standard error for σ = 1 of a periodic kernel's
// fit, which is the same at every point.
func (s *Smoother) LatticeNorms(corrected bool) (norms vec.Row) {
	k := s.kind.(*periodic)
	for lane, candidate := range &s.Choice {
		norms[lane] = k.norm(max(candidate, 0), corrected)
	}
	return norms
}
