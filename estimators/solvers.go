package estimators

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/internal/vec"
)

// fixedSolver projects on a design whose decomposition is known beforehand.
type fixedSolver struct {
	*Projection
	weighted [][]float64 // W times each orthonormal column
	toBeta   [][]float64 // the columns of Root
	z        Block
	root     Block
	unit     float64
	hatTrace float64
}

func newFixedSolver(p *Projection) *fixedSolver {
	k := len(p.Columns)
	s := &fixedSolver{Projection: p, weighted: columns(k, len(p.Weights)), toBeta: columns(k, k),
		z: vec.NewBlock(k), root: vec.NewBlock(k * k), unit: 1 / math.Sqrt(vec.Sum(p.Weights))}
	for j, column := range p.Columns {
		floats.MulTo(s.weighted[j], column, p.Weights)
		s.root[j*k : (j+1)*k].Spread(p.Root[j])
		for l, value := range p.Root[j] {
			s.toBeta[l][j] = value
		}
	}
	return s
}

func (s *fixedSolver) solve(fit *LinearFit, _, y Block) {
	vec.Project(s.z, y, s.weighted)
	vec.Project(fit.Beta, s.z, s.toBeta)
	copy(fit.Root, s.root)
	fit.Unit.Fill(s.unit)
}

func (s *fixedSolver) residuals(r Block, rss *Row, _, y Block) {
	vec.Subtract(r, y, s.z, s.Columns)
	vec.WeightedSquares(rss, r, s.Weights)
}

func (s *fixedSolver) trace(dst *Row, _ Block) {
	if s.hatTrace == 0 {
		s.hatTrace = s.Projection.trace()
	}
	dst.Fill(s.hatTrace)
}

// newLaneSolver returns a solver for designs or weights that differ between lanes.
func newLaneSolver(basis *Basis, design []Block) solver {
	if basis.Degree() == 1 {
		return &lineSolver{x: design[1]}
	}
	k, n := len(design), len(design[0])
	s := &gramSchmidt{design: design, columns: blocks(k, n), rest: vec.NewBlock(n), work: vec.NewBlock(n), ones: make([]float64, n)}
	floats.AddConst(1, s.ones)
	return s
}

// lineSolver is gramSchmidt for a line, in a few passes over the data.
type lineSolver struct {
	x    Block
	line vec.LineFit
	kept Row
}

func (s *lineSolver) solve(fit *LinearFit, w, y Block) {
	vec.FitLine(&s.line, w, s.x, y)
	vec.LineRoot(fit.Root, &s.line)
	fit.Beta[0], fit.Beta[1], fit.Unit = s.line.Intercept, s.line.Slope, fit.Root[0]
	// The working x is of size 1, so this is the share of its length that it keeps.
	vec.Div(s.kept.Block(), fit.Root[:1], fit.Root[3:])
	fit.fail(^vec.Exceeds(&s.kept, singularShare), ErrSingular)
}

func (s *lineSolver) residuals(r Block, rss *Row, w, y Block) {
	vec.LineResiduals(r, rss, &s.line, w, s.x, y)
}

func (s *lineSolver) trace(dst *Row, w Block) {
	vec.LineTrace(dst, &s.line, w, s.x, float64(len(w)))
}

// gramSchmidt is the modified Gram–Schmidt decomposition in every lane at once.
// Sweeping y like one more column makes it as stable as Householder's.
type gramSchmidt struct {
	design, columns []Block
	rest, work      Block
	ones            []float64
	a, b            Row
}

func (s *gramSchmidt) solve(fit *LinearFit, w, y Block) {
	k, a, b := len(s.design), &s.a, &s.b
	clear(fit.Root)
	clear(fit.Beta)
	copy(s.rest, y)
	for j, column := range s.columns {
		root := fit.Root[j*k : j*k+j+1]
		root[j].Fill(1)
		copy(column, s.design[j])
		vec.WeightedInner(b, w, column, column)
		for l, earlier := range s.columns[:j] {
			vec.WeightedInner(a, w, column, earlier)
			vec.AddScaled(column, column, earlier, a, -1)
			vec.AddScaled(root, root, fit.Root[l*k:], a, -1)
		}
		vec.WeightedInner(a, w, column, column)
		vec.Div(b.Block(), a.Block(), b.Block())
		fit.fail(^vec.Exceeds(b, singularShare*singularShare), ErrSingular)
		inverseRoot(a)
		vec.Scale(column, column, a)
		vec.Scale(root, root, a)

		vec.WeightedInner(a, w, column, s.rest)
		vec.AddScaled(s.rest, s.rest, column, a, -1)
		vec.AddScaled(fit.Beta[:j+1], fit.Beta, root, a, 1)
	}
	vec.Dot(&fit.Unit, w, s.ones)
	inverseRoot(&fit.Unit)
}

func inverseRoot(r *Row) {
	vec.Sqrt(r.Block(), r.Block())
	vec.Reciprocal(r.Block(), r.Block())
}

func (s *gramSchmidt) residuals(r Block, rss *Row, w, _ Block) {
	copy(r, s.rest)
	vec.WeightedInner(rss, w, r, r)
}

// trace is Σ (pⱼ·pₗ)(Wpⱼ·Wpₗ) over pairs of orthonormal columns.
func (s *gramSchmidt) trace(dst *Row, w Block) {
	dst.Fill(0)
	vec.Mul(s.work, w, w)
	for j, p := range s.columns {
		for l, q := range s.columns[:j+1] {
			vec.Inner(&s.a, p, q)
			vec.WeightedInner(&s.b, s.work, p, q)
			pairs := 2.0
			if l == j {
				pairs = 1
			}
			vec.AddScaled(dst.Block(), dst.Block(), s.a.Block(), &s.b, pairs)
		}
	}
}
