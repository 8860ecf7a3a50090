package estimators

import (
	"errors"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/internal/window"
)

// localPolynomial fits a polynomial by least squares about each point t, with the
// weights wᵢ·(1 − ((xᵢ − t)/h)²), and takes its value at t. The weight of yᵢ in
// that value is wᵢ times a polynomial in xᵢ, which localSystem finds.
type localPolynomial struct {
	*Smoother
	criteria criteria
	// squares holds each candidate's Σ wᵢrᵢ², and freedom its ν or 0.
	squares vec.Block
	freedom []float64

	system                   localSystem
	sums                     window.Sums
	moments, second, squared []float64
	edges, nodes             []float64
}

const (
	localCandidates = 50
	// A point this close to the edge of a window has too little weight to count.
	neighbourMargin = 1.001
	// The least candidate leaves room for points just beyond the design.
	leastCandidateMargin = 1.05
)

var errLocalSingular = errors.New("the local fit is singular: the points in a window are nearly tied; use a larger bandwidth or a lower degree")

func (k *localPolynomial) lay() error {
	d := k.spec.Degree
	if d < 0 || d > maxLocalDegree {
		return smoothingError("fit", "the degree of a local fit is %d; it must be from 0 to %d", d, maxLocalDegree)
	}
	k.mapDesign(k.x[0], k.x[len(k.x)-1]-k.x[0])
	if len(k.distinct) < d+2 {
		return smoothingError("fit", "local(%d) needs at least %d different values of x, and there are %d; use a lower degree", d, d+2, len(k.distinct))
	}
	least := leastCandidateMargin * k.farthest(0, 1, d+2)
	k.setWidths(least, max(1, 2*least), localCandidates)
	k.criteria.forget()
	k.freedom = resized(k.freedom, len(k.widths))
	clear(k.freedom)
	if k.spec.Bandwidth == 0 {
		return nil
	}
	needed, spare := 0.0, len(k.distinct) < len(k.u)
	for _, u := range k.distinct {
		needed = max(needed, k.distance(u, d+1))
		spare = spare || k.widths[0] > neighbourMargin*k.distance(u, d+2)
	}
	if k.widths[0] <= neighbourMargin*needed || !spare {
		return smoothingError("bandwidth", "the bandwidth %g leaves local(%d) too few neighbours; use at least %.3g, or gcv", k.spec.Bandwidth, d, least*k.length)
	}
	return nil
}

// distance is that from t to the count-th nearest distinct point.
func (k *localPolynomial) distance(t float64, count int) float64 {
	next, _ := slices.BinarySearch(k.distinct, t)
	least := math.Inf(1)
	for i := max(next-count, 0); i <= next && i+count <= len(k.distinct); i++ {
		least = min(least, max(t-k.distinct[i], k.distinct[i+count-1]-t))
	}
	return least
}

// farthest is the greatest distance over t in [from, to]. Inside, it peaks
// midway between points that are count apart.
func (k *localPolynomial) farthest(from, to float64, count int) float64 {
	most := max(k.distance(from, count), k.distance(to, count))
	next, _ := slices.BinarySearch(k.distinct, from)
	for i := max(next-count, 0); i+count < len(k.distinct) && k.distinct[i] < to; i++ {
		if left, right := k.distinct[i], k.distinct[i+count]; left+right > 2*from && left+right < 2*to {
			most = max(most, (right-left)/2)
		}
	}
	return most
}

func (k *localPolynomial) reaches(width, from, to float64) error {
	if needed := k.farthest(from, to, k.spec.Degree+1); width <= neighbourMargin*needed {
		return smoothingError("bandwidth", "the bandwidth %.6g leaves local(%d) too few neighbours in part of the region; use at least %.3g, or a region nearer the design",
			width*k.length, k.spec.Degree, 1.01*needed*k.length)
	}
	return nil
}

func (k *localPolynomial) derive(r *responses) {
	r.terms = resized(r.terms, len(r.centred))
	vec.Reweight(r.terms, r.centred, k.weights)
}

func (k *localPolynomial) terms() int { return k.spec.Degree + 3 }

// solveEach lays a window about each point and hands over its solved system.
func (k *localPolynomial) solveEach(sums *window.Sums, at []float64, width float64, use func(j int, system *localSystem)) error {
	for _, t := range at {
		sums.Add(t-width, t+width)
	}
	count, solved := 2*k.terms()-1, 0
	k.moments = sums.Moments(k.moments, k.weights, count)
	system := &k.system
	system.size, system.width = k.spec.Degree+1, width
	for j, anchor := range sums.Anchors {
		system.t, system.moments = at[j]-anchor, k.moments[j*count:(j+1)*count]
		if !system.solve() {
			break
		}
		sums.Set(j, &system.row)
		use(j, system)
		solved++
	}
	if solved < len(at) {
		return errLocalSingular
	}
	return nil
}

func (k *localPolynomial) probe(p *Probe, candidate int, at []float64) error {
	p.fit.reset(0, k.u, k.terms())
	return k.solveEach(&p.fit.sums, at, k.widths[candidate], func(j int, system *localSystem) {
		p.Norms[0][j] = math.Sqrt(system.inner(&system.row, &system.row, system.moments))
	})
}

func (k *localPolynomial) choose(place *vec.Row, lanes vec.Mask) {
	k.scores, k.squares = resized(k.scores, len(k.widths)), resized(k.squares, len(k.widths))
	for candidate, width := range k.widths {
		k.evaluate(&k.scores[candidate], k.criteria.of(candidate, width, k.criterion), lanes)
		vec.WeightedSquares(&k.squares[candidate], k.scratch, k.weights)
	}
	vec.FirstLeast(place, k.scores, math.Inf(1), tieMargin)
}

// criterion maps the responses to fit − y at each observation. Leaving one out
// divides its residual by 1 − its leverage.
func (k *localPolynomial) criterion(c *criterion, width float64) {
	m, trace := &c.residuals, 0.0
	m.reset(1, k.u, k.terms())
	c.weights = append(c.weights[:0], k.weights...)
	err := k.solveEach(&m.sums, k.u, width, func(i int, system *localSystem) {
		m.tap(i, -1)
		leverage := float64(k.weights[i] * system.row.At(system.t, k.terms()))
		if trace += leverage; k.spec.LeaveOneOut {
			c.weights[i] /= (1 - leverage) * (1 - leverage)
		}
	})
	if c.usable = err == nil; c.usable && k.spec.Bandwidth == 0 && !k.spec.LeaveOneOut {
		c.generalise(trace)
	}
}

func (k *localPolynomial) variance(candidate, lane int) float64 {
	return k.squares[candidate][lane] / k.DF(candidate)
}

// DF returns the degrees of freedom of Sigma with this candidate: for a local fit
// tr((I − L)(I − L)ᵀ), L being its hat matrix. The kernel bands are asymptotic, so
// for them it is infinite.
func (s *Smoother) DF(candidate int) float64 {
	k, ok := s.kind.(*localPolynomial)
	if !ok {
		return math.Inf(1)
	}
	if k.freedom[candidate] == 0 {
		k.freedom[candidate] = k.residualTrace(k.widths[candidate])
	}
	return k.freedom[candidate]
}

func (k *localPolynomial) residualTrace(width float64) float64 {
	k.squared = k.squared[:0]
	for _, w := range k.weights {
		k.squared = append(k.squared, w*w)
	}
	k.sums.Reset(k.u, k.terms())
	sum, count := 0.0, 2*k.terms()-1
	err := k.solveEach(&k.sums, k.u, width, func(i int, system *localSystem) {
		if i == 0 {
			k.second = k.sums.Moments(k.second, k.squared, count)
		}
		sum += 1 - float64(2*k.weights[i]*system.row.At(system.t, k.terms())) + system.inner(&system.row, &system.row, k.second[i*count:])
	})
	if err != nil {
		return math.NaN()
	}
	return sum
}

// PathLength returns κ, the length of the path that a local fit's standardised
// weights, scaled to unit length, trace over [from, to] (Sun and Loader, 1994).
//
// The speed is exact, and is integrated by the three-point Gauss rule between
// its jumps, where a point enters or leaves the window. Where a window holds so
// many points that the jumps are slight, short equal steps serve.
func (s *Smoother) PathLength(candidate int, from, to float64) (float64, error) {
	const steps, crowded, batch = 16, 1024, 2048
	k, ok := s.kind.(*localPolynomial)
	if !ok {
		return 0, smoothingError("fit", "only a local fit has a path length")
	}
	width := s.widths[candidate]
	k.edges = append(k.edges[:0], from, to)
	if width*float64(len(s.distinct)) < crowded {
		k.edges = subdivide(s.appendKinks(k.edges, width, from, to), 0, min(width, 1)*s.length/steps)
	} else {
		k.edges = subdivide(k.edges, 0, min(width, 1)*s.length/crowded)
	}
	length := 0.0
	for first := 0; first < len(k.edges)-1; first += batch {
		edges := k.edges[first:min(first+batch+1, len(k.edges))]
		k.nodes = k.nodes[:0]
		for i := range edges[1:] {
			left, right := s.toUnit(edges[i]), s.toUnit(edges[i+1])
			middle, offset := (left+right)/2, float64((right-left)*math.Sqrt(0.15))
			k.nodes = append(k.nodes, middle-offset, middle, middle+offset)
		}
		k.sums.Reset(k.u, k.terms())
		err := k.solveEach(&k.sums, k.nodes, width, func(j int, system *localSystem) {
			share := [3]float64{5.0 / 18, 8.0 / 18, 5.0 / 18}[j%3]
			length += float64(share * (edges[j/3+1] - edges[j/3]) / s.length * system.speed())
		})
		if err != nil {
			return 0, err
		}
	}
	return length, nil
}
