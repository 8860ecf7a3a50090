package estimators

import (
	"errors"
	"fmt"
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// Model says what a least-squares fit is to be.
type Model struct {
	Basis *Basis
	// N is the number of observations, and X has a column for each predictor. X is
	// nil if the design, of one predictor and sorted, comes with the data.
	N int
	X [][]float64
	// Weights are known weights for X; nil means equal ones. If the design comes
	// with the data, so do known weights.
	Weights []float64
	// Weighting, if not nil, estimates the weights from the data.
	Weighting  Weighting
	Covariance Covariance
	// TraceDF takes ν = tr((I−L)(I−L)ᵀ) for the hat matrix L, as Faraway and Sun
	// (1995) do, in place of n − k.
	TraceDF bool
	// Sigma, if positive, is taken as known, with infinite degrees of freedom.
	Sigma float64
}

// LinearFit is a least-squares fit in each lane. With b the working columns at a
// point, the fit there is Beta·b and its standard error S·‖Root·b‖.
type LinearFit struct {
	Beta Block
	// Root is lower triangular; element (j, l) is Root[j·k+l].
	Root Block
	// S is √(Σwr²/DF), or a known sigma, or 1 where Root is that of a sandwich.
	S, DF Row
	// Unit is 1/√Σw.
	Unit Row
	// Failed marks the lanes that have no fit, and Causes says why.
	Failed Mask
	Causes [vec.Lanes]error
}

// NewLinearFit returns room for a fit with k coefficients.
func NewLinearFit(k int) *LinearFit {
	return &LinearFit{Beta: vec.NewBlock(k), Root: vec.NewBlock(k * k)}
}

func (f *LinearFit) fail(lanes Mask, cause error) {
	for lane := range (lanes &^ f.Failed).Lanes() {
		f.Causes[lane] = cause
	}
	f.Failed |= lanes
}

// At returns one lane's fit, and its standard error over S, at working columns b.
func (f *LinearFit) At(b []float64, lane int) (fit, spread float64) {
	for j, value := range b {
		fit += f.Beta[j][lane] * value
		v := 0.0
		for l, value := range b[:j+1] {
			v += f.Root[j*len(b)+l][lane] * value
		}
		spread += v * v
	}
	return fit, math.Sqrt(spread)
}

// Whiten replaces d by the z with Rootᵀz = d, in one lane. The curve with
// coefficients d is then z·(Root·b).
func (f *LinearFit) Whiten(d []float64, lane int) {
	k := len(d)
	for j := k - 1; j >= 0; j-- {
		d[j] /= f.Root[j*k+j][lane]
		for l := range j {
			d[l] -= d[j] * f.Root[j*k+l][lane]
		}
	}
}

// Distance returns dᵀV⁻¹d in one lane, V being the estimated covariance of Beta.
// It overwrites d.
func (f *LinearFit) Distance(d []float64, lane int) (sum float64) {
	f.Whiten(d, lane)
	for _, z := range d {
		sum += z * z
	}
	return sum / (f.S[lane] * f.S[lane])
}

var (
	errNoScatter = errors.New("the residuals are all zero, so the variance cannot be estimated")
	errOverflow  = errors.New("the data are too large or too small to square, or not numbers; change their units")
)

// LeastSquares fits a Model to blocks of data.
type LeastSquares struct {
	model Model
	k     int
	// fixed is the decomposition that all data share, if they do.
	fixed *Projection

	// The rest is made at the first fit.
	solver    solver
	weigher   weigher
	sandwich  *sandwich
	design    []Block // the working columns in each lane
	own, w    Block   // weights that are not the caller's, and those of the last fit
	residuals Block
	rss, size Row
	lane      *Projection
}

// solver finds the coefficients, and then what else is asked of the same data.
type solver interface {
	// solve sets Beta, Root and Unit, and marks singular lanes.
	solve(fit *LinearFit, w, y Block)
	// residuals sets r, and rss to Σwr².
	residuals(r Block, rss *Row, w, y Block)
	// trace sets dst to tr(LLᵀ).
	trace(dst *Row, w Block)
}

// NewLeastSquares checks that the model can be fitted.
func NewLeastSquares(m Model) (*LeastSquares, error) {
	ls := &LeastSquares{model: m, k: m.Basis.Size()}
	least := ls.k + 1
	if m.Sigma > 0 {
		least = ls.k
	}
	if m.N < least {
		return nil, fmt.Errorf("n = %d is too few points for a fit with %d coefficients, which needs at least %d", m.N, ls.k, least)
	}
	if m.Weighting != nil {
		if err := m.Weighting.check(&m); err != nil {
			return nil, err
		}
	}
	if m.X == nil {
		return ls, nil
	}
	projection, err := m.Basis.Project(m.X, m.Weights)
	if err != nil {
		return nil, err
	}
	if m.Weighting == nil {
		ls.fixed = projection
	}
	return ls, m.Covariance.check(projection)
}

// Twin returns another estimator of the same model, with its own working memory.
func (ls *LeastSquares) Twin() *LeastSquares {
	return &LeastSquares{model: ls.model, k: ls.k, fixed: ls.fixed}
}

// Model returns what is fitted.
func (ls *LeastSquares) Model() Model { return ls.model }

// FixedShape reports whether Root, DF and Unit are the same for all data.
func (ls *LeastSquares) FixedShape() bool { return ls.fixed != nil && ls.model.Covariance == Classical }

func (ls *LeastSquares) prepare() {
	m := &ls.model
	ls.residuals = vec.NewBlock(m.N)
	if ls.fixed != nil {
		ls.solver = newFixedSolver(ls.fixed)
	}
	if ls.fixed == nil || m.Covariance != Classical {
		ls.design, ls.own = blocks(ls.k, m.N), vec.NewBlock(m.N)
		ls.own.Fill(1)
		if m.Weights != nil {
			ls.own.Spread(m.Weights)
		}
		if m.X != nil {
			for j, column := range m.Basis.Columns(m.X) {
				ls.design[j].Spread(column)
			}
		}
	}
	if ls.fixed == nil {
		ls.solver = newLaneSolver(m.Basis, ls.design)
	}
	if m.Weighting != nil {
		ls.weigher = m.Weighting.newWeigher(ls)
	}
	if m.Covariance != Classical {
		ls.sandwich = newSandwich(m.Covariance, ls.design)
	}
}

// Coefficients is the part of Fit that sets Beta, Unit and the classical Root.
func (ls *LeastSquares) Coefficients(fit *LinearFit, x, w, y Block) {
	if ls.solver == nil {
		ls.prepare()
	}
	fit.Failed, ls.w = 0, ls.own
	if ls.model.X == nil {
		ls.model.Basis.Over(ls.design, x)
		if w != nil {
			ls.w = w
		}
	}
	if ls.weigher != nil {
		ls.w = ls.own
		ls.weigher.weigh(ls.own, fit, x, y)
	}
	ls.solver.solve(fit, ls.w, y)
	fit.fail(vec.NotFinite(fit.Beta), errOverflow)
}

// Fit fits the responses y. The points x and any known weights w are nil unless
// the design comes with the data.
func (ls *LeastSquares) Fit(fit *LinearFit, x, w, y Block) {
	m := &ls.model
	ls.Coefficients(fit, x, w, y)
	ls.solver.residuals(ls.residuals, &ls.rss, ls.w, y)
	if m.Sigma > 0 {
		fit.S.Fill(m.Sigma)
		fit.DF.Fill(math.Inf(1))
		return
	}
	fit.DF.Fill(float64(m.N - ls.k))
	if m.TraceDF {
		ls.solver.trace(&fit.DF, ls.w)
		vec.ShiftScale(fit.DF.Block(), fit.DF.Block(), float64(2*ls.k-m.N), 1)
	}
	// Rounding leaves residuals of about 1e-16 of the fit, whose Σwf² is about this size.
	vec.Inner(&ls.size, fit.Beta, fit.Beta)
	vec.Div(ls.size.Block(), ls.size.Block(), fit.Unit.Block())
	vec.Div(ls.size.Block(), ls.size.Block(), fit.Unit.Block())
	vec.RootMean(&fit.S, &ls.rss, &fit.DF, &ls.size, 1e-29)
	// Below this, the squares of the residuals lose digits or vanish.
	const leastS = 1e-145
	for lane := range vec.NotAbove(fit.S.Block(), leastS).Lanes() {
		size := ls.size[lane] + ls.rss[lane]
		if inRange := size > 1e-250 && size < math.Inf(1); inRange || fit.Beta[0][lane] == 0 && size == 0 {
			fit.fail(1<<lane, errNoScatter)
		} else {
			fit.fail(1<<lane, errOverflow)
		}
	}
	if ls.sandwich != nil {
		ls.sandwich.replace(fit, ls.w, ls.residuals, ls.fixed != nil)
	}
}

// Residuals returns y less the fit, for the last call of Fit.
func (ls *LeastSquares) Residuals() Block { return ls.residuals }

// Lane returns the decomposition of one lane's weighted design in the last fit,
// in which that lane must not have failed. It is valid until the next call.
func (ls *LeastSquares) Lane(lane int) *Projection {
	if ls.fixed != nil {
		return ls.fixed
	}
	if ls.lane == nil {
		ls.lane = &Projection{Columns: columns(ls.k, ls.model.N), Root: columns(ls.k, ls.k), Weights: make([]float64, ls.model.N)}
	}
	ls.w.Lane(ls.lane.Weights, lane)
	for j, column := range ls.design {
		column.Lane(ls.lane.Columns[j], lane)
	}
	ls.lane.orthonormalise()
	return ls.lane
}
