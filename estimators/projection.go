package estimators

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// singularShare is the least share of its length that a column must keep when
// the columns before it are taken out. Below it, five digits or fewer are left.
const singularShare = 1e-11

// ErrSingular is the cause when the columns of a design are linearly dependent.
var ErrSingular = errors.New("the design is singular")

// Projection is the QR decomposition of one weighted design.
type Projection struct {
	// Columns are the working columns made orthonormal under the weights:
	// Columns[j] = Σ Root[j][l]·(column l), Root being lower triangular. So
	// RootᵀRoot is (XᵀWX)⁻¹.
	Columns, Root [][]float64
	Weights       []float64
}

// Project decomposes the design x with the given weights, or with equal weights
// if they are nil.
func (b *Basis) Project(x [][]float64, weights []float64) (*Projection, error) {
	p := &Projection{Columns: b.Columns(x), Root: columns(b.Size(), b.Size()), Weights: weights}
	if weights == nil {
		p.Weights = make([]float64, len(x[0]))
		floats.AddConst(1, p.Weights)
	}
	if j := p.orthonormalise(); j >= 0 {
		return nil, fmt.Errorf("%w: on its points the column %s is zero or a combination of the columns before it", ErrSingular, b.terms[j])
	}
	return p, nil
}

// orthonormalise is Gram–Schmidt, twice over so that no orthogonality is lost.
// It returns the first dependent column, or −1.
func (p *Projection) orthonormalise() int {
	for j, column := range p.Columns {
		clear(p.Root[j])
		p.Root[j][j] = 1
		before := p.inner(column, column)
		for range 2 {
			for l := range j {
				share := p.inner(column, p.Columns[l])
				floats.AddScaled(column, -share, p.Columns[l])
				floats.AddScaled(p.Root[j], -share, p.Root[l])
			}
		}
		after := p.inner(column, column)
		if independent := after > singularShare*singularShare*before; !independent {
			return j
		}
		floats.Scale(1/math.Sqrt(after), column)
		floats.Scale(1/math.Sqrt(after), p.Root[j])
	}
	return -1
}

func (p *Projection) inner(a, b []float64) (sum float64) {
	for i, w := range p.Weights {
		sum += w * a[i] * b[i]
	}
	return sum
}

// Solve returns the working coefficients of the fit to y.
func (p *Projection) Solve(y []float64) []float64 {
	beta := make([]float64, len(p.Columns))
	for j, column := range p.Columns {
		floats.AddScaled(beta, p.inner(column, y), p.Root[j])
	}
	return beta
}

// Leverage returns the hat matrix's diagonal element i.
func (p *Projection) Leverage(i int) (h float64) {
	for _, column := range p.Columns {
		h += column[i] * column[i]
	}
	return h * p.Weights[i]
}

// trace returns tr(LLᵀ) for the hat matrix L = Σ pⱼ(Wpⱼ)ᵀ.
func (p *Projection) trace() (sum float64) {
	for _, a := range p.Columns {
		for _, b := range p.Columns {
			weighted := 0.0
			for i, w := range p.Weights {
				weighted += (w * a[i]) * (w * b[i])
			}
			sum += floats.Dot(a, b) * weighted
		}
	}
	return sum
}
