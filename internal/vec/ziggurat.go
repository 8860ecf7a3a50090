package vec

import "math"

// This kernel looks up a table, which the translator cannot, so gen/ziggurat
// writes its assembly. It uses plain loads, since gathers are slow on many
// processors, and so one version serves AVX2 and AVX-512.
//
//go:generate go run -C gen ./ziggurat -out ../ziggurat_gen_amd64.s

// Layers is the number of layers of a ziggurat.
const Layers = 1024

// Edges holds the widths of a ziggurat's layers, from the bottom up, and then 0.
type Edges [Layers + 1]float64

// spanOf gives the exponent that puts 52 random bits in [1, 2) or [2, 4), and
// what to take away to leave them in [0, 1) or, if signed, [−1, 1).
func spanOf(signed bool) (exponent uint64, start float64) {
	if signed {
		return 0x400 << 52, 3
	}
	return bitsOfOne, 1
}

// ZigguratPoint returns the layer that a word's low bits choose, and the point
// along it that its high bits choose.
func ZigguratPoint(word uint64, edges *Edges, signed bool) (layer int, x float64) {
	exponent, start := spanOf(signed)
	layer = int(word % Layers)
	return layer, float64((math.Float64frombits(word>>12|exponent) - start) * edges[layer])
}

// Ziggurat sets dst[i] to the ZigguratPoint of words[i], and outside[i] to the
// lanes whose point is not under the layer above.
func Ziggurat(dst Block, outside []Mask, words []Words, edges *Edges, signed bool) {
	need(len(dst), len(outside), len(words))
	exponent, start := spanOf(signed)
	if level == Off {
		zigguratGo(dst, outside, words, edges, exponent, start)
	} else {
		zigguratAVX2(dst, outside, words, edges, exponent, start)
	}
}

func zigguratGo(dst Block, outside []Mask, words []Words, edges *Edges, exponent uint64, start float64) {
	for i := range dst {
		row, lanes := &dst[i], Mask(0)
		for l, word := range &words[i] {
			layer := word % Layers
			x := (math.Float64frombits(word>>12|exponent) - start) * edges[layer]
			if row[l] = x; math.Abs(x) >= edges[layer+1] {
				lanes |= 1 << l
			}
		}
		outside[i] = lanes
	}
}
