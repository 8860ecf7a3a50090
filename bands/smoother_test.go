package bands

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/internal/vec"
)

// smootherSpec reads "method fit option=value ...".
func smootherSpec(t testing.TB, text string) (spec Spec) {
	t.Helper()
	words := strings.Fields(text)
	for _, word := range append(words[2:], "method="+words[0], "fit="+words[1]) {
		name, value, _ := strings.Cut(word, "=")
		if err := spec.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	return spec
}

// smootherSetting has the design i/n, or with "random" a uniform one, or with
// "weighted" uneven points out of order, with ties and weights.
func smootherSetting(t testing.TB, design string, n int, regions ...string) Setting {
	t.Helper()
	s := Setting{N: n, Sigma: 0.2, Alphas: []float64{0.45, 0.1}, Widths: true, Support: Interval{0, 1},
		Truth: func(x []float64) float64 { return 0.5 + math.Sin(2*math.Pi*x[0]) }}
	for _, text := range regions {
		region, err := ParseRegion(text)
		if err != nil {
			t.Fatal(err)
		}
		s.Regions = append(s.Regions, region)
	}
	if design == "random" {
		return s
	}
	s.X = [][]float64{make([]float64, n)}
	for i := range n {
		if s.X[0][i] = float64(i+1) / float64(n); design == "weighted" {
			s.X[0][i] = math.Pow(float64(i*11%(n-5))/float64(n-6), 0.8)
			s.Weights = append(s.Weights, 0.5+s.X[0][i])
		}
	}
	return s
}

func smootherData(s Setting, seed uint64) *Data {
	random, data := rand.New(rand.NewPCG(seed, 5)), &Data{Y: vec.NewBlock(s.N), Active: vec.AllLanes}
	x := make([]float64, s.N)
	if s.X == nil {
		data.X = vec.NewBlock(s.N)
	} else {
		x = s.X[0]
	}
	for lane := range vec.Lanes {
		if s.X == nil {
			for i := range x {
				x[i] = random.Float64()
			}
			slices.Sort(x)
		}
		for i := range x {
			noise := s.Sigma * random.NormFloat64()
			if s.Weights != nil {
				noise /= math.Sqrt(s.Weights[i])
			}
			if data.Y[i][lane] = s.Truth(x[i:i+1]) + noise; s.X == nil {
				data.X[i][lane] = x[i]
			}
		}
	}
	return data
}

func smootherSet(t testing.TB, s Setting, texts ...string) *Set {
	t.Helper()
	var specs []Spec
	for _, text := range texts {
		specs = append(specs, smootherSpec(t, text))
	}
	set, err := NewSet(s, specs)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// smootherFamilies lists, for each kind of design, bands that take every path.
var smootherFamilies = map[string][]string{
	"even": {
		"eubank-speckman periodic-kernel", "bickel-rosenblatt periodic-kernel target=smoothed-curve variance=known",
		"eubank-speckman periodic-kernel centre=none target=smoothed-curve variance=known side=upper",
		"bonferroni periodic-kernel centre=none spread=bias-corrected variance=known",
		"bickel-rosenblatt periodic-kernel bandwidth=0.11 side=lower",
		"eubank-speckman gasser-muller domain=[0,1.2]", "tube local(2)",
	},
	"weighted": {
		"eubank-speckman gasser-muller bandwidth=gcv", "bonferroni gasser-muller spread=bias-corrected target=smoothed-curve",
		"tube local(1) weighting=known", "pointwise local(0) bandwidth=cv side=lower", "tube local(3) bandwidth=0.4 target=smoothed-curve variance=known",
	},
	"random": {"eubank-speckman gasser-muller target=smoothed-curve", "bickel-rosenblatt gasser-muller bandwidth=0.1", "tube local(1)"},
}

// A verdict may differ from the dense grid's only if the target comes within a
// thousandth of a half-width of a limit. Widths agree less well where points are sparse.
func TestSmootherVerdictsAreThoseOfTheDrawnBands(t *testing.T) {
	for design, texts := range smootherFamilies {
		s := smootherSetting(t, design, 41, "design", "range", "union([0.1, 0.4], 0.5, [0.7, 0.9])", "points(0.2, 0.333)")
		set, data := smootherSet(t, s, texts...), smootherData(s, 1)
		data.Active = 0x0f11
		set.Load(data)
		missed, judged := 0, 0
		for band, text := range texts {
			out := set.Judge(band)
			for region := range s.Regions {
				for lane := range data.Active.Lanes() {
					drawn, err := set.Band(band, region, 0, lane)
					if err != nil || out.Failed[region].Has(lane) {
						t.Fatalf("%s on %s: %v, %v", text, design, err, out.Causes[region][lane])
					}
					x := s.X
					if x == nil {
						x = [][]float64{data.X.Lane(make([]float64, s.N), lane)}
					}
					above, below, width := excessOf(drawn, s.Regions[region], x[0])
					v := out.Verdicts[region][0]
					if v.Above.Has(lane) != (above > 0) && math.Abs(above) > 1e-3 || v.Below.Has(lane) != (below > 0) && math.Abs(below) > 1e-3 ||
						width != v.Width[lane] && !(math.Abs(width/v.Width[lane]-1) < 2e-3) {
						t.Errorf("%s on %s, region %d, lane %d: above %v, below %v, width %v; drawn, %v, %v and %v",
							text, design, region, lane, v.Above.Has(lane), v.Below.Has(lane), v.Width[lane], above, below, width)
					}
					missed, judged = missed+oneIf(v.Missed.Has(lane)), judged+1
				}
			}
		}
		if missed < judged/10 || missed > judged*9/10 {
			t.Errorf("%s: %d of %d missed, which tests little", design, missed, judged)
		}
	}
}

// excessOf returns how far the target goes beyond each limit, in half-widths, and
// the mean width.
func excessOf(band Band, region Region, design []float64) (above, below, width float64) {
	points := slices.Compact(slices.Sorted(slices.Values(design)))
	switch region.Kind {
	case DesignRange:
		region.Pieces = []Interval{{points[0], points[len(points)-1]}}
	case DesignPoints:
		for _, x := range points {
			region.Pieces = append(region.Pieces, Interval{x, x})
		}
	}
	region.Kind = Union
	above, below = -1, -1
	for x, share := range region.grid(nil, 1201) {
		fit, lower, upper := band.At(x)
		target := band.Target(x)
		above, below = max(above, (target-fit)/(upper-fit)-1), max(below, (fit-target)/(fit-lower)-1)
		if share > 0 {
			width += share * (upper - lower)
		}
	}
	return above, below, width
}

// With 300 levels the count of misses measures each supremum to about 0.1%.
func TestDoublingTheSmootherGridChangesLittle(t *testing.T) {
	defer func(steps int) { stepsPerBandwidth = steps }(stepsPerBandwidth)
	for _, n := range []int{50, 300} {
		s := smootherSetting(t, "even", n, "[0, 1]")
		s.Alphas = floats.Span(make([]float64, 300), 0.01, 0.6)
		for _, text := range []string{"eubank-speckman periodic-kernel centre=none", "eubank-speckman gasser-muller", "tube local(1)"} {
			var coverage, width [2]float64
			for i, steps := range []int{32, 64} {
				stepsPerBandwidth = steps
				set := smootherSet(t, s, text)
				const blocks = 6
				for seed := range uint64(blocks) {
					set.Load(smootherData(s, seed))
					for _, v := range set.Judge(0).Verdicts[0] {
						coverage[i] += float64((^v.Missed).Count()) / (blocks * vec.Lanes * 300)
						width[i] += floats.Sum(v.Width[:])
					}
				}
			}
			if math.Abs(coverage[0]-coverage[1]) > 5e-4 || !(math.Abs(width[0]/width[1]-1) < 2e-4) {
				t.Errorf("%s, n = %d: coverage %v and total width %v", text, n, coverage, width)
			}
			t.Logf("%s, n = %d: coverage moves by %.5f and width by %.1e", text, n, coverage[1]-coverage[0], width[1]/width[0]-1)
		}
	}
}

func TestSmootherLanesAndBandsStandAlone(t *testing.T) {
	const lane = 9
	for design, texts := range smootherFamilies {
		s := smootherSetting(t, design, 40, "design", "range")
		together, data := smootherSet(t, s, texts...), smootherData(s, 2)
		together.Load(data)
		spoilt := smootherData(s, 2)
		spoilt.Y[3][0], spoilt.Active = math.NaN(), 1|1<<lane
		for band, text := range texts {
			alone := smootherSet(t, s, text)
			alone.Load(spoilt)
			got, want := alone.Judge(0), together.Judge(band)
			for region := range s.Regions {
				g, w := got.Verdicts[region][0], want.Verdicts[region][0]
				if got.Failed[region] != 1 || g.Missed.Has(lane) != w.Missed.Has(lane) || g.Width[lane] != w.Width[lane] {
					t.Errorf("%s on %s: failed %b; width %v alone and %v in company", text, design, got.Failed[region], g.Width[lane], w.Width[lane])
				}
			}
		}
	}
}

// Only centre: none depends on the level of y.
func TestSmootherBandsMoveWithTheUnitsOfXAndY(t *testing.T) {
	s := smootherSetting(t, "even", 53)
	sample := Sample{X: s.X, Y: smootherData(s, 3).Y.Lane(make([]float64, s.N), 0), Alpha: 0.1}
	moved := Sample{X: [][]float64{nil}, Alpha: 0.1}
	for i := range s.N { // in the reverse order, too
		moved.X[0], moved.Y = append(moved.X[0], 1990+30*s.X[0][s.N-1-i]), append(moved.Y, 1e6+3*sample.Y[s.N-1-i])
	}
	for text, movedText := range map[string]string{
		"eubank-speckman periodic-kernel": "", "bonferroni periodic-kernel bandwidth=0.1": "bonferroni periodic-kernel bandwidth=3",
		"eubank-speckman gasser-muller": "eubank-speckman gasser-muller domain=[1990,2020]",
		"tube local(1)":                 "", "tube local(3) bandwidth=0.3": "tube local(3) bandwidth=9",
	} {
		if movedText == "" {
			movedText = text
		}
		before, err := Draw(smootherSpec(t, text), sample)
		after, movedErr := Draw(smootherSpec(t, movedText), moved)
		if err != nil || movedErr != nil {
			t.Fatal(text, err, movedErr)
		}
		for _, x := range []float64{0.02, 0.3, 0.777, 1} {
			fit, _, upper := before.At([]float64{x})
			movedFit, _, movedUpper := after.At([]float64{1990 + 30*x})
			if !(math.Abs(movedFit-1e6-3*fit)+math.Abs(movedUpper-1e6-3*upper) < 1e-8) {
				t.Errorf("%s at %g: %v and %v became %v and %v", text, x, fit, upper, movedFit, movedUpper)
			}
		}
	}
}

// The values are worked from the formulas with n = 100, λ = 0.1, α = 0.1: a =
// 2.1459660, C = −1.3797317, and x = 2.9435145 for two sides and 2.2503673 for one.
func TestKernelConstants(t *testing.T) {
	s := smootherSetting(t, "even", 100)
	for _, c := range []struct {
		text, region string
		want         float64
	}{
		{"bickel-rosenblatt periodic-kernel", "design", 2.8746741},
		{"bickel-rosenblatt periodic-kernel side=upper", "design", 2.5516740},
		{"bonferroni periodic-kernel", "design", 3.2905267},
		{"bonferroni periodic-kernel", "[0.2, 0.4]", 3.2905267},
		{"bonferroni periodic-kernel", "points(0.2, 0.4)", 1.9599640},
		{"bonferroni periodic-kernel side=upper", "design", 3.0902323},
	} {
		region, _ := ParseRegion(c.region)
		band, err := Draw(smootherSpec(t, c.text+" bandwidth=0.1 variance=known"), Sample{X: s.X, Y: s.X[0], Sigma: 2, Region: region, Alpha: 0.1})
		if err != nil {
			t.Fatal(err)
		}
		if fit, _, upper := band.At([]float64{0.3}); !(math.Abs((upper-fit)/(2*math.Sqrt(0.06))-c.want)+math.Abs(band.Constant-c.want) < 1e-6) {
			t.Errorf("%s on %s: constant %.7f, half-width %v; want %v", c.text, c.region, band.Constant, upper-fit, c.want)
		}
	}
}

// With a fixed bandwidth, known σ and no bias, a pointwise interval is exact, and the
// tube bound is close and conservative. The limits are 4.5 standard errors, so the
// false-alarm rate is under 1e-4.
func TestLocalBandsHoldTheSmoothedCurve(t *testing.T) {
	const blocks, options = 1500, " local(1) weighting=known bandwidth=0.25 variance=known target=smoothed-curve"
	s := smootherSetting(t, "weighted", 40, "points(0.05)", "range")
	s.Alphas = []float64{0.05}
	set := smootherSet(t, s, "pointwise"+options, "tube"+options, "tube"+options+" side=upper")
	var missed [3]float64
	for seed := range uint64(blocks) {
		set.Load(smootherData(s, seed))
		for band := range missed {
			missed[band] += float64(set.Judge(band).Verdicts[min(band, 1)][0].Missed.Count()) / (blocks * vec.Lanes)
		}
	}
	limit := 4.5 * math.Sqrt(0.05*0.95/(blocks*vec.Lanes))
	if math.Abs(missed[0]-0.05) > limit || max(missed[1], missed[2]) > 0.05+limit || min(missed[1], missed[2]) < 0.045-limit {
		t.Errorf("pointwise, tube and one-sided tube missed %v", missed)
	}
}

func TestSmootherReportsABandwidthAtAnEnd(t *testing.T) {
	s := smootherSetting(t, "even", 40, "design")
	set, data := smootherSet(t, s, "tube local(0)", "tube local(0) bandwidth=0.1"), smootherData(s, 1)
	for i := range data.Y {
		data.Y[i][0], data.Y[i][1] = float64(i*i), float64(i%2)
	}
	data.Active = 3
	set.Load(data)
	chosen := set.Judge(0).Bandwidth
	drawn, err := set.Band(0, 0, 0, 0)
	if err != nil || chosen.Lowest != 1 || chosen.Chosen[0] != drawn.Facts[0].Value || len(drawn.Warnings) != 1 || chosen.Chosen[1] < 0.5 {
		t.Errorf("chose %+v; drawn with %v, %v, %v", chosen, drawn.Facts, drawn.Warnings, err)
	}
	if set.Judge(1).Bandwidth != nil {
		t.Error("a given bandwidth is reported as chosen")
	}
}

func TestSmootherJudgesWithoutAllocating(t *testing.T) {
	for design, texts := range smootherFamilies {
		s := smootherSetting(t, design, 30, "design", "range")
		set, data := smootherSet(t, s, texts...), smootherData(s, 4)
		data.Active = 0x0107
		if count := testing.AllocsPerRun(2, func() {
			set.Load(data)
			for band := range texts {
				set.Judge(band)
			}
		}); count > 0 {
			t.Errorf("%s: %v allocations", design, count)
		}
	}
}

// BenchmarkSmoothers reports the time for an observation, without drawing it.
func BenchmarkSmoothers(b *testing.B) {
	periodic := []string{"eubank-speckman periodic-kernel", "bickel-rosenblatt periodic-kernel target=smoothed-curve", "bonferroni periodic-kernel"}
	run := func(design string, n int, region string, texts ...string) {
		b.Run(fmt.Sprintf("%s/%s/%s/%d", strings.Fields(texts[0])[1], design, region, n), func(b *testing.B) {
			s := smootherSetting(b, design, n, region)
			set, data := smootherSet(b, s, texts...), smootherData(s, 1)
			judge := func() {
				set.Load(data)
				for band := range texts {
					set.Judge(band)
				}
			}
			judge()
			for b.Loop() {
				judge()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*vec.Lanes*n), "ns/observation")
		})
	}
	for _, n := range []int{50, 100, 350, 370, 375, 400, 401, 512, 800, 8000} {
		run("even", n, "design", periodic...)
	}
	run("even", 400, "range", periodic...)
	for _, text := range []string{"eubank-speckman gasser-muller", "tube local(1)"} {
		run("even", 100, "range", text)
		run("even", 1000, "range", text)
		run("random", 100, "range", text)
	}
}
