package estimators

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/internal/window"
)

// periodic is the smoother of Eubank and Speckman (1993). With the period as the
// unit, an observation at the distance d has the weight
//
//	w(d) = K(d/λ)/(nλ),  K(u) = ¾(1 − u²),
//
// and in the bias-corrected fit
//
//	v(d) = w(d) − 0.1λ²·K*(d/g)/(ng³),  K*(u) = (105/16)(1 − u²)(5u² − 1),  g = λ^(5/7).
type periodic struct {
	*Smoother
	// knots is the design with one period on either side.
	knots   []float64
	norms   [][2]float64 // of each candidate; zeros until they are needed
	row     []float64
	lattice *lattice
}

// The candidates of the periodic kernel. The criterion has several minima, so
// coverage depends on these numbers.
const (
	periodicCandidates = 400
	periodicLeast      = 1.5 // spacings
	periodicMost       = 0.5
)

// halfSecondMoment is ½∫u²K(u)du, so that the fit's bias is about 0.1λ²·f″.
const halfSecondMoment = 0.1

// pilotWidth is the bandwidth for estimating f″.
func pilotWidth(width float64) float64 { return math.Pow(width, 5.0/7) }

// spacingSlack is how far a point may lie from its place, in spacings: files hold
// rounded numbers.
const spacingSlack = 0.01

func (k *periodic) lay() error {
	n := len(k.x)
	if n > maxPeriodicRows {
		return smoothingError("fit", "periodic-kernel takes at most %d observations, and there are %d; use gasser-muller or local(d)", maxPeriodicRows, n)
	}
	spacing := (k.x[n-1] - k.x[0]) / float64(n-1)
	for i, x := range k.x {
		if place := k.x[0] + float64(float64(i)*spacing); math.Abs(x-place) > spacingSlack*spacing {
			return smoothingError("fit", "periodic-kernel needs equally spaced points, but point %d from the left is at %.6g and not %.6g; use gasser-muller or local(d)", i+1, x, place)
		}
	}
	from, to, err := k.domain()
	if err != nil {
		return err
	}
	k.mapDesign(k.x[0], float64(n)*spacing)
	if k.spec.From < k.spec.To && to-from > k.length+float64((1+spacingSlack)*spacing) {
		return smoothingError("domain", "periodic-kernel wraps after n spacings, which is %.6g, so the design must fill the domain [%g, %g]; leave the domain out, or use gasser-muller", k.length, from, to)
	}
	k.setWidths(periodicLeast/float64(n), periodicMost, periodicCandidates)
	switch width := k.widths[0]; {
	case width*float64(n) <= 1+roundingSlack:
		return smoothingError("bandwidth", "the bandwidth %g gives no point a neighbour, since the spacing is %.6g; use a larger one, or gcv", k.spec.Bandwidth, spacing)
	case width > periodicMost+roundingSlack:
		return smoothingError("bandwidth", "the bandwidth %g is too large: beyond half the period, %.6g, the kernel wraps onto itself and the constant q does not hold; use a smaller one, or gcv", k.spec.Bandwidth, k.length/2)
	}
	k.knots, k.norms, k.lattice = nil, nil, nil
	return nil
}

func (k *periodic) reaches(_, from, to float64) error {
	spacing := 1 / float64(len(k.x))
	least, most := -spacing, 1.0
	if k.spec.From < k.spec.To {
		least, most = max(least, k.toUnit(k.spec.From)), min(most, k.toUnit(k.spec.To))
	}
	if slack := float64(spacingSlack * spacing); from < least-slack || to > most+slack {
		if math.Abs(k.fromUnit(least)) < roundingSlack*k.length {
			least = k.toUnit(0)
		}
		return smoothingError("domain", "the region must lie in one period of periodic-kernel, [%.6g, %.6g]; narrow it", k.fromUnit(least), k.fromUnit(most))
	}
	return nil
}

func (k *periodic) derive(r *responses) {
	r.terms = append(append(append(r.terms[:0], r.centred...), r.centred...), r.centred...)
}

// kernels returns w and v − w as polynomials in the distance.
func (k *periodic) kernels(width, pilot float64) (w, correction window.Polynomial) {
	n := float64(len(k.x))
	w = window.Polynomial{0.75, 0, -0.75}
	w.Substitute(0, 1/width, 3)
	w.Scale(1 / (n * width))
	correction = window.Polynomial{-1, 0, 6, 0, -5}
	correction.Substitute(0, 1/pilot, 5)
	correction.Scale(-halfSecondMoment * width * width * 105 / 16 / (n * pilot * pilot * pilot))
	return w, correction
}

// wrapped returns the weights w, or v, at 0 to n−1 spacings around the circle.
// They are valid until the next call.
func (k *periodic) wrapped(candidate int, corrected bool) []float64 {
	n, width := len(k.x), k.widths[candidate]
	pilot := pilotWidth(width)
	w, correction := k.kernels(width, pilot)
	k.row = resized(k.row, n)
	clear(k.row)
	add := func(p *window.Polynomial, terms int, reach float64) {
		k.row[0] += p[0]
		for r := 1; float64(r) < reach*float64(n); r++ {
			weight := p.At(float64(r)/float64(n), terms)
			k.row[r] += weight
			k.row[n-r] += weight
		}
	}
	if add(&w, 3, width); corrected {
		add(&correction, 5, pilot)
	}
	return k.row
}

// norm is the standard error at σ = 1, the same at every point: the asymptotic
// √(∫K²/nλ) of the fit, and ‖v‖ of the corrected one.
func (k *periodic) norm(candidate int, corrected bool) float64 {
	if k.norms == nil || k.norms[candidate][0] == 0 {
		k.findNorms(candidate)
	}
	if corrected {
		return k.norms[candidate][1]
	}
	return k.norms[candidate][0]
}

func (k *periodic) findNorms(candidate int) {
	if k.norms == nil {
		k.norms = make([][2]float64, len(k.widths))
	}
	squares := 0.0
	for _, v := range k.wrapped(candidate, true) {
		squares += float64(v * v)
	}
	k.norms[candidate] = [2]float64{math.Sqrt(0.6 / (float64(len(k.x)) * k.widths[candidate])), math.Sqrt(squares)}
}

func (k *periodic) probe(p *Probe, candidate int, at []float64) error {
	n, width := len(k.x), k.widths[candidate]
	for r := len(k.knots); r < 3*n; r++ {
		k.knots = append(k.knots, float64(r-n)/float64(n))
	}
	for j, u := range at {
		// A design point is read at its place on the lattice, however x was rounded.
		if r := int(math.Round(u * float64(n))); r >= 0 && r < n && u == k.u[r] {
			at[j] = k.knots[n+r]
		}
		if j > 0 {
			at[j] = max(at[j], at[j-1])
		}
	}
	pilot := pilotWidth(width)
	w, correction := k.kernels(width, pilot)
	p.fit.reset(0, k.knots, 3)
	slide(&p.fit.sums, at, width, &w, 3)
	if p.Corrected {
		p.correction.Reset(k.knots, 5)
		slide(&p.correction, at, pilot, &correction, 5)
	}
	for which, norms := range p.Norms {
		for j := range norms {
			norms[j] = k.norm(candidate, which == 1)
		}
	}
	return nil
}

// slide centres one kernel, a polynomial in the distance, on each point.
func slide(sums *window.Sums, at []float64, width float64, kernel *window.Polynomial, terms int) {
	for _, t := range at {
		sums.Add(t-width, t+width)
	}
	for j, anchor := range sums.Anchors {
		p := *kernel
		p.Substitute(anchor-at[j], 1, terms)
		sums.Set(j, &p)
	}
}

// choose is by generalised cross-validation. Every observation has the same weight in
// its own fit, so leaving one out gives the same criterion.
func (k *periodic) choose(place *vec.Row, _ vec.Mask) { k.transforms().choose(place) }

func (k *periodic) transforms() *lattice {
	if k.lattice == nil {
		k.lattice = newLattice(k)
	}
	return k.lattice
}
