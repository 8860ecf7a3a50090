package bands

import (
	"fmt"
	"math"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

func (b *smootherBand) draw(region, level, lane int) (Band, error) {
	fit := b.fit
	if b.random() {
		// The band must outlive the fits of other lanes.
		fit = estimators.NewSmoother(b.spec)
		if err := b.fitRandom(fit, lane); err != nil {
			return Band{}, err
		}
	} else {
		b.fitFixed()
	}
	candidate := fit.Choice[lane]
	if candidate < 0 {
		return Band{}, errSmootherNotFinite
	}
	if err := b.reaches(fit, region, candidate); err != nil {
		return Band{}, err
	}
	if b.correctedNorm {
		if err := fit.CheckCorrection(); err != nil {
			return Band{}, err
		}
	}
	constants, err := b.constantsAt(fit, region, candidate)
	if err != nil {
		return Band{}, err
	}
	d := &drawnSmoother{band: b, fit: fit, candidate: candidate, lane: lane, limit: constants.levels[level] * b.sigma(fit, lane)}
	d.probe.Corrected = b.correctedNorm
	band := Band{At: d.at, Target: b.Truth, Constant: constants.levels[level]}
	if b.Truth != nil && b.smoothedTarget {
		if x, _ := fit.Design(); b.random() {
			fit.SetCurve(b.truthAt(nil, x))
		} else {
			b.giveCurve()
		}
		band.Target = d.smoothedCurve
	}
	d.describe(&band, region, constants.shape.Length)
	return band, nil
}

// drawnSmoother is a band on one lane's kernel or local fit.
type drawnSmoother struct {
	band            *smootherBand
	fit             *estimators.Smoother
	candidate, lane int
	limit           float64 // c·σ

	probe    estimators.Probe
	value    [1]vec.Row
	smoothed []float64
}

// aim points the probe at x, and reports whether the fit exists there.
func (d *drawnSmoother) aim(x float64) bool {
	exists := finite(x) && d.fit.Reaches(d.candidate, x, x) == nil
	if !exists && finite(x) && d.band.spec.Kind == estimators.PeriodicKernel {
		design, _ := d.fit.Design()
		bandwidth, share := d.fit.Bandwidth(d.candidate)
		periods := (x - design[0]) / (bandwidth / share)
		x, exists = design[0]+float64((periods-math.Floor(periods))*(bandwidth/share)), true
	}
	return exists && d.fit.Aim(&d.probe, d.candidate, []float64{x}) == nil
}

func (d *drawnSmoother) at(x []float64) (fit, lower, upper float64) {
	if !d.aim(x[0]) {
		return math.NaN(), math.NaN(), math.NaN()
	}
	b, only := d.band, vec.Mask(1)<<d.lane
	level := d.fit.Values(d.value[:], &d.probe, only)
	if b.corrected {
		d.fit.Correct(d.value[:], &d.probe, only)
	}
	fit, lower, upper = level[d.lane]+d.value[0][d.lane], math.Inf(-1), math.Inf(1)
	half := float64(d.limit * d.probe.Norms[oneIf(b.correctedNorm)][0])
	if b.lower {
		lower = fit - half
	}
	if b.upper {
		upper = fit + half
	}
	return fit, lower, upper
}

func (d *drawnSmoother) smoothedCurve(x []float64) float64 {
	if !d.aim(x[0]) {
		return math.NaN()
	}
	d.smoothed = d.fit.SmoothedCurve(d.smoothed, &d.probe, d.band.corrected)
	return d.smoothed[0]
}

// describe fills in what a reader of the band should know.
func (d *drawnSmoother) describe(band *Band, region int, kappa float64) {
	b := d.band
	bandwidth, _ := d.fit.Bandwidth(d.candidate)
	band.Fitted, band.Assumes = b.fittedText(), b.assumesText()
	if b.method == "bonferroni" && !b.Regions[region].Discrete() {
		band.Assumes += "; the constant is that for the design's points, and between them holds only in the limit"
	}
	band.Facts = []Fact{{"bandwidth", bandwidth}, {"sigma", b.sigma(d.fit, d.lane)}}
	if b.spec.Kind == estimators.LocalPolynomial && !b.knownSigma {
		band.Facts = append(band.Facts, Fact{"df", d.fit.DF(d.candidate)})
	}
	if b.method == "tube" {
		band.Facts = append(band.Facts, Fact{"kappa", kappa})
	}
	if last := d.fit.Candidates() - 1; last > 0 && d.candidate == 0 {
		band.Warnings = append(band.Warnings, "the chosen bandwidth is the smallest that was tried, so the fit may be following noise or correlated errors; look at the plot, and consider giving a bandwidth")
	} else if last > 0 && d.candidate == last {
		band.Warnings = append(band.Warnings, "the chosen bandwidth is the largest that was tried; a least-squares fit may serve, with a narrower band")
	}
	if b.sigma(d.fit, d.lane) == 0 {
		band.Warnings = append(band.Warnings, "the data show no noise, so the band has no width")
	}
	if b.spec.Uncentred {
		band.Warnings = append(band.Warnings, "with centre: none the fit is biased in proportion to the level of y; use centre: mean unless you are repeating the published study")
	}
	if x, distinct := d.fit.Design(); 10*distinct < 9*len(x) && b.spec.Kind == estimators.GasserMuller && !b.knownSigma {
		band.Warnings = append(band.Warnings, "sigma is estimated from differences of neighbouring rows, so it is too small if rows with the same x are sorted by y; local(d) does not depend on their order")
	}
}

func (b *smootherBand) fittedText() string {
	text := "a Gasser-Müller kernel smoother with boundary kernels"
	switch b.spec.Kind {
	case estimators.PeriodicKernel:
		text = "a periodic kernel smoother"
	case estimators.LocalPolynomial:
		text = fmt.Sprintf("a local polynomial of degree %d", b.spec.Degree)
	}
	if b.weighted {
		text += ", with the known weights"
	}
	if b.corrected {
		text += ", corrected for bias"
	}
	switch {
	case b.spec.Bandwidth > 0:
		return text + "; the bandwidth was given"
	case b.spec.LeaveOneOut:
		return text + "; the bandwidth was chosen by leave-one-out cross-validation"
	}
	return text + "; the bandwidth was chosen by generalised cross-validation"
}

func (b *smootherBand) assumesText() string {
	text := "independent errors of equal variance and a large sample"
	if b.weighted {
		text = "independent normal errors with variances inversely proportional to the weights"
	} else if b.spec.Kind == estimators.LocalPolynomial {
		text = "independent normal errors of equal variance"
	}
	if b.spec.Kind == estimators.PeriodicKernel {
		text += "; the curve joins smoothly from the right end to the left"
	}
	switch {
	case b.smoothedTarget:
		text += "; the band is for the smoothed curve, not the curve itself"
	case b.corrected:
		text += "; the curve has two smooth derivatives"
	default:
		text += "; the smoothing bias is negligible, which it seldom is at peaks"
	}
	if b.method == "pointwise" {
		text += "; the level holds at each point alone, not at all together"
	}
	return text
}
