package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/report"
)

// request reads flags written as "name=value; name=value".
func request(flags string) Request {
	var r Request
	fields := map[string]*string{
		"y": &r.Y, "weights": &r.Weights, "group": &r.Group, "alpha": &r.Alpha,
		"interval": &r.Interval, "sigma": &r.Sigma, "new-weight": &r.NewWeight,
	}
	for flag := range strings.SplitSeq(flags, "; ") {
		switch name, value, _ := strings.Cut(flag, "="); {
		case name == "x":
			r.X = append(r.X, value)
		case name == "at":
			r.At = append(r.At, value)
		case name == "seed":
			seed, _ := strconv.ParseUint(value, 10, 64)
			r.Seed = &seed
		case name == "plot":
			r.Plot = true
		case fields[name] != nil:
			*fields[name] = value
		default:
			r.Options = append(r.Options, Option{name, value})
		}
	}
	return r
}

func run(text, flags string) (*Result, error) {
	plan, err := NewPlan(request(flags))
	if err != nil {
		return nil, err
	}
	table, err := datafile.Parse("d.csv", []byte(text))
	if err != nil {
		return nil, err
	}
	return plan.Run(table)
}

func mustRun(t *testing.T, text, flags string) *Result {
	t.Helper()
	result, err := run(text, flags)
	if err != nil {
		t.Fatalf("%s: %v", flags, err)
	}
	return result
}

// sample has an unsorted dose, calendar years, an equally spaced step, and variances proportional to 1/w.
func sample() string {
	random := rand.New(rand.NewPCG(6, 6))
	text := "dose,age,year,step,w,arm,gain\n"
	for i := range 60 {
		dose, age, w := 1+9*random.Float64(), 20+40*random.Float64(), 0.2+3*random.Float64()
		gain := 2 + 3*math.Sqrt(dose) - age/10 + random.NormFloat64()/math.Sqrt(w)
		text += fmt.Sprintf("%.4f,%.2f,%d,%d,%.4f,%s,%.5f\n", dose, age, 1990+i/2, i*7%60, w, []string{"b", "a", "b"}[i%3], gain)
	}
	return text
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance*math.Max(1, math.Abs(want))) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func samePoints(t *testing.T, what string, got, want []report.FitPoint) {
	t.Helper()
	if len(got) != len(want) || len(got) == 0 {
		t.Fatalf("%s: %d points, want %d", what, len(got), len(want))
	}
	for i := range got {
		near(t, what+": fit", got[i].Fit, want[i].Fit, 1e-8)
		near(t, what+": lower", got[i].Lower, want[i].Lower, 1e-8)
		near(t, what+": upper", got[i].Upper, want[i].Upper, 1e-8)
	}
}

// The line through these points is 1.4 + 0.8 x, with s² = 1.2, mean x = 2 and Sxx = 10.
const five = "x,y,w\n0,1,4\n1,3,4\n2,2,4\n3,5,4\n4,4,4\n"

func TestAgainstTheTextbook(t *testing.T) {
	student := distuv.StudentsT{Sigma: 1, Nu: 3}.Quantile(.95)
	workingHotelling := math.Sqrt(3 * (math.Pow(.1, -2./3) - 1))
	const u2 = 1./5 + 1./10 // at x = 3
	for flags, half := range map[string]float64{
		"method=pointwise":                                       student * math.Sqrt(1.2*u2),
		"method=scheffe":                                         workingHotelling * math.Sqrt(1.2*u2),
		"method=exact; interval=[-inf, inf]":                     workingHotelling * math.Sqrt(1.2*u2),
		"method=pointwise; sigma=2":                              1.6448536269514722 * 2 * math.Sqrt(u2),
		"method=pointwise; sigma=2; weights=w":                   1.6448536269514722 * math.Sqrt(u2),
		"method=pointwise; target=new-observation":               student * math.Sqrt(1.2*(u2+1)),
		"method=pointwise; target=new-observation; new-weight=5": student * math.Sqrt(1.2*(u2+1./5)),
		"method=pointwise; target=new-observation; weights=w; new-weight=x^2 - 2*x + 3/2": student * math.Sqrt(1.2*(u2+4/4.5)),
	} {
		got := mustRun(t, five, "x=x; y=y; alpha=0.1; at=3; "+flags).Groups[0].Points
		samePoints(t, flags, got, []report.FitPoint{{Fit: 3.8, Lower: 3.8 - half, Upper: 3.8 + half}})
	}
}

func TestEveryMethodDrawsOnAFile(t *testing.T) {
	needs := map[string]string{
		"bonferroni": "; interval=design", "faraway-sun": "; weighting=smoothed", "ellipsoid": "; target=coefficients",
		"bickel-rosenblatt": "; fit=periodic-kernel; bandwidth=9", "eubank-speckman": "; fit=gasser-muller",
	}
	lines := strings.Split(strings.TrimSpace(sample()), "\n")
	slices.Reverse(lines[1:])
	for _, method := range bands.Methods() {
		flags := "x=step; y=gain; method=" + method.Name + needs[method.Name]
		result := mustRun(t, sample(), flags)
		g := result.Groups[0]
		if g.Band.Fitted == "" || g.Band.Assumes == "" || len(g.Points) == 0 && method.Name != "ellipsoid" {
			t.Errorf("%s: the band is not described, or has no points", flags)
		}
		for _, point := range g.Points {
			if inside := point.Lower < point.Fit && point.Fit < point.Upper; !inside {
				t.Fatalf("%s: %+v", flags, point)
			}
		}
		if result.Seed == nil && len(g.Points) > 0 {
			samePoints(t, flags+" with the rows reversed", mustRun(t, strings.Join(lines, "\n"), flags).Groups[0].Points, g.Points)
		}
	}
}

func TestTwoWaysToAskForOneBand(t *testing.T) {
	for a, b := range map[string]string{
		"x=log(dose); y=gain; at=0,1; method=scheffe":                   "x=DOSE; y=gain; fit=basis(1, log(dose)); at=1; at=exp(1); method=scheffe",
		"x=dose,age; y=gain; at=[2, 30],[3, 40]":                        "x=age; x=dose; y=gain; at=30,2; at=40,3",
		"x=dose,age; y=gain; fit=basis(1, age, dose*age); at=2,30":      "x=dose,age; y=gain; fit=basis(1, x2, x1*x2); at=2,30",
		"x=dose; y=gain; interval=2,5":                                  "x=dose; y=gain; interval=[2, 5]",
		"x=dose; y=gain; weights=w":                                     "x=dose; y=gain; weights=100 * w; weighting=known",
		"x=year; y=gain; fit=polynomial(3)":                             "x=year - 2000; y=gain; fit=polynomial(3)",
		"x=dose; y=gain; method=bootstrap; template=sqrt(dose)":         "x=dose; y=gain; method=bootstrap; template=sqrt(x); seed=1",
		"x=dose; y=gain - age; method=bonferroni; interval=points(2,3)": "x=dose; y=-`age` + Gain; method=pointwise; alpha=0.05/2; at=2,3",
	} {
		samePoints(t, a, mustRun(t, sample(), a).Groups[0].Points, mustRun(t, sample(), b).Groups[0].Points)
	}
}

func TestAtLeavesTheRegionAlone(t *testing.T) {
	whole, some := mustRun(t, five, "x=x; y=y"), mustRun(t, five, "x=x; y=y; at=2,9")
	samePoints(t, "x = 2", some.Groups[0].Points[:1], whole.Groups[0].Points[50:51])
	if len(whole.Warnings) != 0 || len(some.Warnings) != 1 || !strings.Contains(some.Warnings[0], "leaves out 1 of the points") {
		t.Errorf("the warnings are %q and %q", whole.Warnings, some.Warnings)
	}
}

func TestSeedChangesAResampledBand(t *testing.T) {
	for _, method := range []string{"bootstrap", "wild"} {
		upper := func(seed string) float64 {
			return mustRun(t, sample(), "x=dose; y=gain; method="+method+"; seed="+seed).Groups[0].Points[0].Upper
		}
		if first, again, other := upper("7"), upper("7"), upper("8"); first != again || first == other {
			t.Errorf("%s: seeds 7, 7 and 8 give %v, %v and %v", method, first, again, other)
		}
	}
}

func TestGroups(t *testing.T) {
	// Arm a has a third of the rows, so of two groups it gets 0.95^(2/3).
	groups := mustRun(t, sample(), "x=dose; y=gain; group=arm").Groups
	for i, share := range []float64{2. / 3, 1. / 3} {
		lines := slices.DeleteFunc(strings.Split(sample(), "\n"), func(line string) bool { return strings.Contains(line, ","+groups[1-i].Label+",") })
		alone := mustRun(t, strings.Join(lines, "\n"), fmt.Sprint("x=dose; y=gain; alpha=", 1-math.Pow(.95, share)))
		samePoints(t, groups[i].Label, groups[i].Points, alone.Groups[0].Points)
	}

	text := "g,x,y\n"
	for i := range 20 {
		text += fmt.Sprintf("%s,%d,%d\n", []string{"10", "9", "none", "none"}[i%4], i, i*i%7)
	}
	result := mustRun(t, text+"NA,1,1\n", "x=x; y=y; group=g")
	for i, want := range []struct {
		label string
		share float64
	}{{"9", .25}, {"10", .25}, {"none", .5}} {
		near(t, want.label, 1-result.Groups[i].Alpha, math.Pow(.95, want.share), 1e-14)
		if result.Groups[i].Label != want.label {
			t.Errorf("group %d is %s", i, result.Groups[i].Label)
		}
	}
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "dropped 1 row of 21") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
}

func TestTermsHaveTheUsersNames(t *testing.T) {
	for flags, want := range map[string]string{
		"x=dose,age":                         "dose age",
		"x=year - 2000; fit=polynomial(2)":   "year - 2000 (year - 2000)^2",
		"x=age,dose; fit=basis(1, x1, x2^2)": "age dose^2",
	} {
		terms := mustRun(t, sample(), "y=gain; "+flags).Groups[0].Band.Coefficients
		if got := terms[1].Term + " " + terms[2].Term; got != want {
			t.Errorf("%s: got %q, want %q", flags, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for flags, want := range map[string]string{
		"x=x":                         `--x and --y are needed`,
		"x=x; y=yield":                `--y: d.csv has no column "yield"; its columns are "x", "y", "w"`,
		"x=x; y=y - z":                `its columns are "x", "y", "w"`,
		"x=x; y=2y+1":                 "write * for a product",
		"x=1; y=y":                    "uses no column",
		"x=x,X; y=y":                  "twice",
		"x=y; y=y":                    "both name",
		"x=log(x); y=y":               `d.csv:2: --x "log(x)" is -Inf`,
		"x=x; y=y; weights=3 - x":     `d.csv:5: --weights "3 - x" is 0 in this row; it must be positive`,
		"x=w; y=y":                    "d.csv: ",
		"x=x; y=y; group=y":           `d.csv:2: group "1"`,
		"x=x; y=y; alpha=95":          "as 0.05 does",
		"x=x; y=y; alpha=0,05":        "decimal point",
		"x=x; y=y; interval=3,1":      "reversed",
		"x=x; y=y; at=1,,2":           "--at",
		"x=x; y=y; at=inf":            "not finite",
		"x=x,x^2; y=y; at=1,2,3":      "each of the 2 predictors",
		"x=x,x^2; y=y; plot":          "one predictor",
		"x=x; y=y; method=tub":        "did you mean tube?",
		"x=w*x; y=y; fit=basis(1, y)": `--fit: in "y": unknown name`,
		"x=x; y=y; method=bootstrap; template=constnat":                               "did you mean constant?",
		"x=x; y=y; target=new-observation":                                            "such as pointwise",
		"x=x; y=y; seed=2":                                                            "no effect",
		"x=x; y=y; resamples=99":                                                      "--resamples: ",
		"x=x; y=y; weights=w; weighting=none":                                         "no effect",
		"x=x; y=y; weighting=known":                                                   "needs --weights",
		"x=x; y=y; variance=known":                                                    "needs --sigma",
		"x=x; y=y; sigma=1; variance=estimated":                                       "no effect",
		"x=x; y=y; new-weight=2":                                                      "only with --target new-observation",
		"x=x; y=y; target=coefficients; at=1":                                         "no effect",
		"x=x; y=y; method=ellipsoid; plot":                                            "nothing to draw",
		"x=x; y=y; fit=basis(1, sqrt(x)); at=-1":                                      "not defined at x = -1",
		"x=x; y=y; weights=w; target=new-observation":                                 "needs --new-weight",
		"x=x; y=y; method=pointwise; target=new-observation; new-weight=x + 1; at=-1": "--new-weight is 0 at x = -1",
	} {
		if _, err := run(five, flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", flags, err, want)
		}
	}
}

func TestPictureKeepsThePiecesApart(t *testing.T) {
	band := mustRun(t, five, "x=x; y=y; interval=union([-inf, 1], [3, 6]); plot").Picture().Bands[0]
	gap := slices.IndexFunc(band.X, math.IsNaN)
	if gap < 1 || band.X[0] != 0 || band.X[gap-1] != 1 || band.X[gap+1] != 3 || band.X[len(band.X)-1] != 6 {
		t.Fatalf("the picture's points are %v", band.X)
	}
	near(t, "the fit at 3", band.Fit[gap+1], 3.8, 1e-12)
}
