package critical

import "math"

// Sphere is the exact level of a band with three coefficients: the mean over
// unit vectors v of P(3·F(3, ν) > c²/cos² θ), θ being the angle from v to the
// nearest point of the path (Uusipaikka's lemma, in Naiman, 1986).
//
// For finitely many points the law of θ follows exactly from their Voronoi
// cells. A curve is sampled ever more finely, and since the error falls as the
// square of the spacing, it is extrapolated away. Constants are right to six
// digits. A Sphere belongs to one goroutine.
type Sphere struct {
	weights angleWeights
	outline outline
	diagram diagram
}

// NewSphere returns the Sphere of a path; see [Sphere.Reset].
func NewSphere(path func(piece int, u float64) [3]float64, pieces int, oneSided bool) *Sphere {
	s := new(Sphere)
	s.Reset(path, pieces, oneSided)
	return s
}

// Reset gives the Sphere another path, reusing its memory; the zero Sphere may
// be reset. Each piece runs over u in [0, 1], at any speed, and may be a single
// point. Only the direction of a vector matters, and zero vectors are passed
// over. If the path is not finite, or is hundreds of radians long, Tail is NaN.
func (s *Sphere) Reset(path func(piece int, u float64) [3]float64, pieces int, oneSided bool) {
	const (
		agreement = 2e-5 // of successive extrapolations; the later is about ten times closer
		maxSites  = 1 << 13
	)
	if !s.outline.trace(path, pieces) {
		s.weights = angleWeights{{math.NaN()}}
		return
	}
	sample := func(steps int) angleWeights {
		s.diagram.sites = s.outline.sample(s.diagram.sites[:0], steps)
		return s.diagram.measure(oneSided)
	}
	coarse := sample(1)
	s.weights = coarse
	arcs := len(s.outline.arcs)
	probe, last := Shape{DF: 30}, math.NaN()
	for steps := 2; arcs > 0 && (steps <= 4 || steps*arcs <= maxSites); steps *= 2 {
		fine := sample(steps)
		for bin := range fine {
			for j, w := range fine[bin] {
				s.weights[bin][j] = (4*w - coarse[bin][j]) / 3
			}
		}
		level := s.Tail(&probe, 3)
		if math.Abs(level-last) <= agreement*level {
			return
		}
		coarse, last = fine, level
	}
}

// Tail is the Sphere's [Tail]. It reads only the shape's DF.
func (s *Sphere) Tail(shape *Shape, c float64) float64 {
	h := 1 / shape.DF
	var sum float64
	for bin := range s.weights {
		for j, w := range s.weights[bin] {
			if w != 0 {
				z := (float64(bin) + gauss.nodes[j]) / angleBins
				sum += w * radiusTail(3, c*(1+z*z)/(1-z*z), h)
			}
		}
	}
	return sum
}

// An angle θ up to π/2 is held as z = tan(θ/2), and [0, 1] is cut into bins.
const angleBins = 32

// angleWeights is a quadrature rule for the law of θ, on the Gauss nodes of each bin.
type angleWeights [angleBins][order]float64

// sectors gathers thin sectors of the sphere, each reaching from a site out to
// some angle: sectors[bin][p] is the sum of opening × (u − ½)^p over those that
// end at the place u within the bin.
type sectors [angleBins][order + 1]float64

func (s *sectors) add(z, opening float64) {
	bin := min(int(z*angleBins), angleBins-1)
	u := z*angleBins - float64(bin) - 0.5
	for p := range s[bin] {
		s[bin][p] += opening
		opening *= u
	}
}

// weights integrates each node's Lagrange polynomial over the sectors, and
// multiplies by scale.
func (s *sectors) weights(scale float64) (w angleWeights) {
	var beyond float64 // the opening of the sectors that cross the whole bin
	for bin := angleBins - 1; bin >= 0; bin-- {
		for j, node := range gauss.nodes {
			sum, start := beyond*gauss.weights[j], -0.5
			for p, a := range gauss.lagrange[j] {
				sum += a * (s[bin][p+1] - start*s[bin][0]) / float64(p+1)
				start *= -0.5
			}
			z := (float64(bin) + node) / angleBins
			w[bin][j] = scale * sum / angleBins * 4 * z / ((1 + z*z) * (1 + z*z)) // sin θ dθ
		}
		beyond += s[bin][0]
	}
	return w
}
