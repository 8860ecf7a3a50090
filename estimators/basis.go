package estimators

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/vec"
)

// Basis is the columns of a linear model. It works with centred and scaled
// columns, so that x may be calendar years, and converts coefficients back to
// the columns as the user wrote them.
type Basis struct {
	terms []string
	// A raw column is a power of the one predictor, a predictor (in a plane), or a
	// function. Working column j is (raw − centre[j])/scale[j], but for powers,
	// which are those of working column 1.
	kind          basisKind
	functions     []func(x []float64) float64
	centre, scale []float64
	// toTerms[j] gives the user's coefficient j from the working coefficients.
	toTerms [][]float64
	// constant is the function that has one value, level, on the design, or −1.
	constant int
	level    float64
	row      []float64
}

type basisKind int

const (
	powers basisKind = iota
	plane
	functions
)

func newBasis(kind basisKind, terms []string) *Basis {
	k := len(terms)
	return &Basis{kind: kind, terms: terms, centre: make([]float64, k), scale: slices.Repeat([]float64{1}, k), toTerms: columns(k, k), level: 1}
}

// standardise maps the values of a raw column to [−1, 1], or if there is no
// constant column to absorb a shift, only scales them.
func (b *Basis) standardise(j int, values []float64, constant int) {
	low, high := slices.Min(values), slices.Max(values)
	size := max(-low, high)
	if constant >= 0 && j != constant {
		b.centre[j], size = low/2+high/2, high/2-low/2
	}
	// A spread that is only rounding error must not be blown up to look real.
	if size > 1e-14*math.Abs(b.centre[j]) {
		b.scale[j] = size
	} else {
		b.centre[j] = 0
	}
}

// convertShifted fills toTerms for columns that were standardised one by one.
func (b *Basis) convertShifted() {
	for j := range b.terms {
		b.toTerms[j][j] = 1 / b.scale[j]
		if b.constant >= 0 && j != b.constant {
			b.toTerms[b.constant][j] = -b.centre[j] / (b.scale[j] * b.level)
		}
	}
}

// Polynomial returns the basis 1, x, ..., x^degree, scaled for the values x.
func Polynomial(degree int, x []float64) *Basis {
	terms := []string{"1", "x"}
	for power := 2; power <= degree; power++ {
		terms = append(terms, fmt.Sprint("x^", power))
	}
	b := newBasis(powers, terms[:degree+1])
	b.toTerms[0][0] = 1
	if degree > 0 {
		b.standardise(1, x, 0)
	}
	// Column p of toTerms is the expansion of ((x − centre)/scale)^p.
	for p := 1; p <= degree; p++ {
		for j := range p {
			b.toTerms[j+1][p] += b.toTerms[j][p-1] / b.scale[1]
			b.toTerms[j][p] -= b.toTerms[j][p-1] * b.centre[1] / b.scale[1]
		}
	}
	return b
}

// Linear returns the basis of an intercept and each predictor, scaled for the
// columns x.
func Linear(x [][]float64) *Basis {
	if len(x) == 1 {
		return Polynomial(1, x[0])
	}
	terms := []string{"1"}
	for j := range x {
		terms = append(terms, fmt.Sprint("x", j+1))
	}
	b := newBasis(plane, terms)
	for j, column := range x {
		b.standardise(j+1, column, 0)
	}
	b.convertShifted()
	return b
}

// Functions returns the basis whose columns are the named functions, scaled for
// the design x, on which they must be finite.
func Functions(terms []string, of []func(x []float64) float64, x [][]float64) (*Basis, error) {
	if len(terms) != len(of) || len(of) == 0 {
		return nil, errors.New("a basis needs at least one function, and a name for each")
	}
	b := newBasis(functions, terms)
	b.functions = of
	raw := b.Columns(x)
	constant := slices.IndexFunc(raw, func(c []float64) bool { return c[0] != 0 && slices.Min(c) == slices.Max(c) })
	for j, column := range raw {
		if i := slices.IndexFunc(column, func(v float64) bool { return v-v != 0 }); i >= 0 {
			return nil, fmt.Errorf("the column %s is %g at x = %g", terms[j], column[i], x[0][i])
		}
		b.standardise(j, column, constant)
	}
	// A centred column has a multiple of the constant column taken out, which
	// keeps the model the same even where that column is constant only on the design.
	if b.constant = constant; constant >= 0 {
		b.level = raw[constant][0]
	}
	b.convertShifted()
	return b, nil
}

// Terms names the user's columns.
func (b *Basis) Terms() []string { return b.terms }

// Size is the number of columns.
func (b *Basis) Size() int { return len(b.terms) }

// Degree is the degree of a polynomial in one predictor, or −1 for any other basis.
func (b *Basis) Degree() int {
	if b.kind != powers {
		return -1
	}
	return b.Size() - 1
}

// Contrast returns the vector whose product with the working coefficients is
// the user's coefficient j.
func (b *Basis) Contrast(j int) []float64 { return b.toTerms[j] }

// At sets dst to the working columns at a point.
func (b *Basis) At(dst, x []float64) {
	dst[0] = 1
	switch b.kind {
	case powers:
		for j := 1; j < len(b.terms); j++ {
			dst[j] = dst[j-1] * (x[0] - b.centre[1]) / b.scale[1]
		}
	case plane:
		for j := 1; j < len(b.terms); j++ {
			dst[j] = (x[j-1] - b.centre[j]) / b.scale[j]
		}
	default:
		for j, f := range b.functions {
			dst[j] = f(x)
		}
		shift := dst[max(b.constant, 0)] / b.level
		for j := range b.functions {
			dst[j] = (dst[j] - b.centre[j]*shift) / b.scale[j]
		}
	}
}

// Columns returns the working columns at the points whose coordinates are x.
func (b *Basis) Columns(x [][]float64) [][]float64 {
	out := columns(b.Size(), len(x[0]))
	point, row := make([]float64, len(x)), make([]float64, b.Size())
	for i := range x[0] {
		for j := range point {
			point[j] = x[j][i]
		}
		b.At(row, point)
		for j, value := range row {
			out[j][i] = value
		}
	}
	return out
}

// Over sets dst to the working columns at the points x of one predictor, which
// differ from lane to lane.
func (b *Basis) Over(dst []Block, x Block) {
	if b.kind == powers {
		dst[0].Fill(1)
		for j := 1; j < len(dst); j++ {
			if j == 1 {
				vec.ShiftScale(dst[1], x, b.centre[1], 1/b.scale[1])
			} else {
				vec.Mul(dst[j], dst[j-1], dst[1])
			}
		}
		return
	}
	if b.row == nil {
		b.row = make([]float64, b.Size())
	}
	for i := range x {
		for l := range vec.Lanes {
			b.At(b.row, x[i][l:l+1])
			for j, value := range b.row {
				dst[j][i][l] = value
			}
		}
	}
}

func columns(k, n int) [][]float64 {
	out := make([][]float64, k)
	for j := range out {
		out[j] = make([]float64, n)
	}
	return out
}

func blocks(k, n int) []Block {
	out := make([]Block, k)
	for j := range out {
		out[j] = vec.NewBlock(n)
	}
	return out
}
