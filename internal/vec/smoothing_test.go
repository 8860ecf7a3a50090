package vec

import (
	"math/rand/v2"
	"testing"
)

// The packages that use these kernels test what they compute.
func TestTransformsAndSweepsGiveTheSameBits(t *testing.T) {
	const size, step, anchor = 120, 6, 40
	rising := func(from, by int32) (rows []int32) {
		for j := range int32(10) {
			rows = append(rows, from+j*by/2)
		}
		return rows
	}
	rowOf := make([]int32, size+2)
	for i := range rowOf {
		rowOf[i] = int32(i/2*7%(size/2)*2 + i%2)
	}
	for name, kernel := range map[string]func(dst, a, b Block, v []float64){
		"Butterflies2":      func(dst, _, _ Block, v []float64) { Butterflies2(dst[:size], v, step) },
		"Butterflies3":      func(dst, _, _ Block, v []float64) { Butterflies3(dst[:size], v, step) },
		"Butterflies4":      func(dst, _, _ Block, v []float64) { Butterflies4(dst[:size], v, step) },
		"Butterflies5":      func(dst, _, _ Block, v []float64) { Butterflies5(dst[:size], v, step) },
		"ButterfliesOdd":    func(dst, a, _ Block, v []float64) { ButterfliesOdd(dst, a[:14], v) },
		"Untangle":          func(dst, _, _ Block, v []float64) { Untangle(dst, v, size) },
		"TangleProduct":     func(dst, a, b Block, v []float64) { TangleProduct(dst[:size], a, b, v, v[9:], rowOf) },
		"TanglePower":       func(dst, a, _ Block, v []float64) { TanglePower(dst[:size], a, v, rowOf) },
		"ScatterProduct":    func(dst, a, b Block, v []float64) { ScatterProduct(dst, a, b, v, rising(0, 4)) },
		"ScatterPower":      func(dst, a, _ Block, _ []float64) { ScatterPower(dst, a, rising(0, 4)) },
		"Scatter":           func(dst, a, b Block, _ []float64) { Scatter(dst, a[:size], rowOf, &b[0]) },
		"Taps":              func(dst, a, _ Block, v []float64) { Taps(dst[:30], a, rowOf, v, 4) },
		"SweepRight":        func(dst, a, _ Block, v []float64) { SweepRight(dst[:10], a, v, rising(anchor+1, 3), v, anchor, 0) },
		"SweepRight raised": func(dst, a, _ Block, v []float64) { SweepRight(dst[:10], a, v, rising(anchor+4, 1), v, anchor, 1) },
		"SweepLeft":         func(dst, a, _ Block, v []float64) { SweepLeft(dst[:10], a, v, rising(20, 3), v, anchor, 0) },
		"SweepLeft raised":  func(dst, a, _ Block, v []float64) { SweepLeft(dst[:10], a, v, rising(36, 1), v, anchor, 1) },
		"BestParabola": func(dst, a, b Block, v []float64) {
			BestParabola(&dst[0], &dst[1], a, &LagSums{Extra: b[0]}, []int32{0, 8, 8, 40, 48, 96}, v, v[3:], 0.9)
		},
	} {
		t.Run(name, func(t *testing.T) {
			sameBits(t, func() []float64 {
				const rows = size + 2
				random, all := rand.New(rand.NewPCG(3, 4)), NewBlock(4*rows)
				for i := range all.Flat() {
					all.Flat()[i] = random.NormFloat64()
				}
				kernel(all[:rows], all[rows:2*rows], all[2*rows:3*rows], all[3*rows:].Flat())
				return all.Flat()
			})
		})
	}
}
