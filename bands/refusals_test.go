package bands

import (
	"errors"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

func TestMeaninglessBandsAreRefused(t *testing.T) {
	plain := func(curve, region string) study { return study{"even", curve, region, 10, false} }
	usual := plain("x", "range")
	for _, c := range []struct {
		band         string
		study        study
		option, says string
	}{
		{"bonferroni", usual, "method", "tube or scheffe"},
		{"exact fit=polynomial(3)", usual, "method", "use sup-t"},
		{"exact", plain("x", "union([0, 1], [2, 3])"), "method", "use sup-t"},
		{"exact template=v", usual, "template", "use bootstrap"},
		{"exact template=constant side=upper", usual, "template", "two-sided"},
		{"exact template=constant", plain("x", "[0, inf]"), "template", "finite interval"},
		{"bootstrap fit=polynomial(2) template=constant", plain("x", "[0, inf]"), "template", "hyperbolic"},
		{"bootstrap lower-template=1+sqrt(x)", plain("x", "[0, inf]"), "lower-template", "outgrows"},
		{"bootstrap resamples=18", usual, "resamples", "at least 19"},
		{"bootstrap resamples=100001", usual, "resamples", "100000"},
		{"bootstrap resamples=n/3", usual, "resamples", "whole number"},
		{"bootstrap resamples=100000", study{"even", "x", "range", 3000, false}, "resampling", "ordinary"},
		{"bootstrap template=x-0.5", usual, "template", "positive"},
		{"bootstrap template=v upper-template=v lower-template=v", usual, "template", "no effect"},
		{"bootstrap side=upper scale=narrowest", usual, "scale", "two-sided"},
		{"bootstrap df=trace", usual, "df", "does not use"},
		{"tube bandwidth=0.3", usual, "bandwidth", "smoothed weights"},
		{"tube covariance=hc3 variance=known", usual, "variance", "classical"},
		{"tube resamples=99", usual, "resamples", "does not use"},
		{"tube", plain("x * log(1 + abs(x))", "[0, inf]"), "", "no limit"},
		{"bootstrap template=1+abs(x)^0.95", plain("x", "[-inf, 1]"), "template", "outgrows"},
		{"tube target=coefficients", usual, "target", "use curve"},
		{"tube", study{"even", "x", "range", 10, true}, "weighting", "must say"},
		{"tube weighting=smoothed bandwidth=gcv", usual, "bandwidth", "give a number"},
		{"tube weighting=smoothed variance=known", usual, "variance", "no known scale"},
		{"tube weighting=parametric eta-min=-0.1", usual, "eta-min", "-1/n"},
		{"faraway-sun bias=-1", usual, "bias", "negative"},
		{"tube fit=polynomial(9)", usual, "fit", "at least 11"},
		{"tube fit=basis(1,x,2*x+1)", usual, "fit", "singular"},
		{"tube fit=basis(1,x2)", usual, "fit", "one predictor"},
		{"tube fit=basis(1,log(x))", plain("x", "[0, 1]"), "fit", "not finite at x = 0"},
		{"tube fit=basis(1,x)", plain("x", "[0, inf]"), "fit", "no known limit"},
		{"tube fit=basis(1,x<0.15) covariance=hc3", usual, "fit", "leverage 1"},
		{"tube", plain("sqrt(x)", "[-1, 1]"), "", "the curve is NaN"},
		{"ellipsoid", plain("x^2", "range"), "target", "no true coefficients"},
		{"pointwise target=new-observation", usual, "target", "finite set"},
		{"naiman", plain("x", "design"), "method", "one interval"},
		{"naiman fit=local(1)", usual, "fit", "tube"},
		{"eubank-speckman", usual, "fit", "periodic-kernel"},
		{"tube fit=polynomial(2)", study{"grid", "x", "range", 30, false}, "fit", "basis("},
		{"tube", study{"grid", "x", "[0, 1]", 30, false}, "", "box("},
	} {
		_, err := NewSet(c.study.setting(t, 0.05), []Spec{specOf(t, c.band)})
		var refusal *Error
		if !errors.As(err, &refusal) || refusal.Option != c.option || !strings.Contains(refusal.Message, c.says) {
			t.Errorf("%s: got %+v; want an error on %q that says %q", c.band, refusal, c.option, c.says)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"weigthing", "known", "did you mean weighting"}, {"method", "tub", "did you mean tube"}, {"side", "", "both, upper, lower"},
		{"fit", "polynomial(2.5)", "whole number"}, {"fit", "polynomial(20)", "0 to 19"}, {"fit", "polynomial", "give the degree"},
		{"fit", "polinomial(2)", "polynomial(...)"}, {"fit", "basis(" + strings.Repeat("x,", MaxBasis) + "x)", "1 to 20"},
		{"template", "hyperbolik", "did you mean hyperbolic"}, {"domain", "[1, 0]", "reversed"}, {"domain", "[0, inf]", "finite"},
	} {
		if err := new(Spec).Set(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: %s gives %v; want %q", c[0], c[1], err, c[2])
		}
	}
}

func TestCanonicalIgnoresSpellingAndDefaults(t *testing.T) {
	a, b := specOf(t, "Bootstrap side=both resamples=500-1 fit=Polynomial(1+1)"), specOf(t, "bootstrap fit=polynomial(2)")
	if want := "{method: bootstrap, fit: polynomial(2)}"; a.Canonical() != want || b.Canonical() != want {
		t.Errorf("got %s and %s, want %s", a.Canonical(), b.Canonical(), want)
	}
}

func TestRegions(t *testing.T) {
	for text, want := range map[string]string{
		" [1/4,inf] ": "[0.25, inf]", "Range": "range", "design": "design", "points(3, 1, 3)": "points(1, 3)", "box([0,1])": "[0, 1]",
		"union([2, 3], 2.5, [0, 1], [1, 1.5], 7)": "union([0, 1.5], [2, 3], 7)", "box([0,1],[-1,1])": "box([0, 1], [-1, 1])",
	} {
		if got := regionOf(t, text).String(); got != want {
			t.Errorf("%s reads as %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"[1, 0]", "[1, 1]", "[0, 1, 2]", "[0, 1", "points()", "points(inf)", "points([0, 1])", "box(1, 2)", "range(1)", "rnage", ""} {
		if region, err := ParseRegion(text); err == nil {
			t.Errorf("%q was read as %v", text, region)
		}
	}
}

func TestALaneWithoutAFitFailsAlone(t *testing.T) {
	setting := study{"even", "x", "range", 10, false}.setting(t, 0.05)
	data := simulate(setting, 11, 0)
	for i := range data.Y {
		data.Y[i][3], data.Y[i][5] = 7, data.Y[i][5]*1e200
	}
	for _, band := range []string{"tube", "faraway-sun weighting=smoothed", "wild", "bootstrap fit=polynomial(2)", "ellipsoid"} {
		set := setOf(t, setting, band)
		set.Load(data)
		out := set.Judge(0)
		if _, err := set.Band(0, 0, 0, 3); out.Failed[0] != vec.Mask(1<<3|1<<5) || !errors.Is(err, out.Causes[0][3]) {
			t.Errorf("%s failed in %016b, because %v; drawing says %v", band, out.Failed[0], out.Causes[0][3], err)
		}
	}
}

// A study that is narrowed to one interval must still run, but on data the option would do nothing.
func TestSupTKeepsResamplesOnlyInAStudy(t *testing.T) {
	setting, specs := study{"even", "x", "range", 10, false}.setting(t, 0.05), []Spec{specOf(t, "sup-t resamples=99")}
	if _, err := NewSet(setting, specs); err != nil {
		t.Error(err)
	}
	setting.Truth = nil
	if _, err := NewSet(setting, specs); err == nil || !strings.Contains(err.Error(), "does not use resamples") {
		t.Errorf("on data: %v", err)
	}
}
