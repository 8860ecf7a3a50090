package results

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func momentsOf(xs ...float64) *Moments {
	var m Moments
	m.Add(xs...)
	return &m
}

func TestMomentsAreTheExactSumsOfRoundedNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []float64{0.1, 3, 30, 150} {
		var m Moments
		sum, squares := new(big.Float).SetPrec(5000), new(big.Float).SetPrec(5000)
		for i := range 2000 {
			x := math.Exp(spread * random.NormFloat64())
			if spread == 3 && i%3 == 0 {
				x = -x
			}
			m.Add(x)
			rounded := new(big.Float).SetMode(big.ToNearestAway).SetPrec(keptBits).SetFloat64(x)
			sum.Add(sum, rounded)
			squares.Add(squares, new(big.Float).SetPrec(100).Mul(rounded, rounded))
		}
		fields := strings.Fields(string(m.appendText(nil)))
		for i, want := range []*big.Float{sum, squares} {
			got, _, err := big.ParseFloat(fields[2+i], 0, 5000, big.ToZero)
			if err != nil || got.Cmp(want) != 0 {
				t.Errorf("spread %g: sum of powers %d is %s, want %s (%v)", spread, i+1, fields[2+i], want.Text('x', -1), err)
			}
		}
	}
}

func TestMomentsMatchThePlainFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, scale := range []float64{1e-100, 1e-7, 1, 2, 1e9, 1e100} {
		xs := make([]float64, 1000)
		for i := range xs {
			xs[i] = scale * random.ExpFloat64()
		}
		m := momentsOf(xs...)
		mean, sd := stat.MeanStdDev(xs, nil)
		if math.Abs(m.Mean()/mean-1) > 1e-9 || math.Abs(m.SD()/sd-1) > 1e-9 || math.Abs(m.SE()/stat.StdErr(sd, 1000)-1) > 1e-9 {
			t.Errorf("scale %g: mean %g and sd %g, want %g and %g", scale, m.Mean(), m.SD(), mean, sd)
		}
	}
}

func TestMomentsIgnoreOrderGroupingAndStorage(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(0.01, 100), rapid.Float64(), rapid.SampledFrom([]float64{0, math.Inf(1), math.NaN()}))
	rapid.Check(t, func(t *rapid.T) {
		xs := rapid.SliceOfN(number, 2, 60).Draw(t, "xs")
		whole := momentsOf(xs...)
		shuffled := rapid.Permutation(xs).Draw(t, "shuffled")
		cut := rapid.IntRange(0, len(xs)).Draw(t, "cut")
		var joined Moments
		if err := joined.UnmarshalText(momentsOf(shuffled[:cut/2]...).appendText(nil)); err != nil {
			t.Fatal(err)
		}
		joined.merge(momentsOf(shuffled[cut:]...))
		joined.merge(momentsOf(shuffled[cut/2 : cut]...))
		same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
		if !joined.Equal(*whole) || !same(joined.Mean(), whole.Mean()) || !same(joined.SD(), whole.SD()) {
			t.Fatalf("%s, want %s", joined.appendText(nil), whole.appendText(nil))
		}
	})
}

func TestConstantNumbersHaveNoErrorHoweverMany(t *testing.T) {
	// The second number is at the top of the first one's window, where carries come soonest.
	const x = 16000.123
	m := momentsOf(1)
	m.count, m.sum, m.squares = 0, [2]uint64{}, [3]uint64{}
	for range 1000 {
		m.Add(x)
	}
	for range 50 {
		m.merge(new(*m))
	}
	if m.Count() != 1000<<50 || m.spill != nil || math.Abs(m.Mean()/x-1) > 1e-9 || m.SE() != 0 {
		t.Errorf("count %d, mean %v, se %v", m.Count(), m.Mean(), m.SE())
	}
}

func TestInfiniteWidthIsNotAveraged(t *testing.T) {
	tally := Tally{Width: *momentsOf(1, math.Inf(1), 2)}
	if _, _, ok := tally.MeanWidth(); ok || tally.Width.Infinite() != 1 || !math.IsInf(tally.Width.Mean(), 1) {
		t.Errorf("moments %s have a mean width", tally.Width.appendText(nil))
	}
}

func TestAddingAndMergingDoNotAllocate(t *testing.T) {
	var total Tally
	var part Tally
	next := int64(0)
	allocations := testing.AllocsPerRun(100, func() {
		part.Reset()
		part.Ranges = append(part.Ranges, Range{next, next + 3})
		next += 3
		for _, width := range [...]float64{0.002, 1, 60} {
			part.Width.Add(width)
		}
		must(t, total.Add(&part))
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkMomentsAdd(b *testing.B) {
	xs := make([]float64, 1024)
	for i := range xs {
		xs[i] = 0.5 + float64(i)/300
	}
	var m Moments
	for i := 0; i < b.N; i += 16 {
		m.Add(xs[i&1023:][:16]...)
	}
}
