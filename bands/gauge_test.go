package bands

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

// plainSupremum searches a dense grid, and then ever finer ones around the best point.
func plainSupremum(f func(x []float64) float64, box []Interval) float64 {
	best, where, around := math.Inf(-1), make([]float64, len(box)), Region{Box, append([]Interval(nil), box...)}
	for points := 20001; around.Pieces[0].To-around.Pieces[0].From > 1e-11; points = 2601 {
		for x := range around.grid(make([][]float64, len(box)), points) {
			if value := f(x); value > best {
				best = value
				copy(where, x)
			}
		}
		for j, side := range around.Pieces {
			step := 4 * (side.To - side.From) / float64(boxSteps(len(box), points))
			around.Pieces[j] = Interval{max(where[j]-step, box[j].From), min(where[j]+step, box[j].To)}
		}
	}
	return best
}

func TestSupremaAreRightToSixDigits(t *testing.T) {
	for _, s := range []specimen{
		{"tube", study{"even", "x", "[-3, 0.8]", 12, false}},
		{"tube", study{"even", "sin(20 * x)", "[-1, 2]", 12, false}},
		{"tube", study{"even", "x + 2 * exp(-1e6 * (x - 0.3123)^2)", "[0, 1]", 12, false}},
		{"tube", study{"even", "ifelse(x < 0.513, x, -x)", "[0, 1]", 12, false}},
		{"tube covariance=hc3", study{"random", "3 * abs(x - 0.37)", "[0, 1]", 12, false}},
		{"tube fit=polynomial(5)", study{"uneven", "x", "[-0.5, 1]", 12, false}},
		{"tube fit=polynomial(2)", study{"random", "x^3", "[-20, 30]", 6, false}},
		{"tube fit=basis(1,x,abs(x-0.4))", study{"even", "x^2", "[0, 1]", 12, false}},
		{"tube fit=basis(1,sin(30*x),cos(30*x))", study{"even", "0", "[0, 1]", 12, false}},
		{"tube fit=polynomial(2)", study{"even", "1000 * x^2 + exp(-((x - 0.515) / 0.004)^2)", "[0, 1]", 20, false}},
		{"tube fit=polynomial(2) covariance=hc3", study{"outlier", "x", "[0, 100]", 30, false}},
		{"tube fit=polynomial(3)", study{"outlier", "sqrt(abs(x))", "[-100, 100]", 30, false}},
		{"tube fit=polynomial(4) covariance=hc0", study{"random", "0", "[-5, 5]", 8, false}},
		{"tube weighting=smoothed", study{"outlier", "sin(x)", "[-30, 30]", 30, false}},
		{"tube", study{"grid", "x * x2", "box([0, 1], [-1, 1])", 30, false}},
		{"tube", study{"grid", "x", "box([-100, 100], [0.3, 100])", 30, false}},
		{"tube", study{"ridge", "x", "box([0, 1], [0, 1])", 30, false}},
		{"tube", study{"ridge", "x^2", "box([0, 1], [0, 1])", 30, false}},
		{"tube fit=basis(1,x1,x2,x1^2,x1*x2,x2^2)", study{"ridge", "x", "box([0, 1], [0, 1])", 30, false}},
	} {
		setting := s.setting(t, 0.05)
		set := setOf(t, setting, s.band)
		set.Load(simulate(setting, 8, 0))
		g := set.procedures[0].(*normalBand).zones[0].sharedGauge
		found := g.observed()
		for lane := range vec.Lanes / 2 {
			band := bandOf(t, set, 0, lane)
			for side := range 2 {
				want := plainSupremum(func(x []float64) float64 {
					fit, _, upper := band.At(x)
					return float64(1-2*side) * (band.Target(x) - fit) / (upper - fit) * band.Constant
				}, setting.Regions[0].Pieces)
				slack := 1e-6 * max(math.Abs(want), 1)
				if want > found.most[side][lane]+slack {
					t.Errorf("%v, lane %d: the supremum %v is above its bound %v", s, lane, want, found.most[side][lane])
				}
				// On a ridge the plain search itself stops a little short.
				short := slack
				if s.design == "ridge" {
					short = 1e-4
				}
				if g.gauge.refine(side, lane); found.least[side][lane] < want-slack || found.least[side][lane] > want+short {
					t.Errorf("%v, lane %d: the supremum is %v, want %v", s, lane, found.least[side][lane], want)
				}
			}
		}
	}
}

func TestExtrapolatedLengthsAreThoseOfThePath(t *testing.T) {
	for _, s := range []specimen{
		{"tube fit=polynomial(3)", study{"random", "0", "range", 8, false}},
		{"tube fit=polynomial(2) covariance=hc3", study{"even", "0", "union([-5, 0.3], [0.5, inf])", 20, false}},
		{"tube fit=basis(1,x,abs(x-0.4))", study{"random", "0", "[0, 1]", 30, false}},
		{"tube fit=basis(x-0.3,sin(40*x)) weighting=smoothed", study{"uneven", "0", "[0, 1]", 11, false}},
	} {
		setting := s.setting(t, 0.05)
		set := setOf(t, setting, s.band)
		set.Load(simulate(setting, 9, 0))
		g := set.procedures[0].(*normalBand).zones[0].ready().(*gridGauge)
		for lane := range vec.Lanes {
			if want, _ := g.followPath(lane); !near(g.length(lane, true), want, 1e-5) {
				t.Errorf("%v, lane %d: κ is %v, want %v", s, lane, g.length(lane, true), want)
			}
		}
	}
}

// The outlier hides the whole of the other points' part of the path inside one step.
func TestAWiderRegionHasALongerPath(t *testing.T) {
	x := study{"outlier", "0", "range", 30, false}.setting(t).X
	for _, band := range []string{"tube fit=polynomial(2)", "tube fit=polynomial(3)", "tube fit=polynomial(2) covariance=hc0"} {
		kappa := func(region string) float64 { return factOf(drawn(t, band, region, nil, x...), "kappa") }
		if whole, parts := kappa("[-inf, inf]"), kappa("[-inf, 0]")+kappa("[0, 1]")+kappa("[1, inf]"); !near(whole, parts, 1e-6) {
			t.Errorf("%s: κ is %v on the whole axis, and %v over its parts", band, whole, parts)
		}
	}
	// Three coefficients on the whole axis: the exact constant must not depend on how the axis is cut.
	whole, cut := drawn(t, "exact fit=polynomial(2)", "[-inf, inf]", nil, x...), drawn(t, "exact fit=polynomial(2)", "union([-inf, -1e-9], [0, 1], [1 + 1e-9, inf])", nil, x...)
	if !near(whole.Constant, cut.Constant, 1e-5) {
		t.Errorf("c is %v on the whole axis, and %v over its parts", whole.Constant, cut.Constant)
	}
}

func TestANarrowBumpIsSeenOnARandomDesignsRange(t *testing.T) {
	setting := study{"random", "9 * (abs(x - 0.5) < 0.0015)", "range", 20, false}.setting(t, 0.05)
	if p := coverage(t, setting, 2, "scheffe")[0][0][0]; p > 0 {
		t.Errorf("a bump of 18 sigma is covered with probability %v", p)
	}
}

// On a box that is nearly the whole space a plane's supremum is Scheffé's, and the
// mean width of a smaller one is that of a Monte Carlo integral, whose error is 0.2%.
func TestAPlaneOfManyPredictors(t *testing.T) {
	const n, d = 40, 7
	random, setting := rand.New(rand.NewPCG(4, 4)), study{"even", "1 + x", "range", n, false}.setting(t, 0.05)
	setting.X, setting.Regions = nil, []Region{{Kind: Box}, {Kind: Box}}
	for j := range d {
		setting.X = append(setting.X, sequence(n, func(i int) float64 { return float64(i)/n + 0.05*float64(j)*random.Float64() }))
		setting.Regions[0].Pieces = append(setting.Regions[0].Pieces, Interval{-1e6, 1e6})
		setting.Regions[1].Pieces = append(setting.Regions[1].Pieces, Interval{0, 1})
	}
	set := setOf(t, setting, "scheffe")
	set.Load(simulate(setting, 12, 0))
	widths, g := set.Judge(0).Verdicts[1][0].Width, set.procedures[0].(*normalBand).zones[0].sharedGauge
	truth := g.coefficientsOn(g.region, 0)
	for lane := range vec.Lanes {
		g.gauge.refine(over, lane)
		g.gauge.refine(under, lane)
		radius := math.Sqrt(g.fit.Distance(sequence(d+1, func(j int) float64 { return g.fit.Beta[j][lane] - truth[j] }), lane))
		if got := max(g.suprema.least[over][lane], g.suprema.least[under][lane]); !near(got, radius, 1e-8) {
			t.Errorf("lane %d: the supremum is %v, want %v", lane, got, radius)
		}
	}
	const draws = 40000
	band, mean := bandOf(t, set, 1, 0), 0.0
	for range draws {
		_, lower, upper := band.At(sequence(d, func(int) float64 { return random.Float64() }))
		mean += (upper - lower) / draws
	}
	if !near(widths[0], mean, 0.015) {
		t.Errorf("the mean width is %v, want %v", widths[0], mean)
	}
}
