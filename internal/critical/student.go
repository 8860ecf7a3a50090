package critical

import (
	"math"
	"sync"
)

// The functions of this file take h = 1/ν, in which they are smooth up to and
// including the normal case h = 0.

// sqrt2OverPi is twice the normal density at 0.
const sqrt2OverPi = math.Sqrt2 / math.SqrtPi

// planeExponent is −log G(c).
func planeExponent(c, h float64) float64 {
	x := c * c * h
	switch {
	case x < 1e-9:
		return c * c / 2 * (1 - x/2)
	case x < 1.0/128:
		return math.Log1p(x) / (2 * h)
	}
	return math.Log(1+x) / (2 * h) // quicker than Log1p, and good to 14 digits here
}

// planeRadius is the inverse of planeExponent.
func planeRadius(y, h float64) float64 {
	if y*h < 1e-9 {
		return math.Sqrt(2 * y * (1 + y*h))
	}
	return math.Sqrt(math.Expm1(2*y*h) / h)
}

// planeTail is G(c), the chance that a spherical t vector in the plane is
// longer than c.
func planeTail(c, h float64) float64 { return math.Exp(-planeExponent(c, h)) }

// studentTail is P(|t| > c).
func studentTail(c, h float64) float64 {
	mills, _ := millsRatio(c, h)
	return planeTail(c, h) * mills * math.Sqrt(1+c*c*h)
}

// radiusTail is P(k·F(k, ν) > c²), by the recurrence that takes the incomplete
// beta function from k to k+2. Its terms are all positive.
func radiusTail(k int, c, h float64) float64 {
	stretch := 1 + c*c*h
	exponent := planeExponent(c, h)
	sum, term := 0.0, 1.0 // as multiples of exp(−exponent)
	if k%2 == 1 {
		mills, mean := millsRatio(c, h)
		root := math.Sqrt(stretch)
		sum, term = mills*root, sqrt2OverPi*mean*c/root
	}
	for j := k % 2; j < k; j += 2 {
		sum += term
		term *= c * c / stretch * (1 + float64(j)*h) / float64(j+2)
		if term > 1e200 {
			exponent -= math.Log(term)
			sum, term = sum/term, 1
		}
	}
	if exponent > 700 { // G alone would underflow
		return math.Exp(math.Log(sum) - exponent)
	}
	return sum * math.Exp(-exponent)
}

// The Mills ratio is tabulated for c < 8 and ν > 2, in patches that are filled
// when first used.
const (
	millsPerC, millsColumns = 16, 8 * 16
	millsPerH, millsRows    = 32, 32 / 2
)

var millsTable [millsRows][millsColumns]struct {
	once  sync.Once
	ratio patch
	mean  polynomial
}

// millsRatio returns P(|t| > c)/(G(c)·√(1+c²h)), to about twelve digits, and
// chiMean(h), which its callers need too.
func millsRatio(c, h float64) (ratio, mean float64) {
	x, y := c*millsPerC, h*millsPerH
	if tabulated := x >= 0 && x < millsColumns && y >= 0 && y < millsRows; !tabulated {
		return exactMillsRatio(c, h), chiMean(h)
	}
	column, row := int(x), int(y)
	entry := &millsTable[row][column]
	entry.once.Do(func() {
		hAt := func(v float64) float64 { return (float64(row) + v) / millsPerH }
		entry.mean = fitPolynomial(func(v float64) float64 { return chiMean(hAt(v)) })
		entry.ratio = fitPatch(func(u, v float64) float64 {
			return exactMillsRatio((float64(column)+u)/millsPerC, hAt(v))
		})
	})
	v := y - float64(row)
	return entry.ratio.at(x-float64(column), v), entry.mean.at(v)
}

// exactMillsRatio is millsRatio's ratio without the table. Unlike the usual
// continued fraction of the incomplete beta function, neither branch loses
// digits as ν grows.
func exactMillsRatio(c, h float64) float64 {
	const maxTerms = 1000
	square, scale := c*c, sqrt2OverPi*chiMean(h)
	if square < 4 && square*h < 1 {
		// P(|t| ≤ c) is a multiple of ₂F₁((ν+1)/2, 1; 3/2; c²/(ν+c²)).
		stretch := 1 + square*h
		sum, term := 0.0, 1.0
		for j := 1.0; term > 1e-17*sum; j += 2 {
			sum += term
			term *= square / stretch * (1 + j*h) / (j + 2)
		}
		return 1/(planeTail(c, h)*math.Sqrt(stretch)) - scale*c*sum/stretch
	}
	// Gauss's continued fraction for ₂F₁(1/2, 1; ν/2+1; −ν/c²), by Lentz's method.
	value, upper, lower := 1.0, 1.0, 0.0
	for j := 1.0; j < maxTerms; j++ {
		a := j * (1 + (j-1)*h) / ((1 + (2*j-2)*h) * (1 + 2*j*h) * square)
		upper, lower = 1+a/upper, 1/(1+a*lower)
		value *= upper * lower
		if moving := math.Abs(upper*lower-1) > 4e-16; !moving {
			break
		}
	}
	return scale / (c * value)
}

// chiMean is E(s/σ) = √(2/ν)·Γ((ν+1)/2)/Γ(ν/2).
func chiMean(h float64) float64 {
	if h > 1.0/40 {
		return math.Sqrt(2*h) * math.Gamma((1/h+1)/2) / math.Gamma(1/(2*h))
	}
	q := h * h // Stirling's series
	return math.Exp(h * (-1.0/4 + q*(1.0/24+q*(-1.0/20+q*17/112))))
}
