package estimators

import (
	"math"

	"github.com/bandsim/bandsim/internal/window"
)

// localSystem is the normal equations of a local polynomial at one point, in
// powers of the distance d from its window's anchor. With
//
//	K(d) = 1 − ((d − t)/h)²,  S[j][k] = Σ wᵢK(dᵢ)dᵢ^(j+k),  Sβ = (1, t, t², ...),
//
// the fit gives yᵢ the weight wᵢ·K(dᵢ)·β(dᵢ).
type localSystem struct {
	size     int
	t, width float64
	moments  []float64 // Σ wᵢdᵢᵏ over the window

	kernel [3]float64
	// factor holds L below its diagonal and D on it, where S = LDLᵀ.
	factor    [maxLocalDegree + 1][maxLocalDegree + 1]float64
	beta, row window.Polynomial
}

// solve finds row = K·β, and reports false if S is singular.
func (s *localSystem) solve() bool {
	const leastPivot = 1e-11 // as a share of its diagonal element
	inverse := 1 / (s.width * s.width)
	s.kernel = [3]float64{1 - float64(s.t*s.t*inverse), 2 * s.t * inverse, -inverse}
	for j := range s.size {
		for k := range j + 1 {
			element := s.weighted(&s.kernel, j+k)
			rest := element
			for i := range k {
				rest -= float64(s.factor[j][i] * s.factor[k][i] * s.factor[i][i])
			}
			if k < j {
				rest /= s.factor[k][k]
			} else if !(rest > leastPivot*element) || !(element > 0) {
				return false
			}
			s.factor[j][k] = rest
		}
	}
	for j, power := 0, 1.0; j < s.size; j, power = j+1, power*s.t {
		s.beta[j] = power
	}
	s.divide(&s.beta)
	s.row = window.Polynomial{}
	s.addProduct(&s.row, &s.kernel, &s.beta)
	return true
}

// weighted is Σ wᵢq(dᵢ)dᵢᵏ for a quadratic q.
func (s *localSystem) weighted(q *[3]float64, k int) float64 {
	return float64(q[0]*s.moments[k]) + float64(q[1]*s.moments[k+1]) + float64(q[2]*s.moments[k+2])
}

// divide turns b into S⁻¹b.
func (s *localSystem) divide(b *window.Polynomial) {
	for j := range s.size {
		for k := range j {
			b[j] -= float64(s.factor[j][k] * b[k])
		}
	}
	for j := s.size - 1; j >= 0; j-- {
		b[j] /= s.factor[j][j]
		for k := j + 1; k < s.size; k++ {
			b[j] -= float64(s.factor[k][j] * b[k])
		}
	}
}

// addProduct adds q·p to dst.
func (s *localSystem) addProduct(dst *window.Polynomial, q *[3]float64, p *window.Polynomial) {
	for j := range s.size {
		for i, coefficient := range q {
			dst[i+j] += float64(coefficient * p[j])
		}
	}
}

// inner is Σ wᵢp(dᵢ)q(dᵢ), for the weights that have these moments.
func (s *localSystem) inner(p, q *window.Polynomial, moments []float64) (sum float64) {
	for j := range s.size + 2 {
		for k := range s.size + 2 {
			sum += float64(p[j] * q[k] * moments[j+k])
		}
	}
	return sum
}

// speed is ‖dT/dt‖ for T = l/‖l‖, lᵢ = √wᵢ·row(dᵢ). The derivative of the row is
// K′β + Kβ′, where Sβ′ = (0, 1, 2t, ...) − S′β.
func (s *localSystem) speed() float64 {
	inverse := 1 / (s.width * s.width)
	slope := [3]float64{-2 * s.t * inverse, 2 * inverse}
	var change, derivative window.Polynomial
	for j, power := 1, 1.0; j < s.size; j, power = j+1, power*s.t {
		change[j] = float64(float64(j) * power)
	}
	for j := range s.size {
		for k := range s.size {
			change[j] -= float64(s.weighted(&slope, j+k) * s.beta[k])
		}
	}
	s.divide(&change)
	s.addProduct(&derivative, &slope, &s.beta)
	s.addProduct(&derivative, &s.kernel, &change)
	square := s.inner(&s.row, &s.row, s.moments)
	along := s.inner(&s.row, &derivative, s.moments) / square
	return math.Sqrt(max(s.inner(&derivative, &derivative, s.moments)/square-float64(along*along), 0))
}
