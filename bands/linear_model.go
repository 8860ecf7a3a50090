package bands

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// linearModel is the basis of a least-squares fit, and how the truth lies to it.
type linearModel struct {
	*cell
	text  string
	basis *estimators.Basis
	// formulas says that the columns are the user's, and may be of any shape.
	formulas bool
	// reference is the design, or for a random one, points across its support.
	reference [][]float64
	// nearest holds the working coefficients of the curve in the model that is
	// nearest the truth on the reference points.
	nearest []float64
}

// linearModel reads the option fit.
func (r *request) linearModel() (*linearModel, error) {
	fit := r.value(optFit)
	if fit.word == "polynomial" && r.predictors() > 1 {
		return nil, refuse(optFit, "polynomial(d) is for one predictor; write out the columns, as in basis(1, x1, x2, x1^2)")
	}
	return share(r.cell, fit.text, func() (*linearModel, error) {
		m := &linearModel{cell: r.cell, text: fit.text, formulas: fit.word == "basis", reference: r.X}
		if r.random() {
			const points = 256
			m.reference = [][]float64{make([]float64, points)}
			for i := range points {
				m.reference[0][i] = r.Support.at((float64(i) + 0.5) / points)
			}
		}
		switch fit.word {
		case "line":
			m.basis = estimators.Linear(m.reference)
		case "polynomial":
			m.basis = estimators.Polynomial(fit.degree, m.reference[0])
		default:
			return m, m.readColumns(r, fit)
		}
		return m, nil
	})
}

func (m *linearModel) readColumns(r *request, fit value) (err error) {
	terms, columns := make([]string, len(fit.columns)), make([]func([]float64) float64, len(fit.columns))
	for j, column := range fit.columns {
		terms[j] = strings.TrimSpace(column.String())
		if columns[j], err = r.pointFunc(optFit, column); err != nil {
			return err
		}
	}
	if m.basis, err = estimators.Functions(terms, columns, m.reference); err == nil && r.random() {
		_, err = m.basis.Project(m.reference, nil)
	}
	if err != nil {
		return refuse(optFit, "%v", err)
	}
	return nil
}

func (m *linearModel) isLine() bool { return m.basis.Degree() == 1 }

// coefficientsOn returns the truth's working coefficients if it lies in the model,
// on the design and on about so many points of the region, and nil if it does not.
// Without a truth they are zero.
func (m *linearModel) coefficientsOn(region Region, points int) []float64 {
	b := make([]float64, m.basis.Size())
	if m.Truth == nil {
		return b
	}
	design := Region{Kind: DesignPoints}
	if m.nearest == nil {
		projection, err := m.basis.Project(m.reference, nil)
		if err != nil {
			return nil
		}
		truth := make([]float64, 0, len(m.reference[0]))
		for x := range eachPoint(m.reference) {
			truth = append(truth, m.Truth(x))
		}
		m.nearest = projection.Solve(truth)
	}
	size := floats.Norm(m.nearest, 1)
	// A gap of rounding error, or of a hundred-millionth of a standard error, is none.
	least := 1e-8 * m.Sigma / math.Sqrt(max(float64(m.N), vec.Sum(m.Weights)))
	wheres := []Region{design, region}
	if m.random() && points > 0 {
		inside := Interval{m.reference[0][0], m.reference[0][len(m.reference[0])-1]}
		wheres = append(wheres, Region{Union, []Interval{inside}})
	}
	for _, where := range wheres {
		for x := range m.probes(where, m.reference, points) {
			m.basis.At(b, x)
			gap, reach := m.Truth(x), 0.0
			for j, column := range b {
				gap, reach = gap-m.nearest[j]*column, reach+math.Abs(column)
			}
			if near := math.Abs(gap) <= least+1e-12*size*reach; !near {
				return nil
			}
		}
	}
	return m.nearest
}
