// Package fft transforms sixteen real sequences at once, one to a lane.
//
// A real sequence of even length is read as a complex one of half the length,
// which a block of rows already is: real part, imaginary part, real part, ...
// That is transformed in place by decimation in time, with radices 2, 3, 4 and
// 5. The reordering that this needs is folded into the step before it. No lane
// shares arithmetic with another, so none changes another's rounding.
package fft

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// Plan transforms sequences of one size. A spectrum has size+2 rows: the real
// and imaginary parts of the frequencies 0 to size/2.
type Plan struct {
	size   int
	passes []pass
	// rowOf[i] is the row where element i of a sequence enters the passes.
	rowOf []int32
	// turns holds the cosine and sine of 2πk/size, for k up to size/4.
	turns []float64
}

// pass joins transforms of length span into ones radix times as long.
type pass struct {
	radix, span int
	twiddles    []float64
}

// Fits reports whether there is a plan of this size.
func Fits(size int) bool { return size >= 2 && size%2 == 0 && radices(size/2) != nil }

// Next returns the least size that fits and is at least this one.
func Next(size int) int {
	for !Fits(size) {
		size++
	}
	return size
}

// radices factorises n, or returns nil.
func radices(n int) []int {
	factors := []int{}
	for _, radix := range []int{5, 4, 3, 2} {
		for ; n%radix == 0; n /= radix {
			factors = append(factors, radix)
		}
	}
	if n > 1 {
		return nil
	}
	return factors
}

// NewPlan returns the plan for a size that [Fits].
func NewPlan(size int) *Plan {
	p := &Plan{size: size, rowOf: make([]int32, size+2)}
	span := 1
	for _, radix := range radices(size / 2) {
		step := pass{radix: radix, span: span}
		for j := range span {
			for q := 1; q < radix; q++ {
				step.twiddles = appendTurn(step.twiddles, -q*j, radix*span)
			}
		}
		p.passes, span = append(p.passes, step), span*radix
	}
	for i := range size/2 + 1 {
		place, rest := 0, i
		for k := len(p.passes) - 1; k >= 0; k-- {
			place += rest % p.passes[k].radix * p.passes[k].span
			rest /= p.passes[k].radix
		}
		p.rowOf[2*i], p.rowOf[2*i+1] = int32(2*place), int32(2*place+1)
	}
	for k := range size/4 + 1 {
		p.turns = appendTurn(p.turns, k, size)
	}
	return p
}

func appendTurn(dst []float64, k, of int) []float64 {
	sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(of))
	return append(dst, cos, sin)
}

// Forward sets spectrum to Σ (y[j] − level)·exp(−2πi·jk/size), the sequence being
// padded with zeros.
func (p *Plan) Forward(spectrum, y vec.Block, level *vec.Row) {
	if len(y) < p.size {
		clear(spectrum)
	}
	vec.Scatter(spectrum, y, p.rowOf, level)
	p.transform(spectrum[:p.size], len(p.passes))
	copy(spectrum[p.size:], spectrum[:2])
	vec.Untangle(spectrum, p.turns, p.size)
}

// Filter sets dst to size times the sequence whose spectrum is
// gain·(spectrum − less). gain has one real row for each frequency, and less is
// one spectrum for all the lanes.
func (p *Plan) Filter(dst, spectrum, gain vec.Block, less []float64) {
	vec.TangleProduct(dst[:p.size], spectrum[:p.size+2], gain[:p.size/2+1], less[:p.size+2], p.turns, p.rowOf)
	p.transform(dst[:p.size], len(p.passes))
}

// Autocovariance sets dst[k] to size·Σ y[j]·y[j+k], the index wrapping at size,
// from the spectrum of y.
func (p *Plan) Autocovariance(dst, spectrum vec.Block) {
	vec.TanglePower(dst[:p.size], spectrum[:p.size+2], p.turns, p.rowOf)
	p.transform(dst[:p.size], len(p.passes))
}

// cachedRows is how many rows stay in the fastest cache from pass to pass.
const cachedRows = 200

// transform runs the first passes over z, finishing one part before it starts
// the next until the parts are small.
func (p *Plan) transform(z vec.Block, passes int) {
	if len(z) <= cachedRows {
		for i := range passes {
			p.passes[i].run(z)
		}
		return
	}
	last := &p.passes[passes-1]
	for from := 0; from < len(z); from += 2 * last.span {
		p.transform(z[from:from+2*last.span], passes-1)
	}
	last.run(z)
}

func (p *pass) run(z vec.Block) {
	switch p.radix {
	case 2:
		vec.Butterflies2(z, p.twiddles, 2*p.span)
	case 3:
		vec.Butterflies3(z, p.twiddles, 2*p.span)
	case 4:
		vec.Butterflies4(z, p.twiddles, 2*p.span)
	default:
		vec.Butterflies5(z, p.twiddles, 2*p.span)
	}
}
