package bands

import (
	"math"
)

// template is the shape of a band's limit (Hall and Pittelkow, 1990), in units of
// s/√Σw. With t a predictor standardised under the weights, it is the standard
// error (√(1+t²) for a line), 1, 1 + Σ|t|, or the user's formula.
type template struct {
	text    string
	formula func(x []float64) float64
	// option is the one that gave it.
	option option
}

var hyperbolic = template{text: "hyperbolic", option: optTemplate}

func (t template) isHyperbolic() bool { return t.text == hyperbolic.text }

// template reads an option that gives one.
func (r *request) template(o option) (t template, err error) {
	v := r.value(o)
	t = template{text: v.text, option: o}
	if v.formula != nil {
		t.formula, err = r.pointFunc(o, v.formula)
	}
	return t, err
}

// at gives a template other than the hyperbolic one at a point.
func (t template) at(v *view, x []float64) float64 {
	if t.formula != nil {
		return t.formula(x)
	}
	shape := 1.0
	if t.text == "v" {
		for j, coordinate := range x {
			shape += math.Abs(coordinate-v.centre[j]) * v.inverseSpread[j]
		}
	}
	return shape
}

// keepsUp reports whether the template grows as fast as a polynomial's standard
// error towards the infinite ends of a piece.
func (t template) keepsUp(degree int, piece Interval, along course) bool {
	switch {
	case t.formula == nil:
		return t.isHyperbolic() || degree == 0 || degree == 1 && t.text == "v"
	case math.IsInf(piece.From, 0) && !t.keepsUpAt(degree, along.centre, along.ends.From):
		return false
	}
	return !math.IsInf(piece.To, 0) || t.keepsUpAt(degree, along.centre, along.ends.To)
}

func (t template) keepsUpAt(degree int, centre, end float64) bool {
	const on = 1000
	farther := centre + (end-centre)*on
	return 1.01*t.formula([]float64{farther}) >= math.Pow(on, float64(degree))*t.formula([]float64{end})
}
