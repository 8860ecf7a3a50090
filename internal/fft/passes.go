package fft

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// complexPlan transforms complex sequences in place by decimation in time, with
// the radices 2, 3, 4 and 5 and at most one other. A complex number is two rows,
// the real part first. The reordering that this needs is left to the step before.
type complexPlan []pass

// pass joins transforms of length span into ones radix times as long.
type pass struct {
	radix, span int
	twiddles    []float64
	scratch     vec.Block
}

// largestRadix is where a pass costs as much as doubling the size would.
const largestRadix = 37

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

func newComplexPlan(length int) (passes complexPlan) {
	span := 1
	for _, radix := range radices(length) {
		passes, span = append(passes, newPass(radix, span)), span*radix
	}
	return passes
}

// rowOf returns the row where the real part of element i enters the passes.
func (passes complexPlan) rowOf(i int) int {
	place := 0
	for k := len(passes) - 1; k >= 0; k-- {
		place += i % passes[k].radix * passes[k].span
		i /= passes[k].radix
	}
	return 2 * place
}

func appendTurn(dst []float64, k, of int) []float64 {
	sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(of))
	return append(dst, cos, sin)
}

// cachedRows is how many rows stay in the fastest cache from pass to pass.
const cachedRows = 200

// transform runs the passes over each sequence in z, finishing one part before it
// starts the next until the parts are small.
func (passes complexPlan) transform(z vec.Block) {
	if len(z) <= cachedRows {
		for i := range passes {
			passes[i].run(z)
		}
		return
	}
	last := &passes[len(passes)-1]
	for from := 0; from < len(z); from += 2 * last.span {
		passes[:len(passes)-1].transform(z[from : from+2*last.span])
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
