// Package critical computes the constant c of a normal-theory band
// fit ± c·s·u(x).
//
// Each method is a [Tail]: the level α at which a given c is the constant. A
// band covers exactly when its tail at the observed supremum is at least α, so
// only a width needs the inverse, which [Root] finds and [Table] remembers.
//
// Throughout, ν is the degrees of freedom of s, κ the length of the path that
// the fit's unit weight vector traces over the region, and
// G(c) = (1 + c²/ν)^(−ν/2).
package critical

import "math"

// Shape is all that a constant depends on but the level. Each tail reads only
// the fields that its formula names.
type Shape struct {
	K        int     // number of coefficients
	Pieces   int     // E, the separate pieces and points of the region, or Bonferroni's m; 0 means 1
	Length   float64 // κ, or the boundary length Z of a surface
	DF       float64 // ν > 0; it may be fractional or +Inf
	OneSided bool

	Delta, Gamma float64    // Faraway and Sun's δ and γ
	Area         float64    // A, the area of a surface
	Ends         [2]float64 // √(1+t²) at the two ends of a band of constant width
}

// Tail returns the level at which c ≥ 0 is the constant. Tails that are upper
// bounds exceed 1 for small c. No tail allocates, but a Shape that is passed to
// a Tail value escapes to the heap, so a loop should reuse one.
type Tail func(s *Shape, c float64) float64

func (s *Shape) pieces() float64 { return float64(max(s.Pieces, 1)) }

// share is the part of a two-sided bound that the band's sides spend.
func (s *Shape) share() float64 {
	if s.OneSided {
		return 0.5
	}
	return 1
}

// Pointwise is P(|t| > c), or half of it for one side.
func Pointwise(s *Shape, c float64) float64 {
	return s.share() * studentTail(c, 1/s.DF)
}

// Bonferroni is Pieces times [Pointwise].
func Bonferroni(s *Shape, c float64) float64 {
	return s.pieces() * Pointwise(s, c)
}

// Scheffe is P(K·F(K, ν) > c²) (Scheffé, 1953). It guards every direction, and
// so both sides, whatever OneSided says.
func Scheffe(s *Shape, c float64) float64 {
	return radiusTail(s.K, c, 1/s.DF)
}

// Tube is (κ/π)·G(c) + E·P(|t| > c), or half of it for one side (Sun and
// Loader, 1994).
func Tube(s *Shape, c float64) float64 {
	h := 1 / s.DF
	mills, _ := millsRatio(c, h)
	return s.share() * planeTail(c, h) * (s.Length/math.Pi + s.pieces()*mills*math.Sqrt(1+c*c*h))
}

// TubeSurface is the tube formula for two predictors,
//
//	A·π^(−3/2)·Γ((ν+1)/2)/Γ(ν/2)·(c/√ν)·(1+c²/ν)^(−(ν+1)/2) + (Z/2π)·G(c) + E·P(|t| > c),
//
// or half of it for one side (Sun and Loader, 1994).
func TubeSurface(s *Shape, c float64) float64 {
	h := 1 / s.DF
	mills, mean := millsRatio(c, h)
	root := math.Sqrt(1 + c*c*h)
	inside := s.Area / (math.Pi * math.SqrtPi * math.Sqrt2) * mean * c / root
	return s.share() * planeTail(c, h) * (inside + s.Length/(2*math.Pi) + s.pieces()*mills*root)
}

// ExactLine is the exact level of the hyperbolic band for a line on one
// interval: that of Wynn and Bloomfield (1971), or for one side that of Bohrer
// and Francis (1972).
func ExactLine(s *Shape, c float64) float64 {
	h, length := 1/s.DF, min(s.Length, math.Pi)
	if s.OneSided {
		return (length/math.Pi*planeTail(c, h) + studentTail(c, h)) / 2
	}
	return (length*planeTail(c, h) + 2*wedge(c, h, 0, (math.Pi-length)/2)) / math.Pi
}

// ExactConstantWidth is the exact level of the band fit ± c·s/√Σw for a line
// on one interval (Gafarian, 1964). That band can fail first only at an end, so
// this is the chance that either of two t variables with correlation cos κ
// passes its limit.
func ExactConstantWidth(s *Shape, c float64) float64 {
	h := 1 / s.DF
	sin, cos := math.Sincos(s.Length)
	var sum float64
	for end, f := range s.Ends {
		ratio := f / s.Ends[1-end]
		to := math.Pi / 2
		if !s.OneSided {
			to = math.Atan2(ratio+cos, sin)
		}
		sum += wedge(c/f, h, math.Atan2(cos-ratio, sin), to)
	}
	return s.share() * sum / math.Pi
}

// wedge is the integral of G(c/cos θ) over θ: 2π times the chance that a
// spherical t vector in the plane lies between the two angles and beyond the
// line at distance c.
func wedge(c, h, from, to float64) float64 {
	return integrate(func(theta float64) float64 { return planeTail(c/math.Cos(theta), h) }, from, to)
}
