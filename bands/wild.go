package bands

import (
	"math"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// wild resamples y* = f̂ ± r·√g with fair signs, g being the sandwich's (Wu, 1986;
// Davidson and Flachaire, 2008). Each resample is analysed like the data, with its
// weights estimated again.
func wild(r *request) (procedure, error) {
	plan, err := r.studentisedPlan(fitTraits{covariance: "hc3"})
	if err != nil {
		return nil, err
	}
	plan.stream, plan.newScheme, plan.reshapes = "wild resampling", newWildScheme, !plan.fit.ls.FixedShape()
	plan.assumes = "the curve is in the model; independent, roughly symmetric errors with " + plan.fit.variances()
	return newResampledBand(r, plan)
}

// studentisedPlan reads the options of a resampled band whose template is the
// standard error.
func (r *request) studentisedPlan(traits fitTraits) (plan resampledPlan, err error) {
	plan = resampledPlan{scale: "symmetric", templates: [2]template{hyperbolic, hyperbolic}}
	if plan.fit, err = r.linearFit(traits); err != nil {
		return plan, err
	}
	if plan.target, err = r.oneOf(optTarget, targetCurve, targetCoefficients); err != nil {
		return plan, err
	}
	plan.sides, err = r.sides()
	return plan, err
}

// signsPerWord is how many observations take their signs from one random word.
const signsPerWord = 64

type wildScheme struct {
	*linearFit
	refit        *estimators.LeastSquares
	observed     *view
	fitted, size []float64
	words        []vec.Words
	y, w         vec.Block
}

func newWildScheme(fit *linearFit) scheme {
	n := fit.N
	s := &wildScheme{linearFit: fit, refit: fit.ls.Twin(), fitted: make([]float64, n), size: make([]float64, n),
		words: make([]vec.Words, (n+signsPerWord-1)/signsPerWord), y: vec.NewBlock(n)}
	if fit.knownWeights() != nil {
		s.w = vec.NewBlock(n)
	}
	return s
}

func (s *wildScheme) start(observed *view, lane int) {
	s.observed = observed
	design, covariance := s.ls.Lane(lane), s.ls.Model().Covariance
	for i, residuals := range s.ls.Residuals() {
		r := residuals[lane]
		s.fitted[i] = s.data.Y[i][lane] - r
		s.size[i] = r * math.Sqrt(covariance.Inflation(design.Leverage(i), s.N, s.basis.Size()))
	}
	spreadLane(s.w, s.knownWeights(), lane)
}

func (s *wildScheme) next(fit *estimators.LinearFit, _ int, stream *rng.Stream) vec.Mask {
	stream.Words(s.words)
	for i := range s.words {
		from := i * signsPerWord
		vec.RandomSigns(s.y[from:min(from+signsPerWord, s.N)], &s.words[i], s.fitted[from:], s.size[from:])
	}
	s.refit.Fit(fit, s.observed.x, s.w, s.y)
	vec.Difference(fit.Beta, fit.Beta, s.observed.fit.Beta)
	return fit.Failed
}
