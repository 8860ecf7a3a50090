package bands

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

// A specimen is a band in a setting.
type specimen struct {
	band string
	study
}

// specimens has every method of the table on each fit and region that it takes,
// so that a new method is tested without a line here, and then the options that
// take other paths.
func specimens(t *testing.T) []specimen {
	var all []specimen
	for _, m := range methods() {
		before := len(all)
		for _, fit := range []string{"line", "polynomial(2)", "periodic-kernel", "gasser-muller", "local(1)"} {
			for _, region := range []string{"design", "range"} {
				s := specimen{m.name + " fit=" + fit, study{"even", "1 + x", region, 24, false}}
				if _, err := NewSet(s.setting(t, 0.4), []Spec{specOf(t, s.band)}); err == nil {
					all = append(all, s)
				}
			}
		}
		if len(all) == before && m.own == nil {
			t.Errorf("%s takes none of the usual settings", m.name)
		}
	}
	const wide, wiggly = "[-1, 2];union([0.1, 0.3], 0.5, [0.7, 0.8]);points(0.2, 0.9)", "x + 0.1 * sin(9 * x) + 0.2 * abs(x - 0.37)"
	for _, design := range []string{"uneven", "random"} {
		for _, band := range []string{
			"tube weighting=known df=trace", "tube weighting=none covariance=hc3 side=upper", "scheffe weighting=known variance=known",
			"faraway-sun weighting=smoothed df=trace", "faraway-sun weighting=parametric fit=polynomial(2) bias=0.1",
			"tube weighting=smoothed covariance=hc2 fit=basis(1,x,exp(x))", "sup-t weighting=known covariance=hc1",
			"bootstrap weighting=known template=v scale=narrowest resamples=39", "wild weighting=smoothed resamples=39",
			"bootstrap weighting=smoothed upper-template=constant lower-template=2+x scale=equal-tailed resampling=ordinary resamples=39",
			"bootstrap weighting=none fit=polynomial(2) template=v side=lower resamples=39", "wild weighting=known fit=polynomial(2) resamples=39",
		} {
			all = append(all, specimen{band, study{design, "1 - x", "range;design;" + wide, 19, true}}, specimen{band, study{design, wiggly, "range;" + wide, 19, true}})
		}
		for _, band := range []string{"exact", "exact side=lower", "exact template=constant", "naiman fit=polynomial(3)"} {
			all = append(all, specimen{band, study{design, wiggly, "range;[0.2, 1.5]", 15, false}})
		}
		for _, band := range []string{"bonferroni weighting=known", "scheffe weighting=none side=upper"} {
			all = append(all, specimen{band + " target=new-observation", study{design, wiggly, "design;points(0.3)", 12, true}})
		}
		for _, band := range []string{"bonferroni target=coefficients", "wild target=coefficients resamples=39", "ellipsoid df=trace"} {
			all = append(all, specimen{band + " weighting=known fit=polynomial(2)", study{design, "1 + x^2", "range", 15, true}})
		}
	}
	for _, band := range []string{"tube", "tube fit=polynomial(2)", "bootstrap template=v resamples=39"} {
		all = append(all, specimen{band, study{"even", "1 + x", "[-inf, inf];[0.7, inf]", 15, false}})
	}
	for _, band := range []string{"tube", "tube covariance=hc0", "sup-t fit=basis(1,x1,x2,x1*x2) resamples=39", "bootstrap template=v resamples=39"} {
		all = append(all, specimen{band, study{"grid", "x + 0.3 * x2^2", "range;design", 30, false}})
	}
	return all
}

func forEachSpecimen(t *testing.T, test func(t *testing.T, s specimen)) {
	for _, s := range specimens(t) {
		t.Run(s.band+" on "+s.design, func(t *testing.T) { test(t, s) })
	}
}

// denseGrid lays points over a region of one lane, with their shares in a mean.
func denseGrid(s Setting, data *Data, region Region, lane int) (points [][]float64, shares []float64) {
	if s.X == nil {
		s.X = [][]float64{data.X.Lane(make([]float64, s.N), lane)}
	}
	region, _ = s.resolve(region)
	if !region.Bounded() {
		for x := range (&cell{Setting: s}).probes(region, nil, 2001) {
			points, shares = append(points, slices.Clone(x)), append(shares, math.Inf(1))
		}
		return points, shares
	}
	for x, share := range region.grid(s.X, 801*len(s.X)*len(s.X)) {
		points, shares = append(points, slices.Clone(x)), append(shares, share)
	}
	return points, shares
}

// excess returns how far the target goes beyond each limit of a drawn band, in
// units of that limit's distance from the fit, and the band's mean width.
func excess(t *testing.T, band Band, points [][]float64, shares []float64) (beyond [2]float64, width float64) {
	beyond = [2]float64{-1, -1}
	for i, x := range points {
		fit, lower, upper := band.At(x)
		if ordered := lower <= upper; !ordered {
			t.Fatalf("at %v the limits are %v and %v", x, lower, upper)
		}
		target := band.Target(x)
		beyond[over], beyond[under] = max(beyond[over], (target-upper)/math.Abs(upper-fit)), max(beyond[under], (lower-target)/math.Abs(fit-lower))
		if shares[i] > 0 {
			width += shares[i] * (upper - lower)
		}
	}
	return beyond, width
}

// The verdict may differ from the grid's only where the target comes within a
// thousandth of a half-width of a limit.
func TestVerdictsAreThoseOfTheDrawnBands(t *testing.T) {
	missed, judged := 0, 0
	forEachSpecimen(t, func(t *testing.T, s specimen) {
		if strings.Contains(s.band, "coefficients") || strings.Contains(s.band, "ellipsoid") {
			t.Skip("it draws no band along x; TestCoefficientVerdicts covers it")
		}
		setting := s.setting(t, 0.4)
		set, data := setOf(t, setting, s.band), simulate(setting, 1, 0)
		data.Active = 0x8a51
		set.Load(data)
		out := set.Judge(0)
		for region, verdicts := range out.Verdicts {
			for lane := range data.Active.Lanes() {
				if out.Failed[region].Has(lane) {
					t.Fatal(out.Causes[region][lane])
				}
				points, shares := denseGrid(setting, data, setting.Regions[region], lane)
				beyond, width := excess(t, bandOf(t, set, region, lane), points, shares)
				v := verdicts[0]
				for side, left := range [2]vec.Mask{v.Above, v.Below} {
					if left.Has(lane) != (beyond[side] > 0) && math.Abs(beyond[side]) > 1e-3 {
						t.Errorf("region %d, lane %d, side %d: missed is %v, but the drawn band is passed by %v", region, lane, side, left.Has(lane), beyond[side])
					}
				}
				if !near(v.Width[lane], width, 2e-3) {
					t.Errorf("region %d, lane %d: the width is %v, but the drawn band's is %v", region, lane, v.Width[lane], width)
				}
				missed, judged = missed+(v.Missed&(1<<lane)).Count(), judged+1
			}
		}
	})
	if missed < judged/5 || missed > judged*4/5 {
		t.Errorf("%d of %d missed, which tests little", missed, judged)
	}
}

func TestCoefficientVerdicts(t *testing.T) {
	truth := []float64{1, -2, 3}
	setting := study{"uneven", "1 - 2 * x + 3 * x^2", "range", 15, false}.setting(t, 0.4)
	for _, method := range []string{"pointwise", "bonferroni", "scheffe", "sup-t", "wild"} {
		set := setOf(t, setting, method+" target=coefficients fit=polynomial(2)", "ellipsoid fit=polynomial(2)")
		set.Load(simulate(setting, 2, 0))
		v, joint := set.Judge(0).Verdicts[0][0], set.Judge(1).Verdicts[0][0]
		for lane := range vec.Lanes {
			above, below := false, false
			for j, c := range bandOf(t, set, 0, lane).Coefficients {
				above, below = above || truth[j] > c.Upper, below || truth[j] < c.Lower
			}
			if v.Above.Has(lane) != above || v.Below.Has(lane) != below {
				t.Errorf("%s, lane %d: the verdict is not that of the intervals", method, lane)
			}
		}
		if method == "scheffe" && (v.Missed&^joint.Missed != 0 || joint.Missed == 0) {
			t.Errorf("Scheffé's intervals missed in %016b, but the ellipsoid inside them in %016b", v.Missed, joint.Missed)
		}
	}
}

func TestAHigherLevelIsNoNarrower(t *testing.T) {
	forEachSpecimen(t, func(t *testing.T, s specimen) {
		if strings.Contains(s.band, "ellipsoid") {
			t.Skip("an ellipsoid has no width")
		}
		setting := s.setting(t, 0.3, 0.1, 0.05)
		set, data := setOf(t, setting, s.band), simulate(setting, 3, 0)
		data.Active = 0x00f0
		set.Load(data)
		for region, v := range set.Judge(0).Verdicts {
			for lane := range data.Active.Lanes() {
				if rising := v[0].Width[lane] > 0 && v[0].Width[lane] <= v[1].Width[lane] && v[1].Width[lane] <= v[2].Width[lane]; !rising {
					t.Errorf("region %d, lane %d: the widths are %v, %v, %v", region, lane, v[0].Width[lane], v[1].Width[lane], v[2].Width[lane])
				}
			}
		}
	})
}

func TestBandsMoveWithAShiftAndScaleOfY(t *testing.T) {
	forEachSpecimen(t, func(t *testing.T, s specimen) {
		if strings.Contains(s.band, "coefficients") || strings.Contains(s.band, "ellipsoid") {
			t.Skip("it draws no band along x")
		}
		shift, scale := 1000.0, 3.0
		if strings.Contains(s.band, "variance=known") {
			scale = 1 // a known variance does not scale with y
		}
		setting := s.setting(t, 0.1)
		data := simulate(setting, 4, 0)
		points, _ := denseGrid(setting, data, setting.Regions[0], 0)
		x := points[len(points)/3]
		limits := func() (at [3]float64) {
			set := setOf(t, setting, s.band)
			set.Load(data)
			at[0], at[1], at[2] = bandOf(t, set, 0, 0).At(x)
			return at
		}
		before := limits()
		vec.ShiftScale(data.Y, data.Y, -shift/scale, scale)
		for i, after := range limits() {
			if !near(after, shift+scale*before[i], 1e-8) {
				t.Errorf("%v became %v, not %v", before[i], after, shift+scale*before[i])
			}
		}
	})
}

// A verdict depends neither on the other lanes, levels and regions, nor on the data
// before, nor on whether widths are measured.
func TestVerdictsStandAlone(t *testing.T) {
	forEachSpecimen(t, func(t *testing.T, s specimen) {
		setting := s.setting(t, 0.05, 0.4)
		set, data := setOf(t, setting, s.band), simulate(setting, 5, 1)
		earlier := simulate(setting, 5, 0)
		earlier.Active = 1
		set.Load(earlier)
		set.Judge(0)
		data.Active = 0x0ff0
		set.Load(data)
		last := len(setting.Regions) - 1
		together := set.Judge(0).Verdicts[last][1]

		setting.Regions, setting.Alphas, setting.Widths = setting.Regions[last:], setting.Alphas[1:], false
		set, data.Active = setOf(t, setting, s.band), 0x03c0
		set.Load(data)
		if alone := set.Judge(0).Verdicts[0][0]; ((alone.Missed^together.Missed)|(alone.Above^together.Above))&data.Active != 0 {
			t.Errorf("alone %016b missed, and together %016b", alone.Missed&data.Active, together.Missed&data.Active)
		}
	})
}

func TestJudgingAllocatesNothing(t *testing.T) {
	forEachSpecimen(t, func(t *testing.T, s specimen) {
		setting := s.setting(t, 0.2)
		set, data := setOf(t, setting, s.band), simulate(setting, 6, 0)
		data.Active = 0x0007
		judge := func() {
			set.Load(data)
			set.Judge(0)
		}
		judge()
		if allocations := testing.AllocsPerRun(1, judge); allocations > 0 {
			t.Errorf("%v allocations a block", allocations)
		}
	})
}
