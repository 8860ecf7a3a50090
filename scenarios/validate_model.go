package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// checkPredictors refuses a curve or weights in a variable that the design does not have.
func (p *parser) checkPredictors(cell *Cell) []cellFault {
	var faults []cellFault
	d := p.plan.designs[cell.Index[Design]].predictors()
	have := "one predictor, x"
	if d > 1 {
		have = fmt.Sprintf("%d predictors, x1 to x%d", d, d)
	}
	for _, f := range []Factor{Curve, Weights} {
		written := cell.formula(f)
		for v := varX; v < numVariables; v++ {
			if (v >= varX1+d || v == varX && d > 1) && written.Uses(variables[v]) {
				faults = append(faults, cellFault{p.placeOf(cell, f),
					fmt.Sprintf("%s uses %s, but the design has %s", suggest.Cut(written.String()), variables[v], have)})
				break
			}
		}
	}
	return faults
}

func (c *Cell) formula(f Factor) *formula.Formula {
	if f == Curve {
		return c.plan.curves[c.Index[f]]
	}
	return c.plan.weights[c.Index[f]]
}

// checkModel refuses a design, a curve or weights that cannot make data.
func (p *parser) checkModel(cell *Cell, m *Model) []cellFault {
	x, mean, weights := m.X, m.Mean, m.Weights
	point := func(i int) string {
		coordinates := make([]string, len(x))
		for j := range x {
			coordinates[j] = fmt.Sprintf("%.6g", x[j][i])
		}
		if m.Random != nil {
			return "x = " + coordinates[0] + ", which the design can draw"
		}
		return fmt.Sprintf("i = %d, x = %s", i+1, strings.Join(coordinates, ", "))
	}
	notFinite := func(v float64) bool { return !finite(v) }
	if m.Random != nil {
		x, mean, weights = m.probe()
	} else if i := slices.IndexFunc(x[0], notFinite); i >= 0 {
		return []cellFault{{p.placeOf(cell, Design), fmt.Sprintf("%s is %g at i = %d; a design must be finite",
			suggest.Cut(p.plan.designs[cell.Index[Design]].formula.String()), x[0][i], i+1)}}
	}
	var faults []cellFault
	if i := slices.IndexFunc(mean, notFinite); i >= 0 {
		faults = append(faults, cellFault{p.placeOf(cell, Curve),
			fmt.Sprintf("%s is %g at %s; a curve must be finite on the design", suggest.Cut(m.curve.String()), mean[i], point(i))})
	}
	if i := slices.IndexFunc(weights, func(w float64) bool { return w <= 0 || !finite(w) }); i >= 0 {
		faults = append(faults, cellFault{p.placeOf(cell, Weights),
			fmt.Sprintf("%s is %g at %s; weights must be positive and finite", suggest.Cut(m.weight.String()), weights[i], point(i))})
	}
	first, last := 0, len(mean)-1
	if m.Random != nil {
		// The far tails of a random design are hardly ever drawn.
		first, last = len(mean)/2, len(mean)/2
	}
	for i := first; i <= last && faults == nil; i++ {
		sd := m.Sigma
		if weights != nil {
			sd /= math.Sqrt(weights[i])
		}
		if cause := scaleFault(sd, mean[i]); cause != "" {
			blamed := Sigma
			if p.places[Sigma][cell.Index[Sigma]].line == 0 {
				blamed = Curve
				if m.Weighted {
					blamed = Weights
				}
			}
			faults = append(faults, cellFault{p.placeOf(cell, blamed),
				fmt.Sprintf("at %s the curve is %.3g and sigma / sqrt(weight) is %.3g; %s", point(i), mean[i], sd, cause)})
		}
	}
	return faults
}

// scaleFault says why float64 cannot hold data of this spread around this mean, or returns "".
func scaleFault(sd, mean float64) string {
	switch {
	case sd < 1e-100 || sd > 1e100:
		return "its square would not fit in a number, so keep it from 1e-100 to 1e100"
	case sd < 1e-12*math.Abs(mean):
		return "errors below 1e-12 of the curve are lost in rounding, so make them larger or take a constant off the curve"
	}
	return ""
}

// probe evaluates the curve and the weights across the support of a random
// design, and at every i. The ends are left out, since they are never drawn.
func (m *Model) probe() (x [][]float64, mean, weights []float64) {
	count := max(m.N, 256)
	count += count % 2 // nor is the very middle
	from, to := m.support.From, m.support.To
	points, i := make([]float64, count), make([]float64, count)
	for k := range points {
		points[k], i[k] = from+(to-from)*(float64(k)+0.5)/float64(count), float64(1+k*m.N/count)
	}
	columns := m.columns
	columns[varI], columns[varX], columns[varX1] = i, points, points
	mean, weights = make([]float64, count), make([]float64, count)
	m.curveBatch.Eval(mean, columns[:]...)
	m.weightBatch.Eval(weights, columns[:]...)
	return [][]float64{points}, mean, weights
}
