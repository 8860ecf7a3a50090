package bands

import (
	"math"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// specOf reads "method option=value ...".
func specOf(t testing.TB, text string) (spec Spec) {
	t.Helper()
	for _, word := range strings.Fields("method=" + text) {
		name, value, _ := strings.Cut(word, "=")
		if err := spec.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	return spec
}

func regionOf(t testing.TB, text string) Region {
	t.Helper()
	region, err := ParseRegion(text)
	if err != nil {
		t.Fatal(err)
	}
	return region
}

// study describes a setting in few words. The design is "even" (i/n), "uneven"
// (out of order, with ties), "outlier" (even, but the last at 100), "random", or with
// two predictors "grid" (n = 30) or "ridge" (closely correlated). Regions are separated by semicolons.
type study struct {
	design, curve, regions string
	n                      int
	weighted               bool
}

func (s study) setting(t testing.TB, alphas ...float64) Setting {
	t.Helper()
	curve, err := formula.Parse(s.curve, "x", "x2")
	if err != nil {
		t.Fatal(err)
	}
	normal, _ := rng.ParseLaw("normal")
	values := make([]float64, 2)
	setting := Setting{N: s.n, Sigma: 0.5, Alphas: alphas, Widths: true, Support: Interval{0, 1}, Errors: normal, Weighted: s.weighted,
		Truth: func(x []float64) float64 { copy(values, x); return curve.Eval(values) }}
	for region := range strings.SplitSeq(s.regions, ";") {
		setting.Regions = append(setting.Regions, regionOf(t, region))
	}
	switch s.design {
	case "even":
		setting.X = [][]float64{sequence(s.n, func(i int) float64 { return float64(i+1) / float64(s.n) })}
	case "uneven":
		setting.X = [][]float64{sequence(s.n, func(i int) float64 { return math.Pow(float64(i*7%(s.n-2))/float64(s.n-3), 0.8) })}
	case "outlier":
		setting.X = [][]float64{append(sequence(s.n-1, func(i int) float64 { return float64(i+1) / float64(s.n) }), 100)}
	case "ridge":
		setting.X = [][]float64{
			sequence(s.n, func(i int) float64 { return float64(i) / float64(s.n) }),
			sequence(s.n, func(i int) float64 { return float64(i)/float64(s.n) + 0.025*math.Sin(float64(i*i)) }),
		}
	case "grid":
		setting.X = [][]float64{
			sequence(30, func(i int) float64 { return (float64(i%6) + 0.5) / 6 }),
			sequence(30, func(i int) float64 { return (float64(i/6) + 0.5) / 5 }),
		}
	}
	if s.weighted {
		setting.WeightAt = func(x []float64) float64 { return math.Exp(2 * x[0]) }
		if setting.X != nil {
			setting.Weights = sequence(s.n, func(i int) float64 { return setting.WeightAt(setting.X[0][i:]) })
		}
	}
	return setting
}

func sequence(n int, term func(i int) float64) []float64 {
	terms := make([]float64, n)
	for i := range terms {
		terms[i] = term(i)
	}
	return terms
}

// simulate draws one block of a setting's data, with normal errors.
func simulate(s Setting, seed uint64, block int) *Data {
	data := &Data{Y: vec.NewBlock(s.N), Active: vec.AllLanes, Key: rng.NewKey(seed), First: uint64(block * vec.Lanes)}
	var stream rng.Stream
	stream.Seek(data.Key, data.First)
	stream.Normal(data.Y)
	if s.X == nil {
		design, _ := rng.ParseDesign("uniform(0, 1)")
		data.X = vec.NewBlock(s.N)
		design.Fill(data.X, &stream)
		if s.Weighted {
			data.W = vec.NewBlock(s.N)
		}
	}
	x := make([]float64, s.predictors())
	for i := range data.Y {
		for lane := range vec.Lanes {
			if s.X == nil {
				x[0] = data.X[i][lane]
			} else {
				pointOf(x, s.X, i)
			}
			w := 1.0
			if s.Weighted {
				w = s.WeightAt(x)
			}
			if data.Y[i][lane] = s.Truth(x) + s.Sigma*data.Y[i][lane]/math.Sqrt(w); data.W != nil {
				data.W[i][lane] = w
			}
		}
	}
	return data
}

func setOf(t testing.TB, s Setting, texts ...string) *Set {
	t.Helper()
	var specs []Spec
	for _, text := range texts {
		specs = append(specs, specOf(t, text))
	}
	set, err := NewSet(s, specs)
	if err != nil {
		t.Fatalf("%q: %v", texts, err)
	}
	return set
}

func bandOf(t testing.TB, set *Set, region, lane int) Band {
	t.Helper()
	band, err := set.Band(0, region, 0, lane)
	if err != nil {
		t.Fatal(err)
	}
	return band
}

func factOf(band Band, name string) float64 {
	for _, fact := range band.Facts {
		if fact.Name == name {
			return fact.Value
		}
	}
	return math.NaN()
}

// near reports whether two numbers are equal, or within a relative tolerance.
func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*math.Abs(b)
}
