package estimators

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
)

// Weighting estimates the weights of a least-squares fit in one predictor:
// [Smoothed] or [Parametric].
type Weighting interface {
	check(m *Model) error
	newWeigher(ls *LeastSquares) weigher
}

type weigher interface {
	// weigh sets w. It may use the fit as scratch, and marks failures in it.
	weigh(w Block, fit *LinearFit, x, y Block)
}

func checkWeighable(m *Model) error {
	switch {
	case len(m.X) > 1:
		return errors.New("weights can be estimated only along one predictor; use a sandwich covariance")
	case m.N < 3:
		return fmt.Errorf("n = %d is too few points to estimate weights, which needs at least 3", m.N)
	case m.X != nil && slices.Min(m.X[0]) == slices.Max(m.X[0]):
		return errors.New("weights cannot be estimated along an x that is constant")
	}
	return nil
}

// Parametric takes w = (1 + η·j)⁻², j being x rescaled to run from 1 to n
// (Faraway and Sun, 1995). From equal weights it fits, regresses |r| on j, and
// sets η to the slope over the intercept, or to EtaMax if the intercept is not
// positive.
type Parametric struct {
	// Iterations, at least 1, is how often η is estimated.
	Iterations int
	// EtaMin and EtaMax clip η. EtaMin must exceed −1/n.
	EtaMin, EtaMax float64
}

func (p Parametric) check(m *Model) error {
	if usable := p.Iterations >= 1 && p.EtaMin > -1/float64(m.N) && p.EtaMin <= p.EtaMax; !usable {
		return errors.New("parametric weights need an iteration, and -1/n < eta-min <= eta-max")
	}
	return checkWeighable(m)
}

type parametricWeigher struct {
	Parametric
	*LeastSquares
	position, ones Block
	line           vec.LineFit
	eta            Row
}

func (p Parametric) newWeigher(ls *LeastSquares) weigher {
	n := ls.model.N
	w := &parametricWeigher{Parametric: p, LeastSquares: ls, position: vec.NewBlock(n), ones: vec.NewBlock(n)}
	w.ones.Fill(1)
	if ls.model.X != nil {
		x := ls.model.X[0]
		w.position.Spread(x)
		vec.ShiftScale(w.position, w.position, slices.Min(x), float64(n-1)/(slices.Max(x)-slices.Min(x)))
		vec.ShiftScale(w.position, w.position, -1, 1)
	}
	return w
}

func (p *parametricWeigher) weigh(w Block, fit *LinearFit, x, y Block) {
	if x != nil {
		last := len(x) - 1
		vec.AddScaled(p.position, x, p.ones, &x[0], -1)
		vec.Reciprocal(p.eta.Block(), p.position[last:])
		vec.Scale(p.position, p.position, &p.eta)
		vec.ShiftScale(p.position, p.position, -1/float64(last), float64(last))
	}
	current := p.ones
	for range p.Iterations {
		p.solver.solve(fit, current, y)
		p.solver.residuals(p.residuals, &p.rss, current, y)
		vec.Abs(p.residuals, p.residuals)
		vec.FitLine(&p.line, p.ones, p.position, p.residuals)
		for l, intercept := range &p.line.Intercept {
			p.eta[l] = p.EtaMax
			if intercept > 0 {
				p.eta[l] = min(max(p.line.Slope[l]/intercept, p.EtaMin), p.EtaMax)
			}
		}
		vec.InverseSquare(w, p.position, &p.eta)
		current = w
	}
}
