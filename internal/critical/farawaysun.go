package critical

import "math"

// FarawaySun is equation (2) of Faraway and Sun (1995): [Tube] plus
//
//	(κ/π)·c·(δ + γc/√ν)·√(2/ν)·Γ((ν+1)/2)/Γ(ν/2)·(1+c²/ν)^(−(ν+1)/2),
//
// which pays for estimating the weights. One side has half of the sum.
func FarawaySun(s *Shape, c float64) float64 {
	h := 1 / s.DF
	mills, mean := millsRatio(c, h)
	root := math.Sqrt(1 + c*c*h)
	bias := c * (s.Delta + s.Gamma*math.Sqrt(h)*c)
	return s.share() * planeTail(c, h) * (s.pieces()*mills*root + s.Length/math.Pi*(1+mean*bias/root))
}

// FarawaySunRoot is the [Root] of [FarawaySun] to eight digits, or NaN if there
// is none. It is quickest from a near start, such as the root of [Tube].
func FarawaySunRoot(s *Shape, alpha, start float64) float64 {
	h := 1 / s.DF
	ends, length, gamma := s.pieces(), s.Length/math.Pi, s.Gamma*math.Sqrt(h)
	scale := s.share() / alpha

	// Halley's method on log(tail/α). With φ = (1+c²/ν)^(−(ν+1)/2), whose
	// derivative is −decay·φ, the tail is φ·value, and its first two derivatives
	// are φ·first and φ·second.
	c := start
	for range 6 {
		if usable := c > 0 && c < 1e100; !usable {
			break
		}
		mills, mean := millsRatio(c, h)
		stretch := 1 + c*c*h
		root, shrink := math.Sqrt(stretch), 1/stretch
		decay, decaySlope := (1+h)*c*shrink, (1+h)*(2-stretch)*shrink*shrink
		bias, biasSlope := c*(s.Delta+gamma*c), s.Delta+2*gamma*c

		value := ends*mills*stretch + length*(root+mean*bias)
		first := length*(mean*(biasSlope-decay*bias)-c*root*shrink) - ends*mean*sqrt2OverPi
		second := length*(mean*(2*gamma-decay*biasSlope-decaySlope*bias)-root*shrink*shrink) - decay*first

		excess := math.Log(scale*value*root*shrink) - planeExponent(c, h)
		denominator := 2*first*first - excess*(second*value-first*first)
		if first >= 0 || denominator <= 0 {
			break
		}
		step := 2 * excess * first * value / denominator
		c -= step
		if math.Abs(step) < 2e-3*c { // the error left is of the order of the step cubed
			return c
		}
	}
	return solve(func(c float64) float64 { return FarawaySun(s, c) }, h, alpha)
}
