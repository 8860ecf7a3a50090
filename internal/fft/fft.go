// Package fft transforms sixteen real sequences at once, one to a lane. No lane
// shares arithmetic with another, so none changes another's rounding.
package fft

import "github.com/bandsim/bandsim/internal/vec"

// Plan transforms sequences of one size, for one goroutine at a time. A spectrum
// has two rows to a bin: the real and imaginary parts of one frequency. Its bins
// hold each frequency or its negative, in an order that is the plan's own.
type Plan interface {
	// Bins is the number of bins in a spectrum.
	Bins() int
	// Forward sets spectrum to Σ (y[j] − level)·exp(−2πi·jk/size), the sequence being
	// padded with zeros.
	Forward(spectrum, y vec.Block, level *vec.Row)
	// Filter sets dst to size times the sequence whose spectrum is
	// gain·(spectrum − less). gain has one real row for each bin, and less is one
	// spectrum for all the lanes.
	Filter(dst, spectrum, gain vec.Block, less []float64)
	// Autocovariance sets dst[k] to size·Σ y[j]·y[j+k], the index wrapping at size,
	// from the spectrum of y.
	Autocovariance(dst, spectrum vec.Block)
}

// Fits reports whether there is a plan of this size.
func Fits(size int) bool { return halves(size) || splitRadix(size) > 0 }

// Next returns the least even size from this one on that needs only the quick radices.
func Next(size int) int {
	for size < 2 || size%2 != 0 || cofactor(size) > 1 {
		size++
	}
	return size
}

// NewPlan returns the plan for a size that [Fits].
func NewPlan(size int) Plan {
	if halves(size) {
		return newHalved(size)
	}
	return newSplit(size)
}
