package estimators

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/internal/window"
)

// gasserMuller gives each point the integral of a boundaryKernel over its cell,
// which runs between its neighbouring midpoints. Tied observations share their
// cell equally. Summed by parts, with F the kernel's integral from the left and
// ȳ the cells' means, the fit is
//
//	F(1)·ȳ[hi] − Σ F(midpoint[j])·(ȳ[j+1] − ȳ[j]),
//
// over the midpoints lo ≤ j < hi inside the window.
type gasserMuller struct {
	*Smoother
	midpoints []float64
	// means is the row of the centred responses where ȳ begins.
	means    int
	criteria criteria
}

// The candidates of the Gasser–Müller fit, and the most that a bandwidth can be.
const (
	gasserMullerCandidates = 100
	gasserMullerLeast      = 0.015
	gasserMullerMost       = 0.37
	widestWindow           = 0.5 + roundingSlack
)

func (k *gasserMuller) lay() error {
	from, to, err := k.domain()
	if err != nil {
		return err
	}
	k.mapDesign(from, to-from)
	if len(k.distinct) < 3 {
		return smoothingError("fit", "gasser-muller needs at least 3 different values of x, and there are %d; use a line", len(k.distinct))
	}
	k.midpoints, k.means = k.midpoints[:0], 0
	closest := math.Inf(1)
	for j, u := range k.distinct[1:] {
		k.midpoints, closest = append(k.midpoints, (k.distinct[j]+u)/2), min(closest, u-k.distinct[j])
	}
	if len(k.distinct) < len(k.u) {
		k.means = len(k.u)
	}
	k.criteria.forget()
	k.setWidths(gasserMullerLeast, gasserMullerMost, gasserMullerCandidates)
	switch width := k.widths[0]; {
	case k.spec.Bandwidth > 0 && width <= closest*(1+roundingSlack):
		return smoothingError("bandwidth", "the bandwidth %g gives no point a neighbour, since the closest two are %.6g apart; use a larger one, or cv", k.spec.Bandwidth, closest*k.length)
	case width > widestWindow:
		return smoothingError("bandwidth", "the bandwidth %g is too large: beyond half the domain, %.6g, the kernel does not fit and the constant q does not hold; use a smaller one, or cv", k.spec.Bandwidth, k.length/2)
	}
	return nil
}

func (k *gasserMuller) reaches(_, from, to float64) error {
	if from < -roundingSlack || to > 1+roundingSlack {
		return smoothingError("domain", "the region must lie in the domain of gasser-muller, [%.10g, %.10g]; narrow it, or give a wider domain", k.origin, k.fromUnit(1))
	}
	return nil
}

func (k *gasserMuller) ties(cell int) float64 { return float64(k.firsts[cell+1] - k.firsts[cell]) }

func (k *gasserMuller) derive(r *responses) {
	r.centred = resized(r.centred, k.means+len(k.distinct))
	means := r.centred[k.means:]
	if k.means > 0 {
		clear(means)
		for cell := range means {
			mean := means[cell : cell+1]
			for i := k.firsts[cell]; i < k.firsts[cell+1]; i++ {
				vec.Combine(mean, mean, r.centred[i:], 1, 1/k.ties(cell))
			}
		}
	}
	r.terms = resized(r.terms, len(k.midpoints))
	vec.Combine(r.terms, means, means[1:], 1, -1)
}

// integrate lays out the sums by parts, times factor, at each point.
func (k *gasserMuller) integrate(sums *window.Sums, derivative int, at []float64, width, factor float64) {
	for _, t := range at {
		from := min(max(t-width, 0), 1-2*width)
		sums.Add(from, from+2*width)
	}
	var kernel boundaryKernel
	var p window.Polynomial
	for j, anchor := range sums.Anchors {
		kernel.place(derivative, at[j], width)
		if kernel.about(&p, anchor); factor != 1 {
			p.Scale(factor)
		}
		sums.Set(j, &p)
	}
}

// CheckCorrection reports whether the widest candidate leaves room for the bias
// correction, whose window is wider. The error is a [*SmoothingError].
func (s *Smoother) CheckCorrection() error {
	if s.spec.Kind == GasserMuller && pilotWidth(s.widths[len(s.widths)-1]) > widestWindow {
		return smoothingError("bandwidth", "the bandwidth %g is too large: beyond %.4g the window of the bias correction does not fit in the domain; use a smaller one, or cv",
			s.spec.Bandwidth, math.Pow(0.5, 7.0/5)*s.length)
	}
	return nil
}

func (k *gasserMuller) probe(p *Probe, candidate int, at []float64) error {
	width := k.widths[candidate]
	pilot, factor := pilotWidth(width), -halfSecondMoment*width*width
	p.fit.reset(1, k.midpoints, 4)
	k.integrate(&p.fit.sums, 0, at, width, 1)
	widest := &p.fit.sums
	if p.Corrected {
		if err := k.CheckCorrection(); err != nil {
			return err
		}
		widest = &p.correction
		widest.Reset(k.midpoints, 6)
		k.integrate(widest, 2, at, pilot, factor)
	}
	var level, curvature boundaryKernel
	for j, t := range at {
		_, last := p.fit.sums.Knots(j)
		p.fit.tap(k.means+last, 1)
		if level.place(0, t, width); p.Corrected {
			curvature.place(2, t, pilot)
		}
		var squares, correctedSquares, before, correctedBefore float64
		for cell, hi := widest.Knots(j); cell <= hi; cell++ {
			upTo, correctedUpTo := 1.0, 1.0
			if cell < len(k.midpoints) {
				upTo = level.below(k.midpoints[cell])
				correctedUpTo = upTo + float64(factor*curvature.below(k.midpoints[cell]))
			}
			squares += (upTo - before) * (upTo - before) / k.ties(cell)
			correctedSquares += (correctedUpTo - correctedBefore) * (correctedUpTo - correctedBefore) / k.ties(cell)
			before, correctedBefore = upTo, correctedUpTo
		}
		if p.Norms[0][j] = math.Sqrt(squares); p.Corrected {
			p.Norms[1][j] = math.Sqrt(correctedSquares)
		}
	}
	return nil
}

func (k *gasserMuller) choose(place *vec.Row, lanes vec.Mask) {
	k.scores = resized(k.scores, len(k.widths))
	for candidate, width := range k.widths {
		k.evaluate(&k.scores[candidate], k.criteria.of(candidate, width, k.criterion), lanes)
	}
	vec.FirstLeast(place, k.scores, math.Inf(1), tieMargin)
}

// criterion maps the responses to fit − y at each observation, the fit being
// made without that observation if the smoother leaves one out.
func (k *gasserMuller) criterion(c *criterion, width float64) {
	m := &c.residuals
	if m.reset(2, k.midpoints, 4); k.spec.LeaveOneOut {
		m.taps = 4
	}
	k.integrate(&m.sums, 0, k.u, width, 1)
	c.weights, c.usable = append(c.weights[:0], k.weights...), true
	trace := 0.0
	var kernel boundaryKernel
	for cell, t := range k.distinct {
		kernel.place(0, t, width)
		before, after := max(cell-1, 0), min(cell+1, len(k.distinct)-1)
		left, right := 0.0, 1.0
		if before < cell {
			left = kernel.below(k.midpoints[before])
		}
		if after > cell {
			right = kernel.below(k.midpoints[cell])
		}
		trace += right - left
		for i := int(k.firsts[cell]); i < int(k.firsts[cell+1]); i++ {
			_, last := m.sums.Knots(i)
			m.tap(k.means+last, 1)
			switch {
			case !k.spec.LeaveOneOut:
				m.tap(i, -1)
			case k.ties(cell) > 1:
				// The cell stays, and its mean moves by (ȳ − y)/(ties − 1).
				moved := (right - left) / (k.ties(cell) - 1)
				m.tap(i, -1-moved)
				m.tap(k.means+cell, moved)
				m.tap(i, 0)
			default:
				// The neighbours divide the cell at their own midpoint.
				cut := kernel.below((k.distinct[before] + k.distinct[after]) / 2)
				if before == cell {
					cut = left
				} else if after == cell {
					cut = right
				}
				m.tap(i, -1-(right-left))
				m.tap(k.means+before, cut-left)
				m.tap(k.means+after, right-cut)
			}
		}
	}
	if !k.spec.LeaveOneOut {
		c.generalise(trace)
	}
}
