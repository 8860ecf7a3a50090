package rng

import (
	"math"
	"math/bits"

	"github.com/bandsim/bandsim/internal/vec"
)

// Gamma fills dst with gamma numbers of the given shape and scale 1, by the
// method of Marsaglia and Tsang (2000). Twice such a number is χ² on 2·shape
// degrees of freedom. If the shape is not positive and finite they are all NaN.
func (s *Stream) Gamma(dst Block, shape float64) {
	if valid := shape > 0 && shape <= math.MaxFloat64; !valid {
		for i := range dst {
			dst[i].Fill(math.NaN())
		}
		return
	}
	d := shape - 1.0/3
	if shape < 1 {
		d++
	}
	c := 1 / math.Sqrt(9*d)
	w := s.workspace()
	for part := range chunks(dst) {
		normals, thresholds := w.normals[:len(part)], w.thresholds[:len(part)]
		s.Normal(normals)
		s.exponential(thresholds)
		var rejected rejections
		vec.GammaTrial(part, rejected[:], normals, thresholds, c, d)
		for i, lane := range rejected.all() {
			seed := math.Float64bits(normals[i][lane]) ^ bits.RotateLeft64(math.Float64bits(thresholds[i][lane]), 32)
			part[i][lane] = retryGamma(spare(seed), c, d)
		}
		if shape < 1 { // Gamma(a) is Gamma(a+1)·U^(1/a)
			s.exponential(thresholds)
			vec.PortableExp(thresholds, -1/shape, 0)
			vec.Mul(part, part, thresholds)
		}
	}
}

func retryGamma(source spare, c, d float64) float64 {
	for {
		z := normalZiggurat().finish(source.word(), true)
		root := 1 + float64(c*z)
		if root <= 0 {
			continue
		}
		u, square, cube := source.uniform(), float64(z*z), float64(root*root*root)
		if u < 1-float64(0.0331*square*square) || log(u) < float64(square/2)+float64(d*(1-cube+log(cube))) {
			return d * cube
		}
	}
}
