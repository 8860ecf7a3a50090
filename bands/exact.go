package bands

import (
	"github.com/bandsim/bandsim/internal/critical"
)

// exact has the level 1 − α exactly under normal errors: for a line on an interval
// (Wynn and Bloomfield, 1971; Bohrer and Francis, 1972; of constant width, Gafarian,
// 1964), and for any three coefficients in one predictor.
func exact(r *request) (procedure, error) {
	shape, err := r.oneOf(optTemplate, "hyperbolic", "constant")
	if err != nil {
		return nil, refuse(optTemplate, "exact has the templates hyperbolic and constant; for any other use bootstrap")
	}
	return asProcedure(newNormalBand(r, normalTraits{template: template{text: shape, option: optTemplate}}, func(z *zone) *Error {
		straight := z.isLine() && z.region.isInterval()
		switch {
		case shape == "constant" && (!straight || z.shape.OneSided):
			return refuse(optTemplate, "the exact band of constant width is two-sided, for a line on one interval; otherwise use bootstrap with template: constant")
		case shape == "constant":
			z.constantWidth()
		case straight:
			z.tail, z.usesLength = critical.ExactLine, !z.region.Discrete()
		case z.shape.K == 3 && z.predictors() == 1:
			return z.sphere()
		default:
			return refuse(optMethod, "exact is for a line on one interval, or three coefficients in one predictor, not for fit %s on %v; use sup-t, which is exact by simulation, or tube", z.text, z.region)
		}
		return nil
	}))
}

// pieceAt returns piece i of a region of one predictor, as one lane has it.
func (r *ruler) pieceAt(i, lane int) Interval {
	switch {
	case r.region.Kind == Union:
		return r.region.Pieces[i]
	case r.region.Kind == DesignRange:
		return Interval{r.data.X[0][lane], r.data.X[r.N-1][lane]}
	case r.random():
		return Interval{r.data.X[i][lane], r.data.X[i][lane]}
	}
	x := r.X[0][r.designRows()[i]]
	return Interval{x, x}
}

func (z *zone) constantWidth() {
	z.tail, z.below = critical.ExactConstantWidth, critical.Pointwise
	x := make([]float64, 1)
	z.complete = func(lane int) {
		v, piece := z.current(), z.pieceAt(0, lane)
		var ends [2]direction
		for i, end := range [2]float64{piece.From, piece.To} {
			x[0] = end
			z.direction(&ends[i], v, x, lane)
			z.shape.Ends[i] = 1 / ends[i][0] // T = (1, t)/√(1+t²)
		}
		z.shape.Length = z.angle(&ends[0], &ends[1])
	}
}

func (z *zone) sphere() *Error {
	const mostPieces = 2000
	if z.shape.Pieces > mostPieces {
		return refuse(optMethod, "exact takes at most %d separate points, not %d; use an interval, or sup-t", mostPieces, z.shape.Pieces)
	}
	var (
		sphere      critical.Sphere
		lane, piece int
		along       course
		t           direction
	)
	x := make([]float64, 1)
	path := func(i int, u float64) [3]float64 {
		ends := z.pieceAt(i, lane)
		if x[0] = ends.From; ends.From < ends.To {
			if i != piece {
				piece, along = i, z.course(ends)
			}
			x[0] = along.at(u)
		}
		z.direction(&t, z.current(), x, lane)
		return [3]float64(t[:3])
	}
	z.tail, z.below = sphere.Tail, critical.Pointwise
	z.complete = func(of int) {
		lane, piece = of, -1
		sphere.Reset(path, z.shape.Pieces, z.shape.OneSided)
	}
	return nil
}
