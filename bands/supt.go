package bands

import (
	"math"
	"slices"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/critical"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// supT takes c as the 1 − α quantile of the studentised supremum under a normal
// law with the fit's covariance (Montiel Olea and Plagborg-Møller, 2019). With the
// classical covariance s varies too, so the band is exact for normal errors. A
// line on one interval has a formula; anything else is simulated.
func supT(r *request) (procedure, error) {
	plan, err := r.studentisedPlan(fitTraits{covariance: "classical", scale: true})
	if err != nil {
		return nil, err
	}
	plan.stream, plan.newScheme, plan.assumes = "normal draws", newNormalScheme, plan.fit.assumptions()
	// Each region takes its own way, so that adding one changes no other's result.
	var closed, simulated []int
	for i, region := range r.Regions {
		if plan.fit.isLine() && plan.target == targetCurve && region.isInterval() {
			closed = append(closed, i)
		} else {
			simulated = append(simulated, i)
		}
	}
	if r.Truth != nil {
		// A study may be run in parts, and another part may be simulated.
		if _, err := r.count(optResamples, 499, MaxResamples); err != nil {
			return nil, err
		}
	}
	var parts [2]procedure
	if closed != nil {
		parts[0], err = asProcedure(newNormalBand(r, normalTraits{sandwich: true, regions: closed}, func(z *zone) *Error {
			z.tail, z.usesLength, z.infiniteDF = critical.ExactLine, !z.region.Discrete(), z.sandwich()
			return nil
		}))
	}
	if simulated != nil && err == nil {
		plan.regions = simulated
		parts[1], err = newResampledBand(r, plan)
	}
	return &split{parts, closed}, err
}

// split is one procedure on the first regions, and another on the rest.
type split struct {
	parts [2]procedure
	first []int
}

func (s *split) judge(out *Outcome) {
	for _, part := range s.parts {
		if part != nil {
			part.judge(out)
		}
	}
}

func (s *split) draw(region, level, lane int) (Band, error) {
	if slices.Contains(s.first, region) {
		return s.parts[0].draw(region, level, lane)
	}
	return s.parts[1].draw(region, level, lane)
}

// normalScheme draws β* − β̂ from the normal law with covariance RootᵀRoot, and s*
// from √(χ²/ν).
type normalScheme struct {
	*linearFit
	toBeta [][]float64
	z      vec.Block
	df     float64
}

func newNormalScheme(fit *linearFit) scheme {
	k := fit.basis.Size()
	return &normalScheme{linearFit: fit, toBeta: matrix(k, k), z: vec.NewBlock(k)}
}

func (s *normalScheme) start(observed *view, _ int) {
	transposed(s.toBeta, observed.fit, 0)
	if s.df = observed.fit.DF[0]; s.sandwich() {
		s.df = math.Inf(1)
	}
}

func (s *normalScheme) next(fit *estimators.LinearFit, _ int, stream *rng.Stream) vec.Mask {
	stream.Normal(s.z)
	vec.Project(fit.Beta, s.z, s.toBeta)
	if fit.S.Fill(1); finite(s.df) {
		scale := fit.S.Block()
		stream.Gamma(scale, s.df/2)
		vec.ShiftScale(scale, scale, 0, 2/s.df)
		vec.Sqrt(scale, scale)
	}
	return 0
}
