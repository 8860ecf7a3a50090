//go:build tools

package bands

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"
)

// locfitScript prints κ, the constant, ν and σ, then the fit and its standard error
// for σ = 1 at each point of the design.
const locfitScript = `
suppressMessages(library(locfit))
fit <- locfit(y ~ lp(x, deg = degree, nn = 0, h = 0.25), kern = "epan", weights = w, ev = dat())
tube <- kappa0(y ~ lp(x, deg = degree, nn = 0, h = 0.25), kern = "epan", weights = w, ev = lfgrid(4001, ll = min(x), ur = max(x)))
nu <- length(x) - 2 * fit$dp["df1"] + fit$dp["df2"]
at <- predict(fit, where = "fitp", se.fit = TRUE)
cat(sprintf("%.15g", c(tube$const[1], crit(const = tube$const, rdf = nu)$crit.val, nu, sqrt(fit$dp["rv"]),
	rbind(at$fit, at$se.fit / sqrt(fit$dp["rv"])))))
`

func rVector(values []float64) string {
	return "c(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",\n") + ")\n"
}

// locfit integrates a speed that jumps on an even grid, and its κ moves by 3e-4 with that grid.
// With weights it takes the trace of a symmetrised hat matrix, so only the fit and
// its standard error at σ = 1 are the same quantities.
func TestLocalTubeAgreesWithLocfit(t *testing.T) {
	s := wave("even", 60, "design").setting(t, 0.45, 0.1)
	x, weights := s.X[0], make([]float64, s.N)
	for i := range x {
		x[i] = math.Pow(x[i], 1.3)
	}
	y := simulate(s, 1, 0).Y.Lane(make([]float64, s.N), 0)
	for _, slope := range []float64{0, 3} {
		for i := range weights {
			weights[i] = 1 + slope*x[i]
		}
		for degree := range 4 {
			r := exec.Command("Rscript", "-")
			r.Stdin = strings.NewReader(fmt.Sprint("degree <- ", degree, "\nx <- ", rVector(x), "y <- ", rVector(y), "w <- ", rVector(weights), locfitScript))
			printed, err := r.CombinedOutput()
			if err != nil {
				t.Fatalf("R with locfit: %v\n%s", err, printed)
			}
			theirs := strings.NewReader(string(printed))
			agree := func(what string, ours, tolerance float64) {
				var want float64
				if _, err := fmt.Fscan(theirs, &want); err != nil {
					t.Fatalf("%v in %s", err, printed)
				}
				if !(math.Abs(ours-want) <= tolerance*max(1, math.Abs(want))) {
					t.Errorf("degree %d, weights 1 + %gx: %s is %.9g, and %.9g in locfit", degree, slope, what, ours, want)
				}
			}
			band, err := Draw(specOf(t, fmt.Sprintf("tube fit=local(%d) bandwidth=0.25 weighting=known", degree)), Sample{X: s.X, Y: y, Weights: weights, Alpha: 0.05})
			if err != nil {
				t.Fatal(err)
			}
			tolerances := [4]float64{5e-4, 5e-5, 1e-6, 1e-6}
			if slope > 0 {
				tolerances = [4]float64{5e-3, 5e-3, 5e-3, 5e-3}
			}
			for i, ours := range []float64{factOf(band, "kappa"), band.Constant, factOf(band, "df"), factOf(band, "sigma")} {
				agree([]string{"kappa", "the constant", "df", "sigma"}[i], ours, tolerances[i])
			}
			for i := range x {
				fit, _, upper := band.At(x[i : i+1])
				agree("the fit", fit, 1e-6)
				agree("the standard error", (upper-fit)/band.Constant/factOf(band, "sigma"), 1e-6)
			}
		}
	}
}
