package critical

import "math"

// Naiman is the conservative level of Naiman (1986, Theorems 4.1 and 4.2) for K
// coefficients. The share of the unit sphere within the angle θ of the path is
// at most
//
//	μ(θ) = min{(κ/π)·sin^(K−2) θ + E·I(sin² θ; (K−1)/2, ½), 1},
//
// both terms being halved for one side, and the level is the integral of
// P(K·F(K, ν) > c²/cos² θ) against μ.
func Naiman(s *Shape, c float64) float64 {
	if s.K < 2 {
		return Pointwise(s, c)
	}
	h, power := 1/s.DF, float64(s.K-2)
	tube := s.share() * s.Length / math.Pi
	caps := s.share() * s.pieces() / sinePowerIntegral(s.K-2, math.Pi/2)
	measure := func(theta float64) float64 {
		return tube*math.Pow(math.Sin(theta), power) + caps*sinePowerIntegral(s.K-2, theta)
	}
	// The minimum cuts the integral off at the angle where the bound reaches 1.
	from, full := 0.0, math.Pi/2
	if measure(full) > 1 {
		for range 50 {
			if middle := (from + full) / 2; measure(middle) > 1 {
				full = middle
			} else {
				from = middle
			}
		}
	}
	if s.K == 2 {
		return min(tube, 1)*planeTail(c, h) + caps*wedge(c, h, 0, full)
	}
	density := func(theta float64) float64 {
		sin, cos := math.Sincos(theta)
		return radiusTail(s.K, c/cos, h) * math.Pow(sin, power-1) * (tube*power*cos + caps*sin)
	}
	// For a small c the integrand falls off a cliff about c short of π/2, which
	// the quadrature would step over unless led up to it.
	var sum, start float64
	for gap := 0.1; gap > max(c, math.Pi/2-full, 1e-12); gap /= 10 {
		sum += integrate(density, start, math.Pi/2-gap)
		start = math.Pi/2 - gap
	}
	return sum + integrate(density, start, full)
}

// sinePowerIntegral is the integral of sinⁿ from 0 to theta, by the reduction formula.
func sinePowerIntegral(n int, theta float64) float64 {
	sin, cos := math.Sincos(theta)
	integral, edge := theta, sin*cos
	if n%2 == 1 {
		integral, edge = 1-cos, sin*sin*cos
	}
	for j := n%2 + 2; j <= n; j += 2 {
		integral = (float64(j-1)*integral - edge) / float64(j)
		edge *= sin * sin
	}
	return integral
}
