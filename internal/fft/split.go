package fft

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// split transforms a real sequence of length r·m, for a small odd r. The
// frequencies q, q + r, q + 2r, ... are the transform of the m complex numbers
//
//	u[j] = Σ y[i]·exp(−2πi·iq/size), over i = j, j + m, j + 2m, ...
//
// Those of r − q are their conjugates, so the parts q = 0 to (r−1)/2 are enough.
// The bins are those parts, one after another.
type split struct {
	radix, length int
	passes        complexPlan
	// rowOf[bin] is the row where a bin enters the passes.
	rowOf []int32
	// divide takes y to the parts, and join takes their inverses to y.
	divide, join taps
	scratch      vec.Block
}

// taps makes each row from radix others.
type taps struct {
	rows    []int32
	weights []float64
}

func (t *taps) add(row int, weight float64) {
	t.rows, t.weights = append(t.rows, int32(row)), append(t.weights, weight)
}

// splitRadix returns the r for a size, or 0 if none is quicker than padding. The
// cost grows with r and with the largest radix of the parts.
func splitRadix(size int) int {
	const mostRadices = 24
	for _, radix := range []int{5, 3, 7, 11} {
		if size > radix && size%radix == 0 && radix+cofactor(size/radix) <= mostRadices {
			return radix
		}
	}
	return 0
}

func newSplit(size int) *split {
	r := splitRadix(size)
	m := size / r
	p := &split{radix: r, length: m, passes: newComplexPlan(m)}
	p.scratch = vec.NewBlock(2 * p.Bins())
	turn := func(i, q int) (sin, cos float64) { return math.Sincos(2 * math.Pi * float64(i*q%size) / float64(size)) }

	p.divide = taps{make([]int32, len(p.scratch)*r), make([]float64, len(p.scratch)*r)}
	for bin := range p.Bins() {
		q, j := bin/m, bin%m
		row := 2*m*q + p.passes.rowOf(j)
		p.rowOf = append(p.rowOf, int32(row))
		for i, tap := j, row*r; i < size; i, tap = i+m, tap+1 {
			sin, cos := turn(i, q)
			p.divide.rows[tap], p.divide.weights[tap] = int32(i), cos
			p.divide.rows[tap+r], p.divide.weights[tap+r] = int32(i), -sin
		}
	}
	for i := range size {
		// A forward transform, read backwards, is the inverse.
		row := 2 * ((size - i) % m)
		p.join.add(row, 1)
		for q := 1; q <= r/2; q++ {
			sin, cos := turn(i, q)
			p.join.add(2*m*q+row, 2*cos)
			p.join.add(2*m*q+row+1, -2*sin)
		}
	}
	return p
}

func (p *split) Bins() int { return (p.radix + 1) / 2 * p.length }

func (p *split) Forward(spectrum, y vec.Block, level *vec.Row) {
	clear(p.scratch[len(y):])
	vec.SubtractRow(p.scratch[:len(y)], y, level)
	vec.Taps(spectrum[:len(p.scratch)], p.scratch, p.divide.rows, p.divide.weights, p.radix)
	p.transformParts(spectrum)
}

func (p *split) Filter(dst, spectrum, gain vec.Block, less []float64) {
	vec.ScatterProduct(p.scratch, spectrum, gain, less, p.rowOf)
	p.invert(dst)
}

func (p *split) Autocovariance(dst, spectrum vec.Block) {
	vec.ScatterPower(p.scratch, spectrum, p.rowOf)
	p.invert(dst)
}

func (p *split) invert(dst vec.Block) {
	p.transformParts(p.scratch)
	vec.Taps(dst[:p.radix*p.length], p.scratch, p.join.rows, p.join.weights, p.radix)
}

func (p *split) transformParts(z vec.Block) {
	for from := 0; from < len(p.scratch); from += 2 * p.length {
		p.passes.transform(z[from : from+2*p.length])
	}
}
