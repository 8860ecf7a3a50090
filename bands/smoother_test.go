package bands

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/internal/vec"
)

// wave is the study of these tests. Its uneven design has weights.
func wave(design string, n int, regions string) study {
	return study{design, "1.25 + 2.5 * sin(2 * pi * x)", regions, n, design == "uneven"}
}

// smootherFamilies lists, for each kind of design, bands that take every path.
var smootherFamilies = map[string][]string{
	"even": {
		"eubank-speckman fit=periodic-kernel", "bickel-rosenblatt fit=periodic-kernel target=smoothed-curve variance=known",
		"eubank-speckman fit=periodic-kernel centre=none target=smoothed-curve variance=known side=upper",
		"bonferroni fit=periodic-kernel centre=none spread=bias-corrected variance=known",
		"bickel-rosenblatt fit=periodic-kernel bandwidth=0.11 side=lower",
		"eubank-speckman fit=gasser-muller domain=[0,1.2]", "tube fit=local(2)",
	},
	"uneven": {
		"eubank-speckman fit=gasser-muller bandwidth=gcv", "bonferroni fit=gasser-muller spread=bias-corrected target=smoothed-curve",
		"tube fit=local(1) weighting=known", "pointwise fit=local(0) bandwidth=cv side=lower", "tube fit=local(3) bandwidth=0.4 target=smoothed-curve variance=known",
	},
	"random": {"eubank-speckman fit=gasser-muller target=smoothed-curve", "bickel-rosenblatt fit=gasser-muller bandwidth=0.1", "tube fit=local(1)"},
}

// The properties of all bands take in these fits only with their defaults on an
// even design. The tolerances are the same.
func TestSmootherOptionsAreJudgedAsDrawnWithoutAllocating(t *testing.T) {
	for design, texts := range smootherFamilies {
		s := wave(design, 41, "design;range;union([0.1, 0.4], 0.5, [0.7, 0.9]);points(0.2, 0.333)").setting(t, 0.45)
		data := simulate(s, 1, 0)
		data.Active = 0x0f11
		missed, judged := 0, 0
		for _, text := range texts {
			set := setOf(t, s, text)
			var out *Outcome
			judge := func() {
				set.Load(data)
				out = set.Judge(0)
			}
			if count := testing.AllocsPerRun(1, judge); count > 0 {
				t.Errorf("%s on %s: %v allocations a block", text, design, count)
			}
			for region, verdicts := range out.Verdicts {
				for lane := range data.Active.Lanes() {
					points, shares := denseGrid(s, data, s.Regions[region], lane)
					beyond, width := excess(t, bandOf(t, set, region, lane), points, shares)
					v := verdicts[0]
					agrees := func(left vec.Mask, by float64) bool { return left.Has(lane) == (by > 0) || math.Abs(by) <= 1e-3 }
					if out.Failed[region].Has(lane) || !agrees(v.Above, beyond[over]) || !agrees(v.Below, beyond[under]) || !near(v.Width[lane], width, 2e-3) {
						t.Errorf("%s on %s, region %d, lane %d: above %v, below %v, width %v, fault %v; drawn, passed by %v and %v wide",
							text, design, region, lane, v.Above.Has(lane), v.Below.Has(lane), v.Width[lane], out.Causes[region][lane], beyond, width)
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

// With 300 levels the count of misses measures each supremum to about 0.1%.
func TestDoublingTheSmootherGridChangesLittle(t *testing.T) {
	defer func(steps int) { stepsPerBandwidth = steps }(stepsPerBandwidth)
	for _, n := range []int{50, 300} {
		s := wave("even", n, "[0, 1]").setting(t, floats.Span(make([]float64, 300), 0.01, 0.6)...)
		for _, text := range []string{"eubank-speckman fit=periodic-kernel centre=none", "eubank-speckman fit=gasser-muller", "tube fit=local(1)"} {
			var coverage, width [2]float64
			for i, steps := range []int{32, 64} {
				stepsPerBandwidth = steps
				set := setOf(t, s, text)
				const blocks = 6
				for seed := range uint64(blocks) {
					set.Load(simulate(s, seed, 0))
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
		s := wave(design, 40, "design;range").setting(t, 0.45, 0.1)
		together, data := setOf(t, s, texts...), simulate(s, 2, 0)
		together.Load(data)
		spoilt := simulate(s, 2, 0)
		spoilt.Y[3][0], spoilt.Active = math.NaN(), 1|1<<lane
		for band, text := range texts {
			alone := setOf(t, s, text)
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
	s := wave("even", 53, "design").setting(t, 0.45, 0.1)
	sample := Sample{X: s.X, Y: simulate(s, 3, 0).Y.Lane(make([]float64, s.N), 0), Alpha: 0.1}
	moved := Sample{X: [][]float64{nil}, Alpha: 0.1}
	for i := range s.N { // in the reverse order, too
		moved.X[0], moved.Y = append(moved.X[0], 1990+30*s.X[0][s.N-1-i]), append(moved.Y, 1e6+3*sample.Y[s.N-1-i])
	}
	for text, movedText := range map[string]string{
		"eubank-speckman fit=periodic-kernel": "", "bonferroni fit=periodic-kernel bandwidth=0.1": "bonferroni fit=periodic-kernel bandwidth=3",
		"eubank-speckman fit=gasser-muller": "eubank-speckman fit=gasser-muller domain=[1990,2020]",
		"tube fit=local(1)":                 "", "tube fit=local(3) bandwidth=0.3": "tube fit=local(3) bandwidth=9",
	} {
		if movedText == "" {
			movedText = text
		}
		before, err := Draw(specOf(t, text), sample)
		after, movedErr := Draw(specOf(t, movedText), moved)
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
	s := wave("even", 100, "design").setting(t, 0.45, 0.1)
	for _, c := range []struct {
		text, region string
		want         float64
	}{
		{"bickel-rosenblatt fit=periodic-kernel", "design", 2.8746741},
		{"bickel-rosenblatt fit=periodic-kernel side=upper", "design", 2.5516740},
		{"bonferroni fit=periodic-kernel", "design", 3.2905267},
		{"bonferroni fit=periodic-kernel", "[0.2, 0.4]", 3.2905267},
		{"bonferroni fit=periodic-kernel", "points(0.2, 0.4)", 1.9599640},
		{"bonferroni fit=periodic-kernel side=upper", "design", 3.0902323},
	} {
		band, err := Draw(specOf(t, c.text+" bandwidth=0.1 variance=known"), Sample{X: s.X, Y: s.X[0], Sigma: 2, Region: regionOf(t, c.region), Alpha: 0.1})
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
	const blocks, options = 1500, " fit=local(1) weighting=known bandwidth=0.25 variance=known target=smoothed-curve"
	s := wave("uneven", 40, "points(0.05);range").setting(t, 0.05)
	set := setOf(t, s, "pointwise"+options, "tube"+options, "tube"+options+" side=upper")
	var missed [3]float64
	for seed := range uint64(blocks) {
		set.Load(simulate(s, seed, 0))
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
	s := wave("even", 40, "design").setting(t, 0.45, 0.1)
	set, data := setOf(t, s, "tube fit=local(0)", "tube fit=local(0) bandwidth=0.1"), simulate(s, 1, 0)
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

// BenchmarkSmoothers reports the time for an observation, without drawing it.
func BenchmarkSmoothers(b *testing.B) {
	periodic := []string{"eubank-speckman fit=periodic-kernel", "bickel-rosenblatt fit=periodic-kernel target=smoothed-curve", "bonferroni fit=periodic-kernel"}
	run := func(design string, n int, region string, texts ...string) {
		b.Run(fmt.Sprintf("%s/%s/%s/%d", strings.TrimPrefix(strings.Fields(texts[0])[1], "fit="), design, region, n), func(b *testing.B) {
			s := wave(design, n, region).setting(b, 0.45, 0.1)
			set, data := setOf(b, s, texts...), simulate(s, 1, 0)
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
	for _, n := range []int{50, 100, 202, 350, 370, 375, 400, 401, 512, 800, 8000} {
		run("even", n, "design", periodic...)
	}
	run("even", 400, "range", periodic...)
	for _, text := range []string{"eubank-speckman fit=gasser-muller", "tube fit=local(1)"} {
		run("even", 100, "range", text)
		run("even", 1000, "range", text)
		run("random", 100, "range", text)
	}
}
