package vec

import (
	"math/rand/v2"
	"testing"
)

func TestWindowKernelsGiveTheSameBits(t *testing.T) {
	const n = 23
	sameBits(t, func() []float64 {
		random, src, dst := rand.New(rand.NewPCG(1, 1)), NewBlock(n), NewBlock(2*n-2)
		for i := range src.Flat() {
			src.Flat()[i] = random.NormFloat64()
		}
		var plan Sweep
		for range 3 * n {
			for range random.IntN(3) {
				plan.Add(random.IntN(n), random.Float64())
			}
			plan.Stop(random.IntN(n), random.Float64(), random.IntN(4) == 0)
		}
		plan.Run(dst[:n], src)
		SquaredBends(dst[n:], src, 0.3)
		return dst.Flat()
	})
}
