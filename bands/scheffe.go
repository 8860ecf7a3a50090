package bands

import "github.com/bandsim/bandsim/internal/critical"

// scheffe takes c = √(k·F(k, ν)), which guards every linear combination of the
// coefficients (Scheffé, 1953). The errors of m new observations span m
// dimensions, so for them m replaces k.
func scheffe(r *request) (procedure, error) {
	return asProcedure(newNormalBand(r, anyTarget, func(z *zone) *Error {
		if z.target == targetNewObservation {
			if !z.region.Discrete() {
				return refuse(optMethod, "no finite band holds new observations at every point of a continuum; use the interval design or points(...), or pointwise")
			}
			z.shape.K = z.shape.Pieces
		}
		z.tail = critical.Scheffe
		return nil
	}))
}
