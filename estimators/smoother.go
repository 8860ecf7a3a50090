package estimators

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/internal/window"
)

// SmootherKind names a nonparametric fit. Each is linear in the responses once
// its bandwidth is chosen, and uses the Epanechnikov kernel ¾(1 − u²).
type SmootherKind int

// The nonparametric fits.
const (
	// PeriodicKernel wraps around an equally spaced design (Eubank and Speckman, 1993).
	PeriodicKernel SmootherKind = iota
	// GasserMuller integrates the kernel between midpoints, and changes it near the edges.
	GasserMuller
	// LocalPolynomial is weighted least squares in a window about each point.
	LocalPolynomial
)

// Limits on a nonparametric fit.
const (
	maxLocalDegree  = 5
	maxSmootherRows = 1_000_000
	maxPeriodicRows = 200_000
)

// Smoothing describes a nonparametric fit.
type Smoothing struct {
	Kind SmootherKind
	// Degree is that of a local polynomial, from 0 to 5.
	Degree int
	// Bandwidth is the kernel's half-width in units of x, or 0 to choose it from
	// the data: by leaving each observation out if LeaveOneOut is set, else by
	// generalised cross-validation.
	Bandwidth   float64
	LeaveOneOut bool
	// From and To are the domain of a kernel fit. If they are equal it is [0, 1]
	// where that holds the design, else the design's range.
	From, To float64
	// Uncentred makes a periodic kernel smooth y as it is. Its weights do not sum
	// to 1, so by default it takes the mean out and puts it back.
	Uncentred bool
}

// SmoothingError is a reason why a fit cannot be made on a design.
type SmoothingError struct {
	// Cause is "fit", "bandwidth" or "domain".
	Cause   string
	Message string
}

func (e *SmoothingError) Error() string { return e.Message }

func smoothingError(cause, format string, args ...any) error {
	return &SmoothingError{cause, fmt.Sprintf(format, args...)}
}

// Smoother makes one nonparametric fit to sixteen data sets at once. Give it a
// design, fit it to responses, and read the fit through a [Probe].
//
// Its bandwidths are a short list of candidates, so whatever depends only on the
// design and the bandwidth can be kept under the candidate's index.
type Smoother struct {
	// Choice is each lane's candidate, or -1 if no candidate gives a finite fit.
	Choice [vec.Lanes]int
	// Sigma is each lane's estimate of the errors' standard deviation: for a kernel
	// fit the difference-based one of Hall, Kay and Titterington (1990), for a
	// local fit that of its residuals.
	Sigma vec.Row

	spec Smoothing
	kind smootherKind

	// The design in order, and u = (x − origin)/length.
	x, u, weights  []float64
	origin, length float64
	// distinct holds the different values of u, which begin at the observations
	// firsts; firsts ends with n.
	distinct []float64
	firsts   []int32
	// order lists the observations from left to right and rank is its inverse.
	order, rank []int32
	sorted      bool
	// widths are the candidates in units of u, rising.
	widths []float64

	data, curve responses
	scores      vec.Block
	place       vec.Row // Choice as a search leaves it; zeros if there is no search
	scratch     vec.Block
}

// smootherKind is what differs between the fits. Its lengths are in units of u.
type smootherKind interface {
	// lay checks the design, maps it to u and lists the candidates.
	lay() error
	// choose gives each lane's best candidate for the loaded responses, or -1.
	choose(place *vec.Row, lanes vec.Mask)
	// derive fills what a probe reads besides the centred responses.
	derive(r *responses)
	// reaches checks that the fit exists from one point to another.
	reaches(width, from, to float64) error
	probe(p *Probe, candidate int, at []float64) error
}

// NewSmoother returns a smoother that has no design yet.
func NewSmoother(spec Smoothing) *Smoother {
	s := &Smoother{spec: spec}
	switch spec.Kind {
	case PeriodicKernel:
		s.kind = &periodic{Smoother: s}
	case GasserMuller:
		s.kind = &gasserMuller{Smoother: s}
	default:
		s.kind = &localPolynomial{Smoother: s}
	}
	return s
}

// SetDesign checks the fit against finite points x, in any order and with any
// ties, and readies it for them. Only a local polynomial reads the weights; nil
// means equal ones. The error is a [*SmoothingError].
func (s *Smoother) SetDesign(x, weights []float64) error {
	const least = 4
	switch n := len(x); {
	case n < least:
		return smoothingError("fit", "a kernel or local fit needs at least %d observations, and there are %d", least, n)
	case n > maxSmootherRows:
		return smoothingError("fit", "a kernel or local fit takes at most %d observations, and there are %d; use a least-squares fit, or average neighbouring observations", maxSmootherRows, n)
	case !(s.spec.Bandwidth >= 0) || math.IsInf(s.spec.Bandwidth, 0):
		return smoothingError("bandwidth", "the bandwidth is %g; it must be positive and finite", s.spec.Bandwidth)
	}
	s.sortDesign(x, weights)
	if span := s.x[len(x)-1] - s.x[0]; !(span > 0) || math.IsInf(span, 0) {
		return smoothingError("fit", "x runs from %g to %g; a kernel or local fit needs a finite range of positive length", s.x[0], s.x[len(x)-1])
	}
	s.data.derived, s.curve.derived = false, false
	return s.kind.lay()
}

func (s *Smoother) sortDesign(x, weights []float64) {
	n := len(x)
	s.order, s.rank = resized(s.order, n), resized(s.rank, n)
	s.x, s.weights = resized(s.x, n), resized(s.weights, n)
	for i := range s.order {
		s.order[i] = int32(i)
	}
	if s.sorted = slices.IsSorted(x); !s.sorted {
		slices.SortFunc(s.order, func(a, b int32) int { return cmp.Or(cmp.Compare(x[a], x[b]), cmp.Compare(a, b)) })
	}
	for place, i := range s.order {
		s.rank[i], s.x[place], s.weights[place] = int32(place), x[i], 1
		if weights != nil {
			s.weights[place] = weights[i]
		}
	}
}

// mapDesign sets u and finds the ties.
func (s *Smoother) mapDesign(origin, length float64) {
	s.origin, s.length = origin, length
	s.u, s.distinct, s.firsts = s.u[:0], s.distinct[:0], s.firsts[:0]
	for i, x := range s.x {
		u := (x - origin) / length
		if s.u = append(s.u, u); i == 0 || u > s.u[i-1] {
			s.distinct, s.firsts = append(s.distinct, u), append(s.firsts, int32(i))
		}
	}
	s.firsts = append(s.firsts, int32(len(s.x)))
}

// roundingSlack is how far a point may lie outside a domain, as a share of its length.
const roundingSlack = 1e-9

// domain returns the domain of a kernel fit.
func (s *Smoother) domain() (from, to float64, err error) {
	first, last := s.x[0], s.x[len(s.x)-1]
	holds := func(from, to float64) bool {
		slack := float64(roundingSlack * (to - from))
		return first >= from-slack && last <= to+slack
	}
	switch from, to = s.spec.From, s.spec.To; {
	case from == to && holds(0, 1):
		return 0, 1, nil
	case from == to:
		return first, last, nil
	case !holds(from, to):
		return 0, 0, smoothingError("domain", "the design runs from %g to %g, outside the domain [%g, %g]; widen the domain, or leave it out to use the design's range", first, last, from, to)
	}
	return from, to, nil
}

// setWidths lists the given bandwidth alone, or so many log-spaced ones.
func (s *Smoother) setWidths(least, most float64, count int) {
	if s.spec.Bandwidth > 0 {
		s.widths = append(s.widths[:0], s.spec.Bandwidth/s.length)
		return
	}
	s.widths = resized(s.widths, count)
	step := math.Log(most/least) / float64(count-1)
	for j := range s.widths {
		s.widths[j] = least * math.Exp(float64(j)*step)
	}
	s.widths[count-1] = most
}

// Candidates returns the number of candidate bandwidths, which rise with their index.
func (s *Smoother) Candidates() int { return len(s.widths) }

// Bandwidth returns a candidate in units of x, and as a share λ of the domain
// (of the period, for a periodic kernel).
func (s *Smoother) Bandwidth(candidate int) (units, share float64) {
	return s.widths[candidate] * s.length, s.widths[candidate]
}

// Design returns the design's points in order, which must not be changed, and the
// number of different ones.
func (s *Smoother) Design() (points []float64, distinct int) { return s.x, len(s.distinct) }

// Reaches checks that the fit with this candidate exists on [from, to]. The error
// is a [*SmoothingError].
func (s *Smoother) Reaches(candidate int, from, to float64) error {
	return s.kind.reaches(s.widths[candidate], s.toUnit(from), s.toUnit(to))
}

func (s *Smoother) toUnit(x float64) float64   { return (x - s.origin) / s.length }
func (s *Smoother) fromUnit(u float64) float64 { return s.origin + float64(u*s.length) }

// tieMargin gives a tie between candidates to the narrowest. Ties are real: a
// bandwidth below the design's spacing leaves the same fit as its neighbours do.
const tieMargin = 1 - 1e-10

// Fit chooses the bandwidth and estimates σ in the given lanes, for responses in
// the design's given order. It keeps y, which must not change while in use.
func (s *Smoother) Fit(y vec.Block, lanes vec.Mask) {
	roughness := s.load(&s.data, y)
	if len(s.widths) > 1 || s.spec.Kind == LocalPolynomial {
		s.kind.choose(&s.place, lanes)
	}
	local, _ := s.kind.(*localPolynomial)
	for lane := range lanes.Lanes() {
		s.Choice[lane] = int(s.place[lane])
		variance := roughness[lane] / float64(len(y)-2)
		if local != nil && s.Choice[lane] >= 0 {
			variance = local.variance(s.Choice[lane], lane)
		}
		if s.Sigma[lane] = math.Sqrt(variance); variance-variance != 0 {
			s.Choice[lane] = -1
		}
	}
}

// responses holds sixteen response vectors in the forms that probes read.
type responses struct {
	// y is in the design's order from left to right; it may be ordered's memory.
	y, ordered vec.Block
	// level is what is taken out before smoothing: the mean, or zero.
	mean, level vec.Row
	// centred begins with y − level, and terms is what the windows sum. They are
	// filled when they are first read.
	centred, terms vec.Block
	room           window.Scratch
	derived        bool
	transformed    bool // of the periodic kernel's spectrum
}

// load takes new responses, and returns the sum of their squared differences
// .809·y[i] − .5·y[i+1] − .309·y[i+2].
func (s *Smoother) load(r *responses, y vec.Block) (roughness vec.Row) {
	if r.y, r.level = y, (vec.Row{}); !s.sorted {
		r.ordered = resized(r.ordered, len(y))
		vec.Scatter(r.ordered, y, s.rank, &r.level)
		r.y = r.ordered
	}
	vec.MeanAndRoughness(&r.mean, &roughness, r.y, 0.809, 0.309, float64(len(y)))
	if !s.spec.Uncentred {
		r.level = r.mean
	}
	r.derived, r.transformed = false, false
	return roughness
}

// derived returns the responses with centred and terms filled.
func (s *Smoother) derived(r *responses) *responses {
	if !r.derived {
		r.centred = resized(r.centred, len(r.y))
		vec.SubtractRow(r.centred, r.y, &r.level)
		s.kind.derive(r)
		r.derived = true
	}
	return r
}

// SetCurve gives the smoother a curve's values at the design's points, in their
// given order, for [Smoother.SmoothedCurve] and [Smoother.OnLattice].
func (s *Smoother) SetCurve(values []float64) {
	y := s.curve.y
	if !s.sorted || len(y) != len(values) {
		y = vec.NewBlock(len(values))
	}
	vec.Broadcast(y, values)
	s.load(&s.curve, y)
}

// resized returns a slice of length n, in the same memory if that is enough. It
// keeps what the slice held.
func resized[S ~[]E, E any](s S, n int) S {
	if n <= cap(s) {
		return s[:n]
	}
	return append(make(S, 0, max(n, cap(s)+cap(s)/4)), s...)[:n]
}
