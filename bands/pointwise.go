package bands

import "github.com/bandsim/bandsim/internal/critical"

// anyTarget is for the methods whose constant does not follow the curve's path.
var anyTarget = normalTraits{sandwich: true, targets: []string{targetCoefficients, targetNewObservation}}

// pointwise takes P(|t| > c) = α, which is right at any one point.
func pointwise(r *request) (procedure, error) {
	b, err := newNormalBand(r, anyTarget, func(z *zone) *Error {
		z.tail = critical.Pointwise
		return nil
	})
	if err == nil {
		b.assumes += "; the level holds at each point alone, not for the whole band"
	}
	return asProcedure(b, err)
}

// bonferroni takes P(|t| > c) = α/m, for m points or coefficients.
func bonferroni(r *request) (procedure, error) {
	return asProcedure(newNormalBand(r, anyTarget, func(z *zone) *Error {
		if !z.region.Discrete() {
			return refuse(optMethod, "bonferroni needs a finite set of points; use the interval design or points(...), or on a continuum tube or scheffe")
		}
		z.tail = critical.Bonferroni
		return nil
	}))
}
