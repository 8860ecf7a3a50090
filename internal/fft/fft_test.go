package fft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

func randomBlock(n int, seed uint64) vec.Block {
	random, b := rand.New(rand.NewPCG(seed, 1)), vec.NewBlock(n)
	for i := range b.Flat() {
		b.Flat()[i] = random.NormFloat64()
	}
	return b
}

// The sizes take in each radix alone and together, each split, and both sides of cachedRows.
var sizes = []int{2, 4, 6, 8, 10, 14, 18, 32, 50, 74, 120, 350, 400, 540, 1024, 9, 15, 49, 121, 95, 308, 375, 729}

const testedLane = 11

func TestForwardIsTheFourierSum(t *testing.T) {
	for _, size := range sizes {
		for _, n := range []int{size, size/2 + 1} {
			plan := NewPlan(size)
			y, spectrum, level := randomBlock(n, 1), randomBlock(2*plan.Bins(), 2), &randomBlock(1, 3)[0]
			plan.Forward(spectrum, y, level)
			for bin := range plan.Bins() {
				k := bin
				if p, ok := plan.(*split); ok {
					k = bin/p.length + bin%p.length*p.radix
				}
				var want complex128
				for j := range y {
					want += cmplx.Rect(y[j][testedLane]-level[testedLane], -2*math.Pi*float64(j*k%size)/float64(size))
				}
				if got := complex(spectrum[2*bin][testedLane], spectrum[2*bin+1][testedLane]); !(cmplx.Abs(got-want) < 1e-11) {
					t.Fatalf("size %d, %d values: frequency %d is %v, want %v", size, n, k, got, want)
				}
			}
		}
	}
}

func TestFilterAndAutocovarianceAreCircularSums(t *testing.T) {
	for _, size := range sizes {
		plan, y, kernel, less := NewPlan(size), randomBlock(size, 1), randomBlock(size, 2), randomBlock(size, 3)
		for r := 1; r < size; r++ {
			kernel[size-r] = kernel[r]
		}
		transform := func(b vec.Block) vec.Block {
			spectrum := vec.NewBlock(2 * plan.Bins())
			plan.Forward(spectrum, b, new(vec.Row))
			return spectrum
		}
		gain, response := vec.NewBlock(plan.Bins()), transform(kernel)
		for k := range gain {
			gain[k] = response[2*k]
		}
		filtered, covariance := vec.NewBlock(size), vec.NewBlock(size)
		plan.Filter(filtered, transform(y), gain, transform(less).Lane(make([]float64, 2*plan.Bins()), 0))
		plan.Autocovariance(covariance, transform(y))
		for i := range size {
			var wantFiltered, wantCovariance float64
			for j := range size {
				wantFiltered += kernel[(i-j+size)%size][testedLane] * (y[j][testedLane] - less[j][0])
				wantCovariance += y[j][testedLane] * y[(i+j)%size][testedLane]
			}
			gotFiltered, gotCovariance := filtered[i][testedLane]/float64(size), covariance[i][testedLane]/float64(size)
			if !(math.Abs(gotFiltered-wantFiltered)+math.Abs(gotCovariance-wantCovariance) < 1e-10) {
				t.Fatalf("size %d, element %d: got %v and %v, want %v and %v", size, i, gotFiltered, gotCovariance, wantFiltered, wantCovariance)
			}
		}
	}
}

func TestNext(t *testing.T) {
	for size, want := range map[int]int{1: 2, 400: 400, 375: 384, 802: 810} {
		if got := Next(size); got != want {
			t.Errorf("Next(%d) = %d, want %d", size, got, want)
		}
	}
}
