package window

// MaxTerms is the most terms that a window's polynomial can have.
const MaxTerms = 8

// Polynomial holds the coefficients of 1, d, d², ...
type Polynomial [MaxTerms]float64

// At evaluates the first terms of the polynomial at d.
func (p *Polynomial) At(d float64, terms int) (sum float64) {
	for k := terms - 1; k >= 0; k-- {
		sum = float64(sum*d) + p[k]
	}
	return sum
}

// Substitute turns p(v), of so many terms, into p(start + slope·d).
func (p *Polynomial) Substitute(start, slope float64, terms int) {
	for i := range terms - 1 {
		for k := terms - 2; k >= i; k-- {
			p[k] += float64(start * p[k+1])
		}
	}
	for k, power := 1, slope; k < terms; k, power = k+1, power*slope {
		p[k] *= power
	}
}

// Scale multiplies the polynomial by a number.
func (p *Polynomial) Scale(factor float64) {
	for k := range p {
		p[k] *= factor
	}
}
