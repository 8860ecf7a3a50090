package bands

import "github.com/bandsim/bandsim/internal/critical"

// naiman caps the tube's share of the sphere at 1 before averaging over the
// radius, which makes it the tighter bound (Naiman, 1986).
func naiman(r *request) (procedure, error) {
	return asProcedure(newNormalBand(r, normalTraits{}, func(z *zone) *Error {
		switch {
		case !z.region.isInterval():
			return refuse(optMethod, "naiman is for one interval of one predictor; use tube or sup-t")
		case z.shape.K < 2:
			return refuse(optMethod, "naiman needs at least two coefficients; with one, pointwise is exact")
		}
		z.tail, z.usesLength = critical.Naiman, !z.region.Discrete()
		return nil
	}))
}
