package estimators

import (
	"errors"
	"fmt"

	"github.com/bandsim/bandsim/internal/vec"
)

// Covariance is an estimate of the coefficients' covariance: the classical
// s²(XᵀWX)⁻¹, or the sandwich (XᵀWX)⁻¹·XᵀW·diag(g·r²)·WX·(XᵀWX)⁻¹ of White (1980)
// and MacKinnon and White (1985).
type Covariance int

// The covariances, with each one's g for leverage h.
const (
	Classical Covariance = iota
	HC0                  // 1
	HC1                  // n/(n−k)
	HC2                  // 1/(1−h)
	HC3                  // 1/(1−h)²
)

// Inflation returns g for an observation with leverage h, of n with k coefficients.
func (c Covariance) Inflation(h float64, n, k int) float64 {
	switch c {
	case HC1:
		return float64(n) / float64(n-k)
	case HC2:
		return 1 / (1 - h)
	case HC3:
		return 1 / ((1 - h) * (1 - h))
	}
	return 1
}

// leastSlack is how far below 1 a leverage must be for 1 − h to have any digits.
const leastSlack = 1e-10

var (
	errLeverage         = errors.New("an observation has leverage 1, so its variance cannot be estimated")
	errSingularSandwich = errors.New("the sandwich covariance is singular")
)

func (c Covariance) check(p *Projection) error {
	if c == Classical {
		return nil
	}
	for i := range p.Weights {
		if 1-p.Leverage(i) < leastSlack {
			return fmt.Errorf("observation %d has leverage 1, so its residual is always zero; use the classical covariance, or fewer coefficients", i+1)
		}
	}
	return nil
}

// sandwich works in the orthonormal columns p, where the bread is the identity.
type sandwich struct {
	kind            Covariance
	design, columns []Block
	factor, terms   Block // g·w², and that times r²
	meat, root      Block
	share           Row
	shaped          bool
}

func newSandwich(kind Covariance, design []Block) *sandwich {
	k, n := len(design), len(design[0])
	return &sandwich{kind: kind, design: design, columns: blocks(k, n),
		factor: vec.NewBlock(n), terms: vec.NewBlock(n), meat: vec.NewBlock(k * k), root: vec.NewBlock(k * k)}
}

// shape finds the orthonormal columns and g·w², which do not depend on y.
func (s *sandwich) shape(fit *LinearFit, w Block) {
	k, slack := len(s.design), s.terms
	clear(slack)
	for j, column := range s.columns {
		vec.Scale(column, s.design[0], &fit.Root[j*k])
		for l := 1; l <= j; l++ {
			vec.AddScaled(column, column, s.design[l], &fit.Root[j*k+l], 1)
		}
		vec.AddProduct(slack, column, column)
	}
	vec.Mul(slack, slack, w)
	vec.ShiftScale(slack, slack, 1, -1)
	fit.fail(vec.NotAbove(slack, leastSlack), errLeverage)
	switch s.kind {
	case HC2:
		vec.Div(s.factor, w, slack)
		vec.Mul(s.factor, s.factor, w)
	case HC3:
		vec.Div(s.factor, w, slack)
		vec.Mul(s.factor, s.factor, s.factor)
	default:
		vec.Mul(s.factor, w, w)
		vec.ShiftScale(s.factor, s.factor, 0, s.kind.Inflation(0, len(w), k))
	}
	s.shaped = true
}

// replace turns a classical fit's Root and S into those of the sandwich.
func (s *sandwich) replace(fit *LinearFit, w, residuals Block, fixedDesign bool) {
	if !fixedDesign || !s.shaped {
		s.shape(fit, w)
	}
	k := len(s.design)
	vec.Mul(s.terms, residuals, residuals)
	vec.Mul(s.terms, s.terms, s.factor)
	for j, p := range s.columns {
		for l, q := range s.columns[:j+1] {
			vec.WeightedInner(&s.meat[j*k+l], s.terms, p, q)
		}
	}
	// Cholesky from the last row up gives a lower triangular N with NᵀN the meat;
	// the new Root is N times the old.
	vec.Mul(fit.S.Block(), fit.S.Block(), fit.S.Block())
	clear(s.root)
	for j := k - 1; j >= 0; j-- {
		row, root := s.meat[j*k:j*k+j+1], s.root[j*k:(j+1)*k]
		// Under equal variances each pivot is near s².
		vec.Div(s.share.Block(), row[j:], fit.S.Block())
		fit.fail(^vec.Exceeds(&s.share, 1e-14), errSingularSandwich)
		s.share = row[j]
		inverseRoot(&s.share)
		vec.Scale(row, row, &s.share)
		for l := range row {
			vec.AddScaled(root[:l+1], root, fit.Root[l*k:], &row[l], 1)
			if l < j {
				above := s.meat[l*k : l*k+l+1]
				vec.AddScaled(above, above, row, &row[l], -1)
			}
		}
	}
	copy(fit.Root, s.root)
	fit.S.Fill(1)
}
