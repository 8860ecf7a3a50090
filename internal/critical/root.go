package critical

import (
	"fmt"
	"math"
)

// Root returns the constant c ≥ 0 at which the tail is alpha, to about eleven
// digits. A one-sided band may have none for alpha above ½.
func Root(tail Tail, s *Shape, alpha float64) (float64, error) {
	if valid := alpha > 0 && alpha < 1; !valid {
		return math.NaN(), fmt.Errorf("alpha is %g; it must lie between 0 and 1", alpha)
	}
	if valid := s.DF > 0; !valid {
		return math.NaN(), fmt.Errorf("there are %g degrees of freedom; a constant needs more than 0", s.DF)
	}
	c := solve(func(c float64) float64 { return tail(s, c) }, 1/s.DF, alpha)
	switch {
	case !math.IsNaN(c):
		return c, nil
	case s.OneSided && alpha > 0.5:
		return c, fmt.Errorf("a one-sided band at alpha %g would lie on the wrong side of the fit; use an alpha of at most 0.5", alpha)
	}
	return c, fmt.Errorf("no finite constant gives alpha %g with %g degrees of freedom", alpha, s.DF)
}

// solve returns the root, or NaN. It runs the secant method, kept within a
// bracket, on log tail against y = −log G(c), which is nearly a line of slope −1
// whatever the degrees of freedom.
func solve(tail func(c float64) float64, h, alpha float64) float64 {
	if alpha >= 0.5 { // every tail starts at ½ or above
		switch start := tail(0); {
		case alpha == 0.5 && math.Abs(start-0.5) < 1e-6 && start < 0.5+1e-13: // ½, but for quadrature
			return 0
		case start < alpha:
			return math.NaN()
		}
	}
	logAlpha := math.Log(alpha)
	low, high := 0.0, math.Inf(1)
	bracketed := false // whether high is known to be past the root, and not just past what a float holds
	y, slope := -logAlpha, -1.0
	var lastY, lastExcess float64
	for i := range 300 {
		excess := math.Log(tail(planeRadius(y, h))) - logAlpha
		if excess > 0 && !math.IsInf(excess, 1) {
			low = y
		} else {
			high, bracketed = y, bracketed || excess <= 0
		}
		if i > 0 {
			slope = (excess - lastExcess) / (y - lastY)
		}
		lastY, lastExcess = y, excess

		step := -excess / slope
		if math.Abs(excess) < 1e-9 && math.Abs(step) <= 1e-10*y {
			return planeRadius(y+step, h)
		}
		if high-low <= 1e-14*low {
			break
		}
		// A secant that has not converged by now is creeping.
		creeping := i > 20 && i%2 == 0
		switch next := y + step; {
		case next > low && next < min(high, 100*y+100) && !creeping:
			y = next
		case math.IsInf(high, 1):
			y = 4*y + 1
		default:
			y = (low + high) / 2
		}
	}
	if !bracketed || high-low > 1e-10*low {
		return math.NaN()
	}
	return planeRadius(low, h)
}
