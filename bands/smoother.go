package bands

import (
	"errors"
	"fmt"
	"math"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/critical"
	"github.com/bandsim/bandsim/internal/vec"
)

// smootherBand is a band on a kernel or local fit:
//
//	centre(x) ± c·σ·norm(x),
//
// where the norm is a standard error at σ = 1 and c depends on the bandwidth.
type smootherBand struct {
	*smoothing
	method string
	// corrected centres the band on the bias-corrected fit, and correctedNorm gives
	// it that fit's norm.
	corrected, correctedNorm bool
	smoothedTarget           bool
	knownSigma               bool
	upper, lower             bool

	// tail gives c; it is nil for the constant q of an extreme-value band.
	tail critical.Tail
	// known[region][candidate] keeps the constants of a fixed design, and latest
	// those that were found last.
	known  [][]smootherConstants
	latest smootherConstants

	limits  vec.Block // c·σ, by level
	outcome Outcome
}

// kernelBand builds bonferroni, bickel-rosenblatt and eubank-speckman on a kernel fit.
func kernelBand(r *request) (procedure, error) {
	spec := estimators.Smoothing{Kind: estimators.GasserMuller, LeaveOneOut: true}
	if r.word(optFit) == "periodic-kernel" {
		spec = estimators.Smoothing{Kind: estimators.PeriodicKernel, Uncentred: r.word(optCentre) == "none"}
	}
	domain := r.value(optDomain).interval
	spec.From, spec.To = domain.From, domain.To
	if _, err := r.oneOf(optWeighting, "none"); err != nil {
		return nil, err
	}
	b, err := newSmootherBand(r, spec, false)
	if err != nil {
		return nil, err
	}
	switch b.method {
	case "bonferroni":
		b.tail, b.correctedNorm = critical.Bonferroni, r.word(optSpread) == "bias-corrected"
	case "eubank-speckman":
		b.corrected, b.correctedNorm = true, true
	}
	if b.correctedNorm {
		if err := b.fit.CheckCorrection(); err != nil {
			return nil, blame(err)
		}
	}
	return b.join()
}

// localBand builds pointwise, bonferroni and tube on a local polynomial fit.
func localBand(r *request) (procedure, error) {
	weighting, err := r.oneOf(optWeighting, "none", "known")
	if err != nil {
		return nil, err
	}
	spec := estimators.Smoothing{Kind: estimators.LocalPolynomial, Degree: r.value(optFit).degree}
	b, err := newSmootherBand(r, spec, weighting == "known" && r.Weighted)
	if err != nil {
		return nil, err
	}
	if !b.knownSigma {
		if _, err := r.oneOf(optDF, "trace"); err != nil {
			return nil, err
		}
	}
	switch b.method {
	case "pointwise":
		b.tail = critical.Pointwise
	case "tube":
		b.tail = critical.Tube
	default:
		b.tail = critical.Bonferroni
		for i, region := range r.Regions {
			if !region.Discrete() {
				return nil, refuse(optMethod, "bonferroni with a local fit needs a finite set of points; use the region design or points(...), or the method tube").on(i)
			}
		}
	}
	return b.join()
}

// newSmootherBand reads the options that all these bands have.
func newSmootherBand(r *request, spec estimators.Smoothing, weighted bool) (*smootherBand, error) {
	target, err := r.oneOf(optTarget, "curve", "smoothed-curve")
	if err != nil {
		return nil, err
	}
	if selector := r.word(optBandwidth); selector != "" {
		spec.LeaveOneOut = selector == "cv" && spec.Kind != estimators.PeriodicKernel
	} else if r.given(optBandwidth) {
		spec.LeaveOneOut = false
		if spec.Bandwidth, err = r.positive(optBandwidth, 0); err != nil {
			return nil, err
		}
	}
	side := r.word(optSide)
	b := &smootherBand{method: r.method(), smoothedTarget: target == "smoothed-curve",
		knownSigma: r.word(optVariance) == "known", upper: side != "lower", lower: side != "upper"}
	if b.knownSigma && r.Sigma == 0 {
		return nil, refuse(optVariance, "variance: known needs sigma; give it, or use variance: estimated")
	}
	b.smoothing, err = share(r.cell, fmt.Sprint(spec, weighted), func() (*smoothing, error) {
		return newSmoothing(r.cell, spec, weighted)
	})
	return b, err
}

// join checks that every level has a positive constant, and has the band judged
// with the others on its fit.
func (b *smootherBand) join() (procedure, error) {
	units, share := b.fit.Bandwidth(b.fit.Candidates() - 1)
	for _, alpha := range b.Alphas {
		if b.tail == nil && extremeValueConstant(share, alpha, b.oneSided()) <= 0 {
			return nil, refuse(optBandwidth, "the constant q is not positive at alpha %g with a bandwidth as large as %.4g; use a smaller alpha, or fix a smaller bandwidth", alpha, units)
		}
		if b.tail != nil && b.oneSided() && alpha >= 0.5 {
			return nil, refuse(optSide, "a one-sided band needs alpha below 0.5, and it is %g", alpha)
		}
	}
	b.bands = append(b.bands, b)
	b.correct = b.correct || b.correctedNorm
	return b, nil
}

// blame turns a fit's complaint into one about an option.
func blame(err error) *Error {
	fault := refuse(optFit, "%v", err)
	if known := (*estimators.SmoothingError)(nil); errors.As(err, &known) {
		fault.Option = known.Cause
	}
	return fault
}

func (b *smootherBand) oneSided() bool { return !b.upper || !b.lower }

func (b *smootherBand) sigma(fit *estimators.Smoother, lane int) float64 {
	if b.knownSigma {
		return b.Sigma
	}
	return fit.Sigma[lane]
}

// gaps is how far, at most, the target is over and under the centre on a region,
// in norms.
type gaps struct {
	over, under vec.Row
	found       bool
}

// record writes some lanes' verdicts on a region. The gaps have yet to be divided
// by unit, which is 1 unless the norm is the same at every point.
func (b *smootherBand) record(region int, lanes vec.Mask, g *gaps, unit, meanNorm *vec.Row) {
	if b.limits == nil {
		b.limits = vec.NewBlock(len(b.Alphas))
	}
	verdicts := b.outcome.Verdicts[region]
	for lane := range lanes.Lanes() {
		constants, err := b.constantsAt(b.fit, region, b.fit.Choice[lane])
		if err == nil && !finite(g.over[lane]+g.under[lane]) {
			err = errSmootherNotFinite
		}
		if err != nil {
			b.outcome.fail(region, 1<<lane, steady(err))
			continue
		}
		sigma := b.sigma(b.fit, lane)
		limit, width := sigma*unit[lane], 2*sigma*meanNorm[lane]
		if b.oneSided() {
			width = math.Inf(1)
		}
		for level, c := range constants.levels {
			b.limits[level][lane], verdicts[level].Width[lane] = c*limit, c*width
		}
	}
	for level := range verdicts {
		v, limits := &verdicts[level], &b.limits[level]
		above, below := v.Above, v.Below
		if b.upper {
			above |= vec.Greater(&g.over, limits) & lanes
		}
		if b.lower {
			below |= vec.Greater(&g.under, limits) & lanes
		}
		v.leave(above, below)
	}
}

func laneIf(holds bool, lane int) (mask vec.Mask) {
	if holds {
		mask = 1
	}
	return mask << (lane % vec.Lanes)
}

func (b *smootherBand) judge(out *Outcome) {
	if b.judged.stale(b.cell) {
		b.judgeAll()
		b.judged.done(b.cell)
	}
	for region, verdicts := range b.outcome.Verdicts {
		copy(out.Verdicts[region], verdicts)
		for lane := range b.outcome.Failed[region].Lanes() {
			out.fail(region, 1<<lane, b.outcome.Causes[region][lane])
		}
	}
	if b.spec.Bandwidth == 0 {
		out.Bandwidth = &b.chosen
	}
}
