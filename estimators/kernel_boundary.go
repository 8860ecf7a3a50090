package estimators

import "github.com/bandsim/bandsim/internal/window"

// boundaryKernel is the Gasser–Müller kernel for derivative ν (0 or 2) at a point
// t of [0, 1], with the bandwidth g ≤ ½.
//
// Its window is [t − g, t + g], slid inwards to fit the domain. On it the kernel
// is the polynomial of degree ν+2 that vanishes at the inner end and gives the
// ν-th derivative at t of every polynomial of degree ν+1. Away from the edges
// these are K and K*.
type boundaryKernel struct {
	from, to float64
	// total is the kernel's integral: 1 for the curve, 0 for a derivative.
	total float64
	// mass is the integral from the left end, a polynomial in v = (u − inner)·slope,
	// which runs from 0 at the inner end to 1 at the other.
	mass         window.Polynomial
	inner, slope float64
	terms        int
}

// With P(v) = Σ pₖvᵏ for k from 1, ∫vʲP = Σ pₖ/(j+k+1). These are the inverses of
// that matrix, without the columns that a second derivative of 1 and v makes zero.
var (
	levelInverse     = [2][2]float64{{18, -24}, {-24, 36}}
	curvatureInverse = [4][2]float64{{2100, -1120}, {-15120, 8400}, {29400, -16800}, {-16800, 9800}}
)

// place makes the kernel that of a point. It works in place, since a random design
// needs one for each point and candidate, and copying one costs as much as finding it.
func (k *boundaryKernel) place(derivative int, t, g float64) {
	length := 2 * g
	k.from, k.to, k.terms = t-g, t+g, derivative+4
	if k.from < 0 {
		k.from, k.to = 0, length
	} else if k.to > 1 {
		k.from, k.to = 1-length, 1
	}
	sign := 1.0
	if k.inner, k.slope = k.from, 1/length; t <= 0.5 {
		k.inner, k.slope, sign = k.to, -1/length, -1
	}
	v := float64((t - k.inner) * k.slope)
	inverse, low, high := levelInverse[:], 1.0, v
	if k.total = 1; derivative == 2 {
		inverse, low, high, k.total = curvatureInverse[:], 2/(length*length), 6*v/(length*length), 0
	}
	for i, row := range inverse {
		k.mass[i+2] = sign * (float64(row[0]*low) + float64(row[1]*high)) / float64(i+2)
	}
	if k.mass[0] = 0; sign < 0 {
		k.mass[0] = k.total
	}
}

// below is the kernel's integral up to u.
func (k *boundaryKernel) below(u float64) float64 {
	switch {
	case u <= k.from:
		return 0
	case u >= k.to:
		return k.total
	}
	return k.mass.At(float64((u-k.inner)*k.slope), k.terms)
}

// about sets the first terms of p to below(anchor + d), inside the window, as a
// polynomial in d.
func (k *boundaryKernel) about(p *window.Polynomial, anchor float64) {
	for i := range k.terms {
		p[i] = k.mass[i]
	}
	p.Substitute(float64((anchor-k.inner)*k.slope), k.slope, k.terms)
}
