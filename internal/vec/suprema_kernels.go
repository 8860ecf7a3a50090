package vec

import "math"

// Arc is an interval as a line's fit sees it. The fit's error at a point is
// z₁ + z₂t, and its standard error √(1+t²), in common units.
type Arc struct {
	// From and To are t at the ends. The Cos and Sin of each are (1, t) divided
	// by the band's shape there.
	From, FromCos, FromSin Row
	To, ToCos, ToSin       Row
	// For a line with coefficients a and b, z₁ = a·ZA + b·ZB and z₂ = b·Z2.
	ZA, ZB, Z2 Row
}

// placeArcGo places the interval [from, to] for a fit with this lower triangular
// root of its covariance, and for a band of shape √(1 + bend·t²) + tilt·|t|.
//
//vec:kernel PlaceArc
func placeArcGo(arc *Arc, root Block, from, to *Row, bend, tilt float64) {
	need(4, len(root))
	for l := range Lanes {
		arc.ZA[l] = 1 / root[0][l]
		arc.Z2[l] = 1 / root[3][l]
		arc.ZB[l] = float64(-root[2][l] * arc.ZA[l] * arc.Z2[l])
		t := float64((root[2][l] + float64(root[3][l]*from[l])) * arc.ZA[l])
		u := float64((root[2][l] + float64(root[3][l]*to[l])) * arc.ZA[l])
		arc.From[l], arc.To[l] = t, u
		arc.FromCos[l] = 1 / (math.Sqrt(1+float64(bend*t*t)) + float64(tilt*math.Abs(t)))
		arc.ToCos[l] = 1 / (math.Sqrt(1+float64(bend*u*u)) + float64(tilt*math.Abs(u)))
		arc.FromSin[l] = float64(t * arc.FromCos[l])
		arc.ToSin[l] = float64(u * arc.ToCos[l])
	}
}

// arcSupremaGo sets high and low to the suprema over the arc of the line
// beta[0] + beta[1]·x and of its negative, each divided by s and the band's shape.
// Besides the ends, a hyperbolic shape (bend = 1) has its extreme ‖z‖ at
// t = z₂/z₁, and any other shape may have one at t = 0.
//
//vec:kernel ArcSuprema
func arcSupremaGo(high, low *Row, arc *Arc, beta Block, s *Row, bend float64) {
	need(2, len(beta))
	for l := range Lanes {
		z1 := float64(beta[0][l]*arc.ZA[l]) + float64(beta[1][l]*arc.ZB[l])
		z2 := float64(beta[1][l] * arc.Z2[l])
		first := float64(z1*arc.FromCos[l]) + float64(z2*arc.FromSin[l])
		last := float64(z1*arc.ToCos[l]) + float64(z2*arc.ToSin[l])
		// The turning point is at t = z2/size, and its value has the sign of z1.
		size := math.Abs(z1)
		z2 = float64(bend * pick(z1 < 0, -z2, z2))
		peak := math.Sqrt(float64(z1*z1) + float64(z2*z2))
		peak = pick(z2 >= size*arc.From[l] && z2 <= size*arc.To[l], pick(z1 < 0, -peak, peak), first)
		scale := 1 / s[l]
		high[l] = float64(larger(larger(first, last), peak) * scale)
		low[l] = float64(-smaller(smaller(first, last), peak) * scale)
	}
}

// inverseHyperbolaGo sets dst[i] to 1/‖root·(1, x[i])‖, for a line's lower
// triangular root.
//
//vec:kernel InverseHyperbola
func inverseHyperbolaGo(dst, root Block, x []float64) {
	need(4, len(root))
	need(len(dst), len(x))
	for l := range Lanes {
		least := float64(root[0][l] * root[0][l])
		for i := range dst {
			v := root[2][l] + float64(root[3][l]*x[i])
			dst[i][l] = 1 / math.Sqrt(least+float64(v*v))
		}
	}
}

// Extreme holds the greatest and least of a sequence in each lane, and its
// greatest absolute second difference.
type Extreme struct{ Most, Least, Bend Row }

// extremesGo widens e to hold the sequence a[i]·b[i], which has at least two terms.
//
//vec:kernel Extremes
func extremesGo(e *Extreme, a, b Block) {
	need(2, len(a))
	need(len(a), len(b))
	for l := range Lanes {
		first, last := float64(a[0][l]*b[0][l]), float64(a[1][l]*b[1][l])
		most, least := larger(larger(first, last), e.Most[l]), smaller(smaller(first, last), e.Least[l])
		step, bend := last-first, e.Bend[l]
		for i := 2; i < len(a); i++ {
			value := float64(a[i][l] * b[i][l])
			most = larger(most, value)
			least = smaller(least, value)
			bend = larger(bend, math.Abs(value-last-step))
			step = value - last
			last = value
		}
		e.Most[l], e.Least[l], e.Bend[l] = most, least, bend
	}
}

// largerGo sets dst[i] to the larger of a[i] and b[i].
//
//vec:kernel Larger
func largerGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = larger(a[i][l], b[i][l])
		}
	}
}

// addSquaredGapsGo adds (a[i] − b[i])² to dst[i].
//
//vec:kernel AddSquaredGaps
func addSquaredGapsGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			gap := a[i][l] - b[i][l]
			dst[i][l] += float64(gap * gap)
		}
	}
}
