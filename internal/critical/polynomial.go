package critical

import "gonum.org/v1/gonum/integrate/quad"

// order is the number of nodes of the interpolation and quadrature rule that
// the tables of this package share.
const order = 6

// polynomial is a quintic on [0, 1], held in powers of u − ½.
type polynomial [order]float64

// patch is a quintic in each of u and v on the unit square: patch[j] multiplies (v − ½)^j.
type patch [order]polynomial

// gauss is the Gauss–Legendre rule on [0, 1], with its Lagrange polynomials.
var gauss = func() (rule struct {
	nodes, weights [order]float64
	lagrange       [order]polynomial
}) {
	quad.Legendre{}.FixedLocations(rule.nodes[:], rule.weights[:], 0, 1)
	for j, node := range rule.nodes {
		p := polynomial{1}
		for i, other := range rule.nodes {
			if i == j {
				continue
			}
			var below float64
			for power, a := range p {
				p[power], below = (below-a*(other-0.5))/(node-other), a
			}
		}
		rule.lagrange[j] = p
	}
	return rule
}()

func (p *polynomial) at(u float64) float64 {
	u -= 0.5
	square := u * u
	return p[0] + p[1]*u + square*(p[2]+p[3]*u+square*(p[4]+p[5]*u))
}

func (p *patch) at(u, v float64) float64 {
	across := polynomial{p[0].at(u), p[1].at(u), p[2].at(u), p[3].at(u), p[4].at(u), p[5].at(u)}
	return across.at(v)
}

// fitPolynomial interpolates f at the Gauss nodes.
func fitPolynomial(f func(u float64) float64) (p polynomial) {
	for j, node := range gauss.nodes {
		value := f(node)
		for power, a := range gauss.lagrange[j] {
			p[power] += value * a
		}
	}
	return p
}

// fitPatch interpolates f at the pairs of Gauss nodes.
func fitPatch(f func(u, v float64) float64) (p patch) {
	for j, v := range gauss.nodes {
		line := fitPolynomial(func(u float64) float64 { return f(u, v) })
		for power, a := range gauss.lagrange[j] {
			for i, b := range line {
				p[power][i] += a * b
			}
		}
	}
	return p
}
