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
	for from := 0; from < len(dst); from += chunkRows {
		part := chunk(dst, from)
		normals, thresholds := w.normals[:len(part)], w.thresholds[:len(part)]
		s.Normal(normals)
		s.exponential(thresholds)
		var rejected rejections
		vec.GammaTrial(part, rejected[:], normals, thresholds, c, d)
		for i, lane := range rejected.all() {
			part[i][lane] = finishGamma(normals[i][lane], thresholds[i][lane], c, d)
		}
		if shape < 1 { // Gamma(a) is Gamma(a+1)·U^(1/a)
			s.exponential(thresholds)
			vec.PortableExp(thresholds, -1/shape, 0)
			vec.Mul(part, part, thresholds)
		}
	}
}

// finishGamma is the whole method, given the normal and the exponential of its first trial.
func finishGamma(z, e, c, d float64) float64 {
	source := spare(math.Float64bits(z) ^ bits.RotateLeft64(math.Float64bits(e), 32))
	for {
		x := float64(c * z)
		if root := 1 + x; root > 0 && gammaAccepts(x, e, d) {
			return root * root * root * d
		}
		z, e = normalZiggurat().finish(source.word(), true), exponentialZiggurat().finish(source.word(), false)
	}
}

// gammaAccepts reports whether e > 3d·∫₀ˣ t³/(1+t) dt, trying bounds on both sides first.
func gammaAccepts(x, e, d float64) bool {
	square := float64(x * x)
	switch {
	case vec.GammaMargin(x, e, d) > 0:
		return true
	case e*(1+float64(0.8*x)) < 0.75*d*square*square: // by Jensen's inequality
		return false
	}
	return e > 3*d*(x-float64(square/2)+square*x/3-log(1+x))
}
