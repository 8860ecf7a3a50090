package rng_test

import (
	"math"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/rng"
)

func TestEqualLawsHaveOneText(t *testing.T) {
	for text, want := range map[string]string{
		" Normal ": "normal", "T( 5.0 )": "t(5)", "t(inf)": "t(+Inf)", "ar1(-0)": "ar1(0)", "ar1(0.1 + 0.2)": "ar1(0.3)",
		"contaminated(1/3,sqrt(9))": "contaminated(0.333333333333, 3)", "gamma(exp(1))": "gamma(2.71828182846)",
	} {
		if got := mustLaw(t, text).String(); got != want {
			t.Errorf("%q gives %q; want %q", text, got, want)
		}
	}
}

func TestADesignKeepsItsEnds(t *testing.T) {
	for text, want := range map[string]float64{"uniform(0, 2*pi)": 2 * math.Pi, "uniform(1700000000000, 1700000000001)": 1700000000001} {
		if _, high := mustDesign(t, text).Support(); high != want {
			t.Errorf("%s ends at %v", text, high)
		}
	}
}

func TestBadLawsAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"":                    "written like",
		"normal + 1":          "written like",
		"lognorml(1)":         "did you mean lognormal?",
		"cauchy":              "t(df), laplace",
		"normal(0, 1)":        "normal takes no parameters but was given 2",
		"t":                   "write t(df)",
		"contaminated(0,1,3)": "takes 2 parameters but was given 3",
		"contaminated(10, 3)": "p is 10; it must be from 0 to 1",
		"t(0)":                "df is 0; it must be at least 0.25",
		"t(n)":                "t(df): df: ",
		"gamma(inf)":          "shape is +Inf",
		"ar1(1)":              "strictly between -1 and 1",
		"abs-normal(-1)":      "power is -1",
		"empirical(a.csv, y)": "reads a file",
	} {
		if _, err := rng.ParseLaw(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func TestBadDesignsAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"i / n": "not a random design", "uniform": "write uniform(a, b)", "uniform(1, 1)": "less than b",
		"uniform(0, inf)": "b is +Inf", "normal(0, 0)": "must be positive", "normal(x, 1)": "normal(m, s): m: ",
	} {
		if _, err := rng.ParseDesign(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
		if rng.IsDesign(text) == (text == "i / n") {
			t.Errorf("IsDesign(%q) is %v", text, rng.IsDesign(text))
		}
	}
}

func TestRegisterRefusesBadFamilies(t *testing.T) {
	build := func([]float64) (rng.Law, error) { return rng.ParseLaw("normal") }
	for _, f := range []rng.Family{{Name: "normal", New: build}, {Name: "My law", New: build}, {New: build}, {Name: "empty"}} {
		if rng.Register(f) == nil {
			t.Errorf("%q was accepted", f.Name)
		}
	}
}

// Whatever is accepted draws finite numbers, and its text reads back as itself.
func FuzzParseLaw(f *testing.F) {
	for _, c := range lawCases {
		f.Add(c.text)
	}
	for _, text := range []string{"uniform(-1e100, 1e100)", "normal(1e100, 1e-300)", "t(inf)", "t(", "t(1,)", "t('3')", "ar1(1 - 1e-15)", "t(1.7976931348623157e308)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parse := rng.ParseLaw
		if _, err := rng.ParseDesign(text); err == nil {
			parse = func(text string) (rng.Law, error) { return rng.ParseDesign(text) }
		}
		law, err := parse(text)
		if err != nil {
			return
		}
		if again, err := parse(law.String()); err != nil || again.String() != law.String() {
			t.Fatalf("%q reads back as %v, %v", law, again, err)
		}
		for _, x := range draw(law, rng.Key{}, 0, 10).Flat() {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				t.Fatalf("%v drew %v", law, x)
			}
		}
	})
}
