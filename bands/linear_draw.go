package bands

import (
	"fmt"
	"math"

	"github.com/bandsim/bandsim/estimators"
)

// drawLinear gives the band whose limit on each side lies constant·s·template
// from one lane's fit.
func drawLinear(rulers [2]*ruler, v *view, lane int, limited sides, constants [2]float64) Band {
	r, s := rulers[over], v.fit.S[lane]
	limit := func(side int, fit, spread float64) float64 {
		sign := float64(1 - 2*side)
		if !limited[side] {
			return sign * math.Inf(1)
		}
		return fit + sign*constants[side]*s*spread
	}
	band := Band{Fitted: r.fitted(), Target: r.Truth}
	for j, term := range r.basis.Terms() {
		estimate, spread := v.fit.At(r.basis.Contrast(j), lane)
		c := Coefficient{Term: term, Estimate: estimate, SE: s * spread, Lower: math.NaN(), Upper: math.NaN()}
		if r.target == targetCoefficients {
			c.Lower, c.Upper = limit(under, estimate, spread), limit(over, estimate, spread)
		}
		band.Coefficients = append(band.Coefficients, c)
	}
	if r.target != targetCoefficients {
		band.At = func(x []float64) (fit, lower, upper float64) {
			fit, above := rulers[over].at(v, x, lane)
			below := above
			if rulers[under] != rulers[over] {
				_, below = rulers[under].at(v, x, lane)
			}
			return fit, limit(under, fit, below), limit(over, fit, above)
		}
	}
	if !r.sandwich() {
		band.Facts = append(band.Facts, Fact{"s", s})
	}
	band.Facts = append(band.Facts, Fact{"df", v.fit.DF[lane]})
	return band
}

// fitted describes the fit in words.
func (f *linearFit) fitted() string {
	text := f.text + " by least squares"
	switch weighting := f.ls.Model().Weighting.(type) {
	case estimators.Smoothed:
		bandwidth := "half the range of x"
		if weighting.Share == 0 {
			bandwidth = fmt.Sprintf("%.6g", weighting.Bandwidth)
		}
		text += ", with weights smoothed from the data (bandwidth " + bandwidth + ")"
	case estimators.Parametric:
		text += ", with weights estimated from a standard deviation that is linear in x"
	default:
		if f.weighting == "known" {
			text += ", with known weights"
		}
	}
	if f.sandwich() {
		text += ", and the " + optionTable[optCovariance].Words[f.ls.Model().Covariance] + " sandwich covariance"
	}
	return text
}

// variances says what the fit takes the errors' variances to be.
func (f *linearFit) variances() string {
	switch m := f.ls.Model(); {
	case f.sandwich():
		return "any variances"
	case m.Weighting != nil:
		return "the estimated variances"
	case f.weighting == "known":
		return "variances in inverse proportion to the weights"
	}
	return "equal variances"
}

// assumptions are those of a normal-theory band on this fit.
func (f *linearFit) assumptions() string {
	if f.sandwich() {
		return "the curve is in the model; independent errors with any variances; a sample large enough for the sandwich"
	}
	text := "the curve is in the model; independent normal errors with " + f.variances()
	if f.ls.Model().Sigma > 0 {
		text += "; sigma is known"
	}
	return text
}
