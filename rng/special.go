package rng

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// These functions give the same bits on every processor, as those of package
// math do not.

func exp(x float64) float64   { return vec.ExpPlus(x, 0) }
func expm1(x float64) float64 { return vec.ExpPlus(x, -1) }
func log(x float64) float64   { return vec.LogOf(x) }

// logGamma is log Γ(x) for x > 0, by Stirling's series after a shift to x ≥ 16.
func logGamma(x float64) float64 {
	product := 1.0
	for ; x < 16; x++ {
		product *= x
	}
	var series float64
	for _, a := range [...]float64{1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12} {
		series = series/(x*x) + a
	}
	return float64((x-0.5)*log(x)) - x + series/x + log(math.Sqrt2*math.SqrtPi/product)
}
