package bands

import (
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// The targets of a least-squares band.
const (
	targetCurve          = "curve"
	targetCoefficients   = "coefficients"
	targetNewObservation = "new-observation"
)

// ruler says how a least-squares fit's error is measured: from which target,
// where, and in units of which template.
type ruler struct {
	*linearFit
	target   string
	region   Region
	template template
	columns  []float64 // scratch for the working columns at a point
}

// checkedPoints is how many points of a region are looked at before any work.
const checkedPoints = 129

// newRuler refuses what cannot be measured.
func newRuler(fit *linearFit, target string, region int, t template) (*ruler, error) {
	r := &ruler{linearFit: fit, target: target, region: fit.Regions[region], template: t, columns: make([]float64, fit.basis.Size())}
	if target == targetCoefficients {
		r.region = Region{Kind: DesignPoints}
		if r.coefficientsOn(r.region, 0) == nil {
			return nil, refuse(optTarget, "the curve is not in the model of fit %s, so it has no true coefficients; use target: curve", r.text)
		}
		return r, nil
	}
	for _, check := range []func() *Error{r.checkEnds, r.checkNewObservation, r.checkPoints} {
		if err := check(); err != nil {
			return nil, err.on(region)
		}
	}
	return r, nil
}

func (r *ruler) checkEnds() *Error {
	if r.region.Bounded() {
		return nil
	}
	if r.formulas {
		return refuse(optFit, "a basis of formulas has no known limit at infinity; use a finite interval, line or polynomial(d)")
	}
	for _, piece := range r.region.Pieces {
		if !r.template.keepsUp(r.basis.Degree(), piece, r.course(piece)) {
			return refuse(r.template.option, "the error of fit %s outgrows the template %s on an infinite interval; use a finite interval or the template hyperbolic", r.text, r.template.text)
		}
		if along := r.course(piece); math.IsInf(piece.From, 0) && r.creeps(along.centre, along.ends.From) || math.IsInf(piece.To, 0) && r.creeps(along.centre, along.ends.To) {
			return &Error{Message: fmt.Sprintf("the curve's distance from fit %s, in standard errors, has no limit that can be found at infinity; use a finite interval", r.text)}
		}
	}
	return nil
}

// creeps reports whether the standardised misfit still grows at the point that stands
// in for infinity, yet too slowly to have made every band miss by then.
func (r *ruler) creeps(centre, end float64) bool {
	if r.coefficientsOn(r.region, checkedPoints) != nil {
		return false
	}
	const back = 1000
	growth := math.Abs(r.misfit([]float64{end})/r.misfit([]float64{centre + (end-centre)/back})) / math.Pow(back, float64(r.basis.Degree()))
	return growth > 1.01 && growth < back/2
}

func (r *ruler) checkNewObservation() *Error {
	judged := r.Truth != nil
	switch {
	case r.target != targetNewObservation:
	case r.sandwich() || r.ls.Model().Weighting != nil:
		return refuse(optTarget, "the variance of a new observation is unknown under a sandwich or estimated weights; use the classical covariance with weighting none or known")
	case judged && !r.region.Discrete():
		return refuse(optTarget, "new observations are judged at a finite set of points; use the interval design or points(...)")
	case judged && (r.Errors == nil || r.Sigma == 0):
		return refuse(optTarget, "new observations need a law of errors and sigma")
	case r.Weighted && r.WeightAt == nil && r.region.Kind != DesignPoints && (judged || r.weighting == "known"):
		return refuse(optTarget, "the weight of a new observation off the design is unknown; give the weights as a function of x alone, or use the interval design")
	}
	return nil
}

// checkPoints looks for a function that is undefined on the region.
func (r *ruler) checkPoints() *Error {
	region, design := r.region, r.X
	if r.random() && (region.Kind == DesignRange || region.Kind == DesignPoints) {
		if r.template.formula == nil {
			return nil
		}
		region, design = Region{Kind: DesignPoints}, r.reference
	}
	for x := range r.probes(region, design, checkedPoints) {
		r.basis.At(r.columns, x)
		switch {
		case r.template.formula != nil && !positive(r.template.formula(x)):
			return refuse(r.template.option, "the template is %g at x = %s; it must be positive and finite on the whole region", r.template.formula(x), pointText(x))
		case !finite(vec.Sum(r.columns)):
			return refuse(optFit, "fit %s is not finite at x = %s; choose a region where it is", r.text, pointText(x))
		case r.Truth != nil && !finite(r.Truth(x)) && r.region.Kind != DesignRange:
			return &Error{Message: fmt.Sprintf("the curve is %g at x = %s; choose a region where it is finite", r.Truth(x), pointText(x))}
		case r.target == targetNewObservation && r.WeightAt != nil && !positive(r.WeightAt(x)):
			return refuse(optTarget, "the weight of a new observation at x = %s is %g; it must be positive", pointText(x), r.WeightAt(x))
		}
	}
	return nil
}

func positive(x float64) bool { return x > 0 && finite(x) }

func pointText(x []float64) string {
	if len(x) == 1 {
		return fmt.Sprintf("%.6g", x[0])
	}
	return fmt.Sprintf("%.6g", x)
}

// key tells this ruler from the cell's others.
func (r *ruler) key() string {
	return fmt.Sprint(r.description, " ", r.target, " ", r.region, " ", r.template.text)
}

// at returns one lane's fit at a point, and the template there: a limit of the
// band is that times s and the constant away from the fit. It leaves the working
// columns in r.columns.
func (r *ruler) at(v *view, x []float64, lane int) (fit, spread float64) {
	r.basis.At(r.columns, x)
	fit, spread = v.fit.At(r.columns, lane)
	switch {
	case !r.template.isHyperbolic():
		spread = v.fit.Unit[lane] * r.template.at(v, x)
	case r.target == targetNewObservation && r.heedsWeights():
		spread = math.Sqrt(spread*spread + 1/r.weightAt(x, lane))
	case r.target == targetNewObservation:
		spread = math.Sqrt(spread*spread + 1)
	}
	return fit, spread
}

// heedsWeights reports whether a band allows for a new observation's weight: it
// does unless it was told to ignore the weights that there are.
func (r *ruler) heedsWeights() bool { return r.weighting == "known" || !r.Weighted }

// weightAt is the true weight of a new observation, or NaN if it is unknown.
func (r *ruler) weightAt(x []float64, lane int) float64 {
	if r.WeightAt != nil {
		return r.WeightAt(x)
	}
	if !r.Weighted {
		return 1
	}
	switch node := r.nodeAt(x, lane); {
	case node < 0:
		return math.NaN()
	case r.random():
		return r.data.W[node][lane]
	default:
		return r.Weights[r.designRows()[node]]
	}
}

// nodeAt returns the place of x among the points of a discrete region, or −1.
func (r *ruler) nodeAt(x []float64, lane int) int {
	switch {
	case r.region.Kind != DesignPoints:
		return slices.IndexFunc(r.region.Pieces, func(p Interval) bool { return p.From == x[0] })
	case r.random():
		return slices.IndexFunc(r.data.X, func(row estimators.Row) bool { return row[lane] == x[0] })
	}
	point := make([]float64, len(x))
	node, found := slices.BinarySearchFunc(r.designRows(), x, func(row int, x []float64) int { return slices.Compare(pointOf(point, r.X, row), x) })
	if !found {
		return -1
	}
	return node
}
