//go:build tools

package fit

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// An rCase is a fit and the R expression that must give the same numbers.
type rCase struct{ flags, r string }

const rPrelude = `suppressMessages({library(sandwich); library(locfit)})
d <- read.csv("d.csv")
at <- data.frame(dose = c(1.5, 5, 12), age = c(25, 40, 70), year = c(1990, 2004.5, 2030))
robust <- function(m, type) {
  b <- model.matrix(delete.response(terms(m)), at)
  half <- qt(.975, df.residual(m)) * sqrt(rowSums(b %*% vcovHC(m, type = type) * b))
  predict(m, at) + cbind(0, -half, half)
}
tube <- function(k, df) crit(const = k$const, d = k$d, rdf = df)$crit.val
`

// compareWithR runs every case in one R process. R's matrices are read by rows.
func compareWithR(t *testing.T, cases []rCase, tolerance float64, numbers func(*Result) []float64) {
	t.Helper()
	dir, script := t.TempDir(), rPrelude
	for _, c := range cases {
		script += fmt.Sprintf("cat(sprintf('%%.15g', t(%s)), '\\n')\n", c.r)
	}
	for name, text := range map[string]string{"d.csv": sample(), "check.R": script} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	command := exec.Command("Rscript", "--vanilla", "check.R")
	command.Dir, command.Stderr = dir, &stderr
	out, err := command.Output()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) != len(cases) {
		t.Fatalf("R with the packages sandwich and locfit is needed: %v\n%s%s", err, out, &stderr)
	}
	worst := 0.0
	for i, c := range cases {
		got, fields := numbers(mustRun(t, sample(), "y=gain; "+c.flags)), strings.Fields(lines[i])
		if len(got) != len(fields) {
			t.Fatalf("%s: got %v, and R gives %v", c.flags, got, fields)
		}
		for j, field := range fields {
			want, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			near(t, c.flags, got[j], want, tolerance)
			worst = max(worst, math.Abs(got[j]-want)/max(1, math.Abs(want)))
		}
	}
	t.Logf("%d cases; the largest difference is %.1e", len(cases), worst)
}

func limits(result *Result) (numbers []float64) {
	for _, point := range result.Groups[0].Points {
		numbers = append(numbers, point.Fit, point.Lower, point.Upper)
	}
	return numbers
}

var rModels = []rCase{
	{"x=dose; at=1.5,5,12", "gain ~ dose"},
	{"x=dose; at=1.5,5,12; fit=basis(sqrt(dose), sin(dose))", "gain ~ 0 + sqrt(dose) + sin(dose)"},
	{"x=year; at=1990,2004.5,2030; fit=polynomial(3)", "gain ~ poly(year, 3)"},
	{"x=dose,age; at=[1.5,25],[5,40],[12,70]", "gain ~ dose + age"},
}

func TestIntervalsAgreeWithR(t *testing.T) {
	var cases []rCase
	for _, model := range rModels {
		for _, weights := range []struct{ flag, r, newFlag, newR string }{{}, {"; weights=w", ", weights = w", "; new-weight=2.5", ", weights = 2.5"}} {
			flags, lm := model.flags+"; method=pointwise"+weights.flag, "lm("+model.r+", d"+weights.r+")"
			cases = append(cases,
				rCase{flags + "; alpha=0.01", "predict(" + lm + ", at, interval = 'confidence', level = .99)"},
				rCase{flags + "; target=new-observation" + weights.newFlag, "predict(" + lm + ", at, interval = 'prediction'" + weights.newR + ")"})
			for hc := range 4 {
				cases = append(cases, rCase{fmt.Sprint(flags, "; covariance=hc", hc), fmt.Sprintf("robust(%s, 'HC%d')", lm, hc)})
			}
		}
	}
	compareWithR(t, cases, 1e-6, limits)
}

func TestCoefficientsAgreeWithR(t *testing.T) {
	const flags = "target=coefficients; "
	table := func(lm, level string) string {
		return "{m <- " + lm + "; cbind(coef(summary(m))[, 1:2], confint(m, level = " + level + "))}"
	}
	compareWithR(t, []rCase{
		{flags + "x=year; method=pointwise", table("lm(gain ~ year, d)", ".95")},
		{flags + "x=dose; method=pointwise; fit=polynomial(2); weights=w", table("lm(gain ~ dose + I(dose^2), d, weights = w)", ".95")},
		{flags + "x=dose,age; method=bonferroni", table("lm(gain ~ dose + age, d)", "1 - .05/3")},
	}, 1e-6, func(result *Result) (numbers []float64) {
		for _, c := range result.Groups[0].Band.Coefficients {
			numbers = append(numbers, c.Estimate, c.SE, c.Lower, c.Upper)
		}
		return numbers
	})
}

func constant(result *Result) []float64 { return []float64{result.Groups[0].Band.Constant} }

// locfit integrates by Simpson's rule on the grid that it is given, and its
// default of 20 points is good to only four digits; these grids give it seven.
func TestTubeConstantsAgreeWithLocfit(t *testing.T) {
	tube := func(model, more, grid string, df int) string {
		return fmt.Sprintf("tube(kappa0(gain ~ %s, data = d, kern = 'parm'%s, ev = lfgrid(%s)), %d)", model, more, grid, df)
	}
	compareWithR(t, []rCase{
		{"x=dose", tube("lp(dose, deg = 1)", "", "400", 58)},
		{"x=dose; fit=polynomial(2)", tube("lp(dose, deg = 2)", "", "400", 57)},
		{"x=dose; fit=polynomial(3); interval=0,12", tube("lp(dose, deg = 3)", "", "800, ll = 0, ur = 12", 56)},
		{"x=year; fit=polynomial(3)", tube("lp(year, deg = 3)", "", "400", 56)},
		{"x=dose,age", tube("lp(dose, age, deg = 1)", "", "100", 57)},
		{"x=dose,year; interval=box([2, 8], [1980, 2010])", tube("lp(dose, year, deg = 1)", "", "100, ll = c(2, 1980), ur = c(8, 2010)", 57)},
	}, 1e-6, constant)
}

// A local fit's path has a corner wherever a point enters the window, so
// Simpson's rule gives locfit about four digits even on a fine grid.
func TestLocalFitsAgreeWithLocfit(t *testing.T) {
	var constants, fits []rCase
	for _, degree := range []int{1, 2} {
		flags := fmt.Sprintf("x=dose; fit=local(%d); bandwidth=2.5; at=design", degree)
		model := fmt.Sprintf("gain ~ lp(dose, deg = %d, nn = 0, h = 2.5), data = d, kern = 'epan'", degree)
		fit := "locfit(" + model + ", ev = dat())"
		fits = append(fits, rCase{flags, "fitted(" + fit + ")"})
		constants = append(constants, rCase{flags, "tube(kappa0(" + model + ", ev = lfgrid(4000)), with(as.list(" + fit + "$dp), 60 - 2*df1 + df2))"})
	}
	compareWithR(t, constants, 1e-4, constant)
	compareWithR(t, fits, 1e-6, func(result *Result) (numbers []float64) {
		for _, point := range result.Groups[0].Points {
			numbers = append(numbers, point.Fit)
		}
		return numbers
	})
}
