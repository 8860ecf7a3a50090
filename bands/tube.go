package bands

import "github.com/bandsim/bandsim/internal/critical"

// tube solves α = (κ/π)·G(c) + E·P(|t| > c), an upper bound on the chance of a
// miss (Hotelling, 1939; Sun and Loader, 1994). With estimated weights it is the
// plug-in band that Faraway and Sun warn of.
func tube(r *request) (procedure, error) {
	return asProcedure(newNormalBand(r, normalTraits{sandwich: true}, func(z *zone) *Error {
		switch {
		case z.region.Kind != Box:
			z.tail, z.usesLength = critical.Tube, !z.region.Discrete()
		case z.predictors() == 2:
			image := &surface{ruler: z.ruler}
			z.tail, z.below = critical.TubeSurface, critical.Pointwise
			z.complete = func(lane int) { z.shape.Area, z.shape.Length = image.measure(z.current(), lane) }
		default:
			return refuse(optMethod, "tube has a formula for one or two predictors, not %d; use sup-t or scheffe", z.predictors())
		}
		return nil
	}))
}
