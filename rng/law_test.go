package rng_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/bandsim/bandsim/rng"
)

// limit bounds every standardised statistic in this package's tests. They make
// under 10,000 comparisons, so a sound generator fails about once in 2,500 streams.
const limit = 5.5

func checkZ(t *testing.T, what string, got, want, se float64) {
	t.Helper()
	if z := (got - want) / se; math.IsNaN(z) || math.Abs(z) > limit {
		t.Errorf("%s is %.6g; want %.6g (z = %.1f)", what, got, want, z)
	}
}

func checkShare(t *testing.T, what string, count, n int, p float64) {
	t.Helper()
	checkZ(t, what, float64(count)/float64(n), p, math.Sqrt(p*(1-p)/float64(n)))
}

// reference is a law before it is standardised, from gonum or a closed form.
type reference struct {
	cdf            func(float64) float64
	mean, variance float64
}

func fromGonum(d interface {
	CDF(float64) float64
	Mean() float64
	Variance() float64
}) reference {
	return reference{d.CDF, d.Mean(), d.Variance()}
}

// positive guards the distribution functions of gonum that fail below 0.
func positive(r reference) reference {
	return reference{func(x float64) float64 { return r.cdf(max(x, 0)) }, r.mean, r.variance}
}

func absNormal(p float64) reference {
	moment := func(p float64) float64 { return math.Pow(2, p/2) * math.Gamma((p+1)/2) / math.SqrtPi }
	return reference{
		func(x float64) float64 { return math.Erf(math.Pow(max(x, 0), 1/p) / math.Sqrt2) },
		moment(p), moment(2*p) - moment(p)*moment(p),
	}
}

func student(df float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: df} }

var phi = distuv.UnitNormal.CDF

// lawCases gives each law's reference, and whether it has a fourth moment small
// enough for the sample variance to be near normal.
var lawCases = []struct {
	text  string
	want  reference
	light bool
}{
	{"normal", fromGonum(distuv.UnitNormal), true},
	{"contaminated(1/3, 3)", reference{func(x float64) float64 { return (2*phi(x) + phi(x/3)) / 3 }, 0, 11.0 / 3}, true},
	{"t(1)", reference{student(1).CDF, 0, 1}, false},
	{"t(2)", reference{student(2).CDF, 0, 1}, false},
	{"t(2.5)", fromGonum(student(2.5)), false},
	{"t(10)", fromGonum(student(10)), true},
	{"t(1e17)", fromGonum(distuv.UnitNormal), true},
	{"laplace", fromGonum(distuv.Laplace{Scale: 1}), true},
	{"logistic", fromGonum(distuv.Logistic{S: 1}), true},
	{"uniform", fromGonum(distuv.Uniform{Max: 1}), true},
	{"exponential", fromGonum(distuv.Exponential{Rate: 1}), true},
	{"gamma(0.5)", fromGonum(distuv.Gamma{Alpha: 0.5, Beta: 1}), true},
	{"gamma(1)", fromGonum(distuv.Exponential{Rate: 1}), true},
	{"gamma(7.5)", fromGonum(distuv.Gamma{Alpha: 7.5, Beta: 1}), true},
	{"gamma(1e9)", fromGonum(distuv.UnitNormal), true},
	{"lognormal(0.5)", positive(fromGonum(distuv.LogNormal{Sigma: 0.5})), true},
	{"lognormal(2)", positive(fromGonum(distuv.LogNormal{Sigma: 2})), false},
	{"lognormal(1e-9)", fromGonum(distuv.UnitNormal), true},
	{"abs-normal(1)", absNormal(1), true},
	{"abs-normal(2)", positive(fromGonum(distuv.ChiSquared{K: 1})), true},
	{"abs-normal(0.7)", absNormal(0.7), true},
	{"abs-normal(0.001)", absNormal(0.001), true},
	{"abs-uniform(1)", fromGonum(distuv.Uniform{Max: 1}), true},
	{"abs-uniform(2)", fromGonum(distuv.Beta{Alpha: 0.5, Beta: 1}), true},
	{"abs-uniform(0.25)", fromGonum(distuv.Beta{Alpha: 4, Beta: 1}), true},
	{"ar1(0)", fromGonum(distuv.UnitNormal), true},
}

func (r reference) quantile(p float64) float64 {
	low, high := -1e9, 1e9
	for range 150 {
		if middle := (low + high) / 2; r.cdf(r.mean+middle*math.Sqrt(r.variance)) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// Two million draws show an error of 0.002 in the middle of a distribution
// function, and of 40% in a tail of one in 10,000.
func TestLawsHaveTheirDistributions(t *testing.T) {
	levels := []float64{1e-4, 1e-3, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 0.999, 0.9999}
	for _, c := range lawCases {
		t.Run(c.text, func(t *testing.T) {
			law := mustLaw(t, c.text)
			cuts, counts := make([]float64, len(levels)), make([]int, len(levels))
			for j, p := range levels {
				cuts[j] = c.want.quantile(p)
			}
			var n int
			var sum, squares, fourths float64
			for block := range uint64(1250) {
				for _, x := range draw(law, rng.NewKey(1, c.text), block*rng.Lanes, 100).Flat() {
					n++
					sum, squares, fourths = sum+x, squares+x*x, fourths+x*x*x*x
					for j, cut := range cuts {
						counts[j] += int(math.Float64bits(x-cut) >> 63)
					}
				}
			}
			for j, p := range levels {
				checkShare(t, "the distribution function", counts[j], n, p)
			}
			if size := float64(n); c.light {
				checkZ(t, "the mean", sum/size, 0, 1/math.Sqrt(size))
				checkZ(t, "the variance", squares/size, 1, math.Sqrt((fourths/size-1)/size))
			}
		})
	}
}

// The ziggurats' tails hold one draw in 18,000 and in 10,000.
func TestFarTails(t *testing.T) {
	for text, tails := range map[string]map[float64]float64{
		"normal":  {3.7: 2 * phi(-3.7), 4.04: 2 * phi(-4.04), 4.3: 2 * phi(-4.3), 4.6: 2 * phi(-4.6)},
		"laplace": {6: math.Exp(-6 * math.Sqrt2), 6.55: math.Exp(-6.55 * math.Sqrt2), 8: math.Exp(-8 * math.Sqrt2)},
	} {
		var s rng.Stream
		s.Seek(rng.NewKey(2), 0)
		law, dst := mustLaw(t, text), make(rng.Block, 1000)
		var far []float64
		const blocks = 6000
		for range blocks {
			law.Fill(dst, &s)
			for _, x := range dst.Flat() {
				if math.Abs(x) > 3.7 {
					far = append(far, x)
				}
			}
		}
		for cut, p := range tails {
			for _, sign := range []float64{-1, 1} {
				beyond := slices.DeleteFunc(slices.Clone(far), func(x float64) bool { return sign*x <= cut })
				checkShare(t, text+"'s tail", len(beyond), blocks*len(dst)*rng.Lanes, p/2)
			}
		}
	}
}

func TestEveryDrawIsFiniteAtTheLimitsOfTheParameters(t *testing.T) {
	for _, text := range []string{
		"contaminated(0, 1e9)", "contaminated(1, 1e-9)", "t(0.25)", "t(inf)", "gamma(1e-6)", "lognormal(10)",
		"abs-normal(50)", "abs-uniform(50)", "abs-uniform(0.001)", "ar1(-0.999999999999)",
	} {
		for _, x := range draw(mustLaw(t, text), rng.NewKey(3), 0, 5000).Flat() {
			if finite := x*x < math.Inf(1); !finite {
				t.Fatalf("%s drew %v", text, x)
			}
		}
	}
}

// columns returns the chosen rows of many data sets.
func columns(law rng.Law, n, blocks int, rows ...int) [][]float64 {
	picked := make([][]float64, len(rows))
	for block := range blocks {
		b := draw(law, rng.NewKey(4, law.String()), uint64(block*rng.Lanes), n)
		for j, row := range rows {
			picked[j] = append(picked[j], b[row][:]...)
		}
	}
	return picked
}

func TestAR1IsStationaryFromItsFirstPoint(t *testing.T) {
	const rho = -0.8
	rows := []int{0, 1, 3, 63, 64}
	x := columns(mustLaw(t, "ar1(-0.8)"), 65, 5000, rows...)
	root := math.Sqrt(float64(len(x[0])))
	for j, row := range rows {
		checkZ(t, "the variance", stat.Variance(x[j], nil), 1, math.Sqrt2/root)
		if j > 0 {
			want := math.Pow(rho, float64(row-rows[j-1]))
			checkZ(t, "the correlation", stat.Correlation(x[j], x[j-1], nil), want, (1-want*want)/root)
		}
	}
}

func TestEmpirical(t *testing.T) {
	law := mustEmpirical(t, 7, 1, 1, 3) // mean 3, variance 6
	counts := map[float64]int{}
	draws := draw(law, rng.NewKey(5), 0, 20000).Flat()
	for _, x := range draws {
		counts[math.Round(1e9*(3+x*math.Sqrt(6)))/1e9]++
	}
	for value, p := range map[float64]float64{1: 0.5, 3: 0.25, 7: 0.25} {
		checkShare(t, "a value's share", counts[value], len(draws), p)
	}
	if mustEmpirical(t, 1, 3, 1, 7).String() != law.String() || mustEmpirical(t, 1, 3, 3, 7).String() == law.String() {
		t.Error("the text must follow the values and not their order")
	}
	for _, values := range [][]float64{{-1e308, 1e308}, {1e-320, 3e-320}, {1e15, 1e15 + 0.125}} {
		if x := draw(mustEmpirical(t, values...), rng.Key{}, 0, 1)[0][0]; math.Abs(x) != 1 {
			t.Errorf("%v gives %v; want 1 or -1", values, x)
		}
	}
	for _, values := range [][]float64{nil, {2}, {0.1, 0.1, 0.1}, {1, math.NaN()}, {1, math.Inf(1)}} {
		if _, err := rng.Empirical(values); err == nil {
			t.Errorf("%v was accepted", values)
		}
	}
}

// The i-th of n uniform order statistics is Beta(i, n+1−i).
func TestDesignsAreSortedSamples(t *testing.T) {
	for text, cdf := range map[string]func(float64) float64{
		"uniform(-1, 3)": distuv.Uniform{Min: -1, Max: 3}.CDF, "normal(10, 2)": distuv.Normal{Mu: 10, Sigma: 2}.CDF,
	} {
		design := mustDesign(t, text)
		for _, n := range []int{1, 4, 70} {
			rows := []int{0, n / 2, n - 1}
			for j, x := range columns(design, n, 3000, rows...) {
				want := distuv.Beta{Alpha: float64(rows[j] + 1), Beta: float64(n - rows[j])}
				for _, p := range []float64{0.005, 0.3, 0.7, 0.995} {
					cut := want.Quantile(p)
					below := slices.DeleteFunc(slices.Clone(x), func(x float64) bool { return cdf(x) > cut })
					checkShare(t, text, len(below), len(x), p)
				}
			}
		}
		low, high := design.Support()
		b := draw(design, rng.NewKey(6), 0, 20000)
		for lane := range rng.Lanes {
			if x := b.Lane(make([]float64, len(b)), lane); !slices.IsSorted(x) || x[0] <= low || x[len(x)-1] >= high {
				t.Errorf("%s is not sorted within (%v, %v)", text, low, high)
			}
		}
	}
}
