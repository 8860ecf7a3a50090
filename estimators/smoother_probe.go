package estimators

import (
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/internal/window"
)

// Probe reads a smoother's fit at some points, for one design and one candidate
// bandwidth. The zero value is ready for [Smoother.Aim], which reuses its memory.
type Probe struct {
	// Corrected asks for the bias-corrected fit too, which a local fit has not.
	Corrected bool
	// Norms[0] holds the fit's standard error at each point for σ = 1, and Norms[1]
	// that of the corrected fit.
	Norms [2][]float64

	fit linearMap
	// correction is −0.1λ² times an estimate of the second derivative.
	correction window.Sums
	at         []float64
}

// linearMap takes responses to values. Each is a few of the centred responses,
// weighted, plus a window's sum.
type linearMap struct {
	taps    int // to a value
	rows    []int32
	weights []float64
	sums    window.Sums
}

func (m *linearMap) reset(taps int, knots []float64, terms int) {
	m.taps, m.rows, m.weights = taps, m.rows[:0], m.weights[:0]
	m.sums.Reset(knots, terms)
}

func (m *linearMap) tap(row int, weight float64) {
	m.rows, m.weights = append(m.rows, int32(row)), append(m.weights, weight)
}

func (m *linearMap) apply(dst vec.Block, r *responses, lanes vec.Mask) {
	vec.Taps(dst, r.centred, m.rows, m.weights, m.taps)
	m.sums.AddTo(dst, r.terms, lanes, &r.room)
}

func (m *linearMap) bytes() int { return 12*len(m.rows) + m.sums.Bytes() }

// Bytes is about the memory that the probe takes.
func (p *Probe) Bytes() int {
	return p.fit.bytes() + p.correction.Bytes() + 8*(len(p.at)+len(p.Norms[0])+len(p.Norms[1]))
}

// Aim points a probe at points in rising order, all of which the candidate
// [Smoother.Reaches].
func (s *Smoother) Aim(p *Probe, candidate int, at []float64) error {
	p.at = resized(p.at, len(at))
	for j, x := range at {
		p.at[j] = s.toUnit(x)
	}
	p.Norms[0], p.Norms[1] = resized(p.Norms[0], len(at)), p.Norms[1][:0]
	if p.Corrected {
		p.Norms[1] = resized(p.Norms[1], len(at))
	}
	return s.kind.probe(p, candidate, p.at)
}

// Values sets dst, in the given lanes, to the fit at the probe's points less a
// level for each lane, which it returns.
func (s *Smoother) Values(dst vec.Block, p *Probe, lanes vec.Mask) (level *vec.Row) {
	p.fit.apply(dst[:len(p.at)], s.derived(&s.data), lanes)
	return &s.data.level
}

// Correct turns what [Smoother.Values] gave into the bias-corrected fit.
func (s *Smoother) Correct(dst vec.Block, p *Probe, lanes vec.Mask) {
	p.correction.AddTo(dst, s.derived(&s.data).terms, lanes, &s.data.room)
}

// SmoothedCurve returns the fit to the curve of [Smoother.SetCurve] at the probe's
// points, reusing dst.
func (s *Smoother) SmoothedCurve(dst []float64, p *Probe, corrected bool) []float64 {
	s.scratch, dst = resized(s.scratch, len(p.at)), resized(dst, len(p.at))
	p.fit.apply(s.scratch, s.derived(&s.curve), 1)
	if corrected {
		p.correction.AddTo(s.scratch, s.curve.terms, 1, &s.curve.room)
	}
	for j := range dst {
		dst[j] = s.scratch[j][0] + s.curve.level[0]
	}
	return dst
}

// Grid appends points of [from, to], in order and with both ends, that resolve
// the fit with this candidate: the design's points, the fit's kinks unless a
// window holds so many points that they are slight, and others so that no gap
// exceeds step.
func (s *Smoother) Grid(dst []float64, candidate int, from, to, step float64) []float64 {
	const crowded, crowdedForCorrection = 64, 8 // points to a bandwidth
	if from == to {
		return append(dst, from)
	}
	start, width := len(dst), s.widths[candidate]
	dst = s.appendShifted(append(dst, from, to), 0, from, to)
	inWidth := width * float64(len(s.distinct))
	if s.spec.Kind != GasserMuller && inWidth < crowded {
		dst = s.appendKinks(dst, width, from, to)
	}
	if s.spec.Kind == PeriodicKernel && inWidth < crowdedForCorrection {
		dst = s.appendKinks(dst, pilotWidth(width), from, to)
	}
	return subdivide(dst, start, step)
}

// appendKinks appends the places where a design point enters or leaves the window.
func (s *Smoother) appendKinks(dst []float64, width, from, to float64) []float64 {
	dst = s.appendShifted(s.appendShifted(dst, -width, from, to), width, from, to)
	if s.spec.Kind == PeriodicKernel {
		dst = s.appendShifted(s.appendShifted(dst, 1-width, from, to), width-1, from, to)
	}
	return dst
}

// appendShifted appends the design's distinct points, shifted in u, that fall
// between from and to.
func (s *Smoother) appendShifted(dst []float64, shift, from, to float64) []float64 {
	for _, first := range s.firsts[:len(s.distinct)] {
		if x := s.x[first] + float64(shift*s.length); x > from && x < to {
			dst = append(dst, x)
		}
	}
	return dst
}

// subdivide sorts points[start:], drops repeats, and cuts each gap into equal
// parts no longer than step.
func subdivide(points []float64, start int, step float64) []float64 {
	slices.Sort(points[start:])
	end := start + len(slices.Compact(points[start:]))
	points = append(points[:end], points[start])
	for i := start + 1; i < end; i++ {
		left, gap := points[i-1], points[i]-points[i-1]
		parts := math.Ceil(gap/step - roundingSlack)
		for k := 1.0; k < parts; k++ {
			points = append(points, left+float64(gap*(k/parts)))
		}
		points = append(points, points[i])
	}
	return append(points[:start], points[end:]...)
}
