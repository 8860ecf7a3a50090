package fft

import "github.com/bandsim/bandsim/internal/vec"

// halved reads a real sequence of even length as a complex one of half the length,
// which a block of rows already is. Its bins are the frequencies 0 to size/2.
type halved struct {
	size   int
	passes complexPlan
	// rowOf[i] is the row where element i of a sequence enters the passes.
	rowOf []int32
	// turns holds the cosine and sine of 2πk/size, for k up to size/4.
	turns []float64
}

func halves(size int) bool { return size >= 2 && size%2 == 0 && cofactor(size/2) <= largestRadix }

func newHalved(size int) *halved {
	p := &halved{size: size, passes: newComplexPlan(size / 2)}
	for i := range p.Bins() {
		row := int32(p.passes.rowOf(i))
		p.rowOf = append(p.rowOf, row, row+1)
	}
	for k := range size/4 + 1 {
		p.turns = appendTurn(p.turns, k, size)
	}
	return p
}

func (p *halved) Bins() int { return p.size/2 + 1 }

func (p *halved) Forward(spectrum, y vec.Block, level *vec.Row) {
	if len(y) < p.size {
		clear(spectrum)
	}
	vec.Scatter(spectrum, y, p.rowOf, level)
	p.passes.transform(spectrum[:p.size])
	copy(spectrum[p.size:], spectrum[:2])
	vec.Untangle(spectrum, p.turns, p.size)
}

func (p *halved) Filter(dst, spectrum, gain vec.Block, less []float64) {
	vec.TangleProduct(dst[:p.size], spectrum[:p.size+2], gain[:p.size/2+1], less[:p.size+2], p.turns, p.rowOf)
	p.passes.transform(dst[:p.size])
}

func (p *halved) Autocovariance(dst, spectrum vec.Block) {
	vec.TanglePower(dst[:p.size], spectrum[:p.size+2], p.turns, p.rowOf)
	p.passes.transform(dst[:p.size])
}
