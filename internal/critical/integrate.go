package critical

import "math"

// kronrod is the positive half of the 21-point Gauss–Kronrod rule on [−1, 1],
// with the weights of the 10-point Gauss rule within it. Gonum has no adaptive
// quadrature, and its fixed rules allocate.
var kronrod = [...]struct{ node, weight, gaussWeight float64 }{
	{0.995657163025808081, 0.011694638867371874, 0},
	{0.973906528517171720, 0.032558162307964727, 0.066671344308688138},
	{0.930157491355708226, 0.054755896574351996, 0},
	{0.865063366688984511, 0.075039674810919953, 0.149451349150580593},
	{0.780817726586416897, 0.093125454583697606, 0},
	{0.679409568299024406, 0.109387158802297642, 0.219086362515982044},
	{0.562757134668604683, 0.123491976262065851, 0},
	{0.433395394129247191, 0.134709217311473326, 0.269266719309996355},
	{0.294392862701460198, 0.142775938577060081, 0},
	{0.148874338981631211, 0.147739104901338491, 0.295524224714752870},
}

const kronrodCentreWeight = 0.149445554002916906

// integrate returns the integral of a function of one sign to about twelve digits.
func integrate(f func(float64) float64, from, to float64) float64 {
	return refine(f, from, to, 0, 30)
}

// refine halves the interval until the two rules agree, relative to the largest
// estimate so far. The Kronrod sum is then far better than their difference.
func refine(f func(float64) float64, from, to, scale float64, depth int) float64 {
	middle, half := (from+to)/2, (to-from)/2
	fine, coarse := kronrodCentreWeight*f(middle), 0.0
	for _, k := range &kronrod {
		pair := f(middle-half*k.node) + f(middle+half*k.node)
		fine += k.weight * pair
		coarse += k.gaussWeight * pair
	}
	scale = max(scale, math.Abs(fine*half), 1e-300)
	if depth > 0 && math.Abs((fine-coarse)*half) > 1e-10*scale {
		return refine(f, from, middle, scale, depth-1) + refine(f, middle, to, scale, depth-1)
	}
	return fine * half
}
