// Package fft transforms sixteen real sequences at once, one to a lane.
//
// A real sequence of even length is read as a complex one of half the length,
// which a block of rows already is: real part, imaginary part, real part, ...
// That is transformed in place by decimation in time, with radices 2, 3, 4 and
// 5 and at most one other. The reordering that this needs is folded into the step
// before it. No lane shares arithmetic with another, so none changes another's
// rounding.
package fft

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// Plan transforms sequences of one size. A spectrum has size+2 rows: the real
// and imaginary parts of the frequencies 0 to size/2. A plan is for one
// goroutine at a time.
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
	scratch     vec.Block
}

// largestRadix is where a pass costs as much as doubling the size would.
const largestRadix = 37

// Fits reports whether there is a plan of this size.
func Fits(size int) bool { return size >= 2 && size%2 == 0 && cofactor(size/2) <= largestRadix }

// Next returns the least size from this one on that needs only the quick radices.
func Next(size int) int {
	for size < 2 || size%2 != 0 || cofactor(size) > 1 {
		size++
	}
	return size
}

// cofactor returns n without its factors 2, 3 and 5.
func cofactor(n int) int {
	for _, prime := range []int{2, 3, 5} {
		for n%prime == 0 {
			n /= prime
		}
	}
	return n
}

// radices factorises n. The largest radix comes first, where it needs no twiddles.
func radices(n int) (factors []int) {
	for _, radix := range []int{cofactor(n), 5, 4, 3, 2} {
		for ; radix > 1 && n%radix == 0; n /= radix {
			factors = append(factors, radix)
		}
	}
	return factors
}

func newPass(radix, span int) pass {
	p := pass{radix: radix, span: span}
	if radix > 5 {
		p.scratch = vec.NewBlock(2 * radix)
		for j := 1; j <= radix/2; j++ {
			for k := 1; k <= radix/2; k++ {
				p.twiddles = appendTurn(p.twiddles, j*k%radix, radix)
			}
		}
		return p
	}
	for j := range span {
		for q := 1; q < radix; q++ {
			p.twiddles = appendTurn(p.twiddles, -q*j, radix*span)
		}
	}
	return p
}

// NewPlan returns the plan for a size that [Fits].
func NewPlan(size int) *Plan {
	p := &Plan{size: size, rowOf: make([]int32, size+2)}
	span := 1
	for _, radix := range radices(size / 2) {
		p.passes, span = append(p.passes, newPass(radix, span)), span*radix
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
	case 5:
		vec.Butterflies5(z, p.twiddles, 2*p.span)
	default:
		vec.ButterfliesOdd(z, p.scratch, p.twiddles)
	}
}
