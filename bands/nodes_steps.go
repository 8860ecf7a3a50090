package bands

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// stepsOn chooses the number of steps along an interval: a power of two, doubled
// until every function that is not known to be smooth is resolved.
func (n *nodes) stepsOn(r *ruler, along course) int {
	k := r.basis.Size()
	least := max(12*float64(k-1), 8*(along.theta.To-along.theta.From))
	if !r.ls.FixedShape() && (!r.isLine() || !along.even) {
		least *= 2 // the shape may be sharper in some replications, and it is integrated on these nodes
	}
	steps := 32
	if r.isLine() {
		steps = 16
	}
	for steps < finestSteps && float64(steps) < least {
		steps *= 2
	}
	steps = min(steps*n.fineness, finestSteps)
	var functions []func(x []float64) float64
	if !n.inModel {
		functions = append(functions, r.misfit)
	}
	if r.template.formula != nil {
		functions = append(functions, func(x []float64) float64 { return 1 / r.template.formula(x) })
	}
	for j := 0; j < k && r.formulas; j++ {
		functions = append(functions, func(x []float64) float64 { r.basis.At(r.columns, x); return r.columns[j] })
	}
	var tabulated [][]float64
	for _, f := range functions {
		values, x := make([]float64, finestSteps+1), make([]float64, 1)
		for i := range values {
			x[0] = along.at(float64(i) / finestSteps)
			values[i] = f(x)
		}
		for steps < finestSteps && !resolved(values, finestSteps/steps, cornerShare) {
			steps *= 2
		}
		tabulated = append(tabulated, values)
	}
	// Nodes that move are not those that were checked.
	smooth := r.template.text != "v" && steps < finestSteps && (r.region.Kind != DesignRange || functions == nil)
	for _, values := range tabulated {
		smooth = smooth && resolved(values, finestSteps/steps, smoothShare)
	}
	if !smooth {
		n.slack = cornerShare
	}
	return steps
}

// resolved reports whether the values at every stride-th place show the shape of
// them all: they bend gently, and the rest stay as near the chords as those bends imply.
func resolved(values []float64, stride int, share float64) bool {
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if finite(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	noise := 1e-9 * max(-low, high)
	bend := func(i int) float64 {
		i = min(max(i, stride), len(values)-1-stride)
		return math.Abs(values[i-stride] - 2*values[i] + values[i+stride])
	}
	for from := 0; from+stride < len(values); from += stride {
		most := max(bend(from), bend(from+stride))
		if most > (high-low)/4+noise {
			return false
		}
		for i := 1; i < stride; i++ {
			chord := values[from] + (values[from+stride]-values[from])*float64(i)/float64(stride)
			if math.Abs(values[from+i]-chord) > share*most+noise {
				return false
			}
		}
	}
	return true
}

// misfit is the part of the truth that the model does not absorb. Measured by its own
// bends, a truth with a large trend could hide a bump that decides the verdict.
func (r *ruler) misfit(x []float64) float64 {
	if r.nearest == nil {
		return r.Truth(x)
	}
	r.basis.At(r.columns, x)
	return r.Truth(x) - floats.Dot(r.nearest, r.columns)
}
