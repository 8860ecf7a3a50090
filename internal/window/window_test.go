package window

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

// The narrow windows are often empty, and lie where powers about a fixed origin
// would keep no digit.
func TestSumsMatchTheirDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = 1000 + math.Round(300*random.Float64())/300
		}
		slices.Sort(values)
		return values
	}
	for _, width := range []float64{0.002, 0.021, 0.311, 2} {
		for _, terms := range []int{3, 4, 6, MaxTerms} {
			knots, at, z := draw(150), draw(90), vec.NewBlock(150)
			for i := range z.Flat() {
				z.Flat()[i] = random.NormFloat64()
			}
			var kernel Polynomial
			for k := range terms {
				kernel[k] = random.NormFloat64()
			}
			var sums Sums
			sums.Reset(knots, terms)
			for _, centre := range at {
				sums.Add(centre-width, centre+width)
			}
			for j, anchor := range sums.Anchors {
				p := kernel
				p.Substitute((anchor-at[j])/width, 1/width, terms)
				sums.Set(j, &p)
			}
			const lane = 5
			together, alone := vec.NewBlock(len(at)), vec.NewBlock(len(at))
			sums.AddTo(together, z, vec.AllLanes, new(Scratch))
			sums.AddTo(alone, z, 1<<lane, new(Scratch))
			totals := sums.Moments(nil, z.Lane(make([]float64, len(z)), lane), 2)
			for j, centre := range at {
				var want, total float64
				for i, knot := range knots {
					if math.Abs(knot-centre) < width {
						want, total = want+z[i][lane]*kernel.At((knot-centre)/width, terms), total+z[i][lane]
					}
				}
				if !(math.Abs(together[j][lane]-want)+math.Abs(totals[2*j]-total) < 1e-10) {
					t.Fatalf("width %g, %d terms, window %d: got %v and %v, want %v and %v", width, terms, j, together[j][lane], totals[2*j], want, total)
				}
				if alone[j][lane] != together[j][lane] {
					t.Fatalf("a lane gives %v alone and %v with the others", alone[j][lane], together[j][lane])
				}
			}
		}
	}
}
