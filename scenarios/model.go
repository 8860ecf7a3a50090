package scenarios

import (
	"fmt"
	"math"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// A Model is a cell's law of the data: y = curve(x) + Sigma * error / sqrt(weight).
// It is for one goroutine at a time.
type Model struct {
	N     int
	Sigma float64
	Law   rng.Law
	// Weighted says that the scenario has weights.
	Weighted bool

	// X holds a column for each predictor of a fixed design, Mean the curve at its
	// points, and Weights their weights if the model is Weighted. All are nil for
	// a random design, and none may be changed.
	X       [][]float64
	Mean    []float64
	Weights []float64
	// Random is nil for a fixed design. See [Model.Evaluate].
	Random rng.Design

	plan          *plan
	support       bands.Interval
	curve, weight *formula.Formula
	curveBatch    *formula.Batch
	weightBatch   *formula.Batch
	columns       [numVariables][]float64
}

// The variables of a curve and of weights, by position. With one predictor, x
// and x1 are the same.
const (
	varN = iota
	varI
	varX
	varX1
	numVariables = varX1 + bands.MaxPredictors
)

var variables = func() []string {
	names := []string{"n", "i", "x"}
	for j := range bands.MaxPredictors {
		names = append(names, fmt.Sprint("x", j+1))
	}
	return names
}()

// Model computes the cell's design, curve and weights, in time and memory
// proportional to n.
func (c *Cell) Model() *Model {
	p := c.plan
	m := &Model{
		N: c.N(), Sigma: c.value(Sigma).Number, Law: p.laws[c.Index[Errors]], Weighted: p.weighted,
		plan: p, curve: p.curves[c.Index[Curve]], weight: p.weights[c.Index[Weights]],
	}
	m.curveBatch, m.weightBatch = m.curve.NewBatch(), m.weight.NewBatch()
	m.columns[varN] = []float64{float64(m.N)}
	d := p.designs[c.Index[Design]]
	if m.Random, m.support = d.random, d.support; m.Random != nil {
		return m
	}
	m.X = d.points(m.N)
	m.columns[varX] = m.X[0]
	copy(m.columns[varX1:], m.X)
	m.Mean = make([]float64, m.N)
	m.curveBatch.Eval(m.Mean, m.columns[:]...)
	if m.Weighted {
		m.columns[varI] = indices(m.N, 1)
		m.Weights = make([]float64, m.N)
		m.weightBatch.Eval(m.Weights, m.columns[:]...)
	}
	return m
}

// indices returns 1 to n, each repeated.
func indices(n, repeats int) []float64 {
	column := make([]float64, n*repeats)
	for k := range column {
		column[k] = float64(k/repeats + 1)
	}
	return column
}

// Evaluate sets mean to the curve at the points x of a random design and, if the
// model is Weighted, weights to their weights. Only its first call allocates.
func (m *Model) Evaluate(mean, weights, x rng.Block) {
	m.columns[varX], m.columns[varX1] = x.Flat(), x.Flat()
	m.curveBatch.Eval(mean.Flat(), m.columns[:]...)
	if m.Weighted {
		if m.columns[varI] == nil && m.weight.Uses("i") {
			m.columns[varI] = indices(m.N, vec.Lanes)
		}
		m.weightBatch.Eval(weights.Flat(), m.columns[:]...)
	}
}

// Setting returns the arguments of bands.NewSet for a group of the cell's rows.
// Its regions, specs and levels are in the group's order.
func (m *Model) Setting(g Group) (bands.Setting, []bands.Spec) {
	setting := bands.Setting{
		N: m.N, X: m.X, Support: m.support, Weighted: m.Weighted, Weights: m.Weights, Sigma: m.Sigma,
		Regions: pick(m.plan.regions, g.Intervals), Alphas: pick(m.plan.alphas, g.Alphas),
		Truth: m.pointFunc(m.curve), Errors: m.Law, Widths: m.plan.widths,
	}
	if !m.weight.Uses("i") {
		setting.WeightAt = m.pointFunc(m.weight)
	}
	return setting, pick(m.plan.specs, g.Bands)
}

// pointFunc turns a formula that does not use i into a function of a point.
func (m *Model) pointFunc(f *formula.Formula) func(x []float64) float64 {
	values := make([]float64, numVariables)
	values[varN], values[varI] = float64(m.N), math.NaN()
	return func(x []float64) float64 {
		values[varX] = x[0]
		for j, coordinate := range x {
			values[varX1+j] = coordinate
		}
		return f.Eval(values)
	}
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, index := range indices {
		picked[k] = all[index]
	}
	return picked
}
