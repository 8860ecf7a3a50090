package report

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bandsim/bandsim/bands"
)

func fitExample(t *testing.T) *Fit {
	t.Helper()
	f := &Fit{File: "d.csv", X: []string{"dose"}, Y: "gain", Alpha: .05, Groups: []FitGroup{{
		N: 9, Alpha: .05, Region: bands.Region{Kind: bands.Union, Pieces: []bands.Interval{{From: 0, To: 2}}},
		Band: bands.Band{
			At: func([]float64) (_, _, _ float64) { return }, Constant: 2.5, Fitted: "a line", Assumes: "normal errors",
			Coefficients: []bands.Coefficient{{Term: "dose", Estimate: 1, SE: .5, Lower: math.NaN(), Upper: math.NaN()}},
		},
		Points: []FitPoint{{[]float64{0}, 1. / 3, math.Inf(-1), 2. / 3}, {[]float64{2}, 2, math.Inf(-1), 2.5}},
	}}}
	if err := errors.Join(f.Spec.Set("method", "tube"), f.Spec.Set("side", "upper")); err != nil {
		t.Fatal(err)
	}
	return f
}

func fitWritten(t *testing.T, f *Fit, format Format) string {
	t.Helper()
	var b strings.Builder
	if err := f.Write(&b, format, Options{}); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestFitCSV(t *testing.T) {
	f := fitExample(t)
	if diff := cmp.Diff("x,fit,lower,upper\n0,0.3333333333,-inf,0.6666666667\n2,2,-inf,2.5\n", fitWritten(t, f, CSV)); diff != "" {
		t.Error(diff)
	}
	f.GroupBy, f.X, f.Groups[0].Label = "arm", []string{"time", "dose"}, "=A1,b"
	f.Groups[0].Points = []FitPoint{{[]float64{1700000000001, 1}, 2, 1, 3}, {[]float64{1700000000002, 1}, 2, 1, 3}}
	want := "group,x1,x2,fit,lower,upper\n\"'=A1,b\",1700000000001,1,2,1,3\n\"'=A1,b\",1700000000002,1,2,1,3\n"
	if diff := cmp.Diff(want, fitWritten(t, f, CSV)); diff != "" {
		t.Error(diff)
	}
}

func TestFitJSON(t *testing.T) {
	type band struct {
		Constant *float64
		Points   []struct{ X, Lower, Upper *float64 }
	}
	var got struct {
		band
		Groups []band
	}
	f := fitExample(t)
	if err := json.Unmarshal([]byte(fitWritten(t, f, JSON)), &got); err != nil {
		t.Fatal(err)
	}
	if last := got.Points[1]; *got.Constant != 2.5 || *last.X != 2 || last.Lower != nil || *last.Upper != 2.5 || got.Groups != nil {
		t.Errorf("got %s", fitWritten(t, f, JSON))
	}
	f.GroupBy, f.Groups[0].Band.Constant, got.band = "arm", 0, band{}
	if err := json.Unmarshal([]byte(fitWritten(t, f, JSON)), &got); err != nil {
		t.Fatal(err)
	}
	if got.Points != nil || len(got.Groups) != 1 || got.Groups[0].Constant != nil || len(got.Groups[0].Points) != 2 {
		t.Errorf("got %s", fitWritten(t, f, JSON))
	}
}

func TestFitKeepsNamesAsText(t *testing.T) {
	const name = "a_b%|\x1b[2J<script>"
	f := fitExample(t)
	f.File, f.X[0], f.Y, f.Weights, f.GroupBy, f.Groups[0].Label = name, name, name, name, name, name
	for format, raw := range map[Format]string{Text: "\x1b", CSV: "\x1b", JSON: "<script>", Markdown: "J<script>", LaTeX: "a_b%"} {
		if got := fitWritten(t, f, format); strings.Contains(got, raw) || strings.Contains(got, "\x1b") {
			t.Errorf("%s has a name unescaped:\n%q", format, got)
		}
	}
}

func TestFitLevel(t *testing.T) {
	for alpha, want := range map[float64]string{.05: "95%", .1: "90%", .5: "50%", .001: "99.9%", .03361752: "96.638%", 1e-9: "99.9999999%"} {
		if got := fitLevel(alpha); got != want {
			t.Errorf("fitLevel(%v) = %s, want %s", alpha, got, want)
		}
	}
}
