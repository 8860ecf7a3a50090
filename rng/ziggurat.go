package rng

import (
	"math"
	"sync"

	"github.com/bandsim/bandsim/internal/vec"
)

// ziggurat samples a falling density by the method of Marsaglia and Tsang
// (2000). The area under it is covered by layers of equal area; layer i is
// edges[i] wide and reaches from heights[i] to heights[i+1], and layer 0 also
// holds the tail beyond edges[1]. A word's low bits choose the layer and its high
// bits a point along it, which is nearly always under the layer above.
type ziggurat struct {
	edges   vec.Edges
	heights [vec.Layers + 1]float64
	bows    [vec.Layers]float64 // how far the density strays from a layer's chord, at most
	density func(x float64) float64
	tail    func(source spare, from float64) float64
}

// For each density, the start of the tail and the area of a layer are those at
// which the top layer ends exactly at height 1.
var (
	normalZiggurat = sync.OnceValue(func() *ziggurat {
		z := &ziggurat{density: func(x float64) float64 { return exp(-x * x / 2) }, tail: normalTail}
		return z.stack(4.0388498461095045227, 0.0012263246463530880729, func(y float64) float64 { return math.Sqrt(-2 * log(y)) })
	})
	exponentialZiggurat = sync.OnceValue(func() *ziggurat {
		z := &ziggurat{density: func(x float64) float64 { return exp(-x) }, tail: exponentialTail}
		return z.stack(9.2561645442655436867, 0.00097967899066202091684, func(y float64) float64 { return -log(y) })
	})
)

func (z *ziggurat) stack(tailStart, area float64, inverse func(y float64) float64) *ziggurat {
	z.edges[1], z.heights[1] = tailStart, z.density(tailStart)
	z.edges[0] = area / z.heights[1]
	for i := 2; i < vec.Layers; i++ {
		z.heights[i] = z.heights[i-1] + area/z.edges[i-1]
		z.edges[i] = inverse(z.heights[i])
	}
	z.heights[vec.Layers] = 1
	for i := 1; i < vec.Layers; i++ {
		// Twice the gap at the middle bounds it for a curve that bends one way; the
		// rest is for the layer with the inflection.
		low, high := z.heights[i], z.heights[i+1]
		middle := (z.density((z.edges[i]+z.edges[i+1])/2) - low) / (high - low)
		z.bows[i] = float64(2*math.Abs(middle-0.5)) + 1e-4
	}
	return z
}

// fill draws from the density, reflected about 0 if signed.
func (z *ziggurat) fill(dst Block, s *Stream, signed bool) {
	for from := 0; from < len(dst); from += chunkRows {
		part := chunk(dst, from)
		words := s.nextWords(len(part))
		var rejected rejections
		vec.Ziggurat(part, rejected[:], words, &z.edges, signed)
		for i, lane := range rejected.all() {
			part[i][lane] = z.finish(words[i][lane], signed)
		}
	}
}

// finish is the whole method for one word.
func (z *ziggurat) finish(word uint64, signed bool) float64 {
	for source := spare(word); ; word = source.word() {
		layer, x := vec.ZigguratPoint(word, &z.edges, signed)
		size := math.Abs(x)
		if size < z.edges[layer+1] {
			return x
		}
		if layer == 0 {
			return math.Copysign(z.tail(source, z.edges[1]), x)
		}
		if z.under(layer, size, source.uniform()) {
			return x
		}
	}
}

// under reports whether the point at x, the fraction u of the way up a layer, is
// under the density. The chord across the layer's end nearly always settles it.
func (z *ziggurat) under(layer int, x, u float64) bool {
	width := z.edges[layer] - z.edges[layer+1]
	if clearance := z.edges[layer] - x - float64(u*width); math.Abs(clearance) > z.bows[layer]*width {
		return clearance > 0
	}
	low, high := z.heights[layer], z.heights[layer+1]
	return low+float64(u*(high-low)) < z.density(x)
}

// normalTail is Marsaglia's (1964) method.
func normalTail(source spare, from float64) float64 {
	for {
		x := -log(source.uniform()) / from
		if -2*log(source.uniform()) > x*x {
			return from + x
		}
	}
}

func exponentialTail(source spare, from float64) float64 { return from - log(source.uniform()) }
