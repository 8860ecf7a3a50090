package critical

import "math"

// Table gives the roots of one tail at one level for shapes that differ in
// Length and DF, as they do from one replication to the next. It is filled as it
// is used, but an answer never depends on what was asked before. A Table belongs
// to one goroutine.
type Table struct {
	tail   Tail
	alpha  float64
	baseDF float64
	shape  Shape

	// Row 0 of each grid is for baseDF, and row r+1 for cell r of the df axis.
	patches grid[*patch]  // log(1+c)
	floors  grid[float64] // 1 + the bound, so that 0 is free to mean unknown
}

// NewTable returns the table for shapes that are otherwise like base.
func NewTable(tail Tail, base Shape, alpha float64) *Table {
	return &Table{tail: tail, alpha: alpha, baseDF: base.DF, shape: base}
}

// Both axes start at axisStart and are cut into cells by the leading bits of a
// float64, so that cells widen in proportion and need no logarithm to find.
const (
	axisStart = 1.0 / 16
	axisEnd   = 1 << 20

	patchBits = 2 // 4 cells to each doubling
	floorBits = 5 // 32
)

// lengthScale puts κ = π, where some tails have a kink, on the edge of a cell.
const lengthScale = (1 - axisStart) / math.Pi

// dfScale spreads 1/ν along its axis.
const dfScale = 2

// locate returns the cell that holds the offset x along an axis, and how far
// through the cell it lies.
func locate(x float64, bits int) (cell int, within float64) {
	shift := 52 - bits
	word := math.Float64bits(x+axisStart) - math.Float64bits(axisStart)
	return int(word >> shift), float64(int64(word<<(64-shift)>>11)) * 0x1p-53
}

// offset is the inverse of locate.
func offset(cell int, within float64, bits int) float64 {
	edge := func(cell int) float64 {
		return math.Float64frombits(math.Float64bits(axisStart) + uint64(cell)<<(52-bits))
	}
	return edge(cell) - axisStart + within*(edge(cell+1)-edge(cell))
}

// place is a point of a grid.
type place struct {
	column, row int
	u, v        float64
}

// find reports false for a shape that lies off the axes.
func (t *Table) find(length, df float64, bits int) (p place, ok bool) {
	p.column, p.u = locate(length*lengthScale, bits)
	if df != t.baseDF {
		p.row, p.v = locate(dfScale/df, bits)
		p.row++
	}
	return p, length >= 0 && length < axisEnd && df*axisEnd > 1
}

// rootIn solves for the point (u, v) of p's cell.
func (t *Table) rootIn(p place, u, v float64, bits int) float64 {
	df := t.baseDF
	if p.row > 0 {
		df = dfScale / offset(p.row-1, v, bits)
	}
	return t.root(offset(p.column, u, bits)/lengthScale, df)
}

func (t *Table) root(length, df float64) float64 {
	if valid := length >= 0 && df > 0; !valid {
		return math.NaN()
	}
	t.shape.Length, t.shape.DF = length, df
	return solve(func(c float64) float64 { return t.tail(&t.shape, c) }, 1/df, t.alpha)
}

// At returns the root to about eight digits, or NaN if there is none.
func (t *Table) At(length, df float64) float64 {
	p, ok := t.find(length, df, patchBits)
	if !ok {
		return t.root(length, df)
	}
	slot := t.patches.slot(p.row, p.column)
	if *slot == nil {
		*slot = t.newPatch(p)
	}
	var logRoot float64
	if p.row == 0 {
		logRoot = (*slot)[0].at(p.u)
	} else {
		logRoot = (*slot).at(p.u, p.v)
	}
	if math.IsNaN(logRoot) { // part of the cell has no root
		return t.root(length, df)
	}
	return max(math.Exp(logRoot)-1, 0)
}

func (t *Table) newPatch(p place) *patch {
	logRoot := func(u, v float64) float64 { return math.Log1p(t.rootIn(p, u, v, patchBits)) }
	if p.row == 0 {
		return &patch{fitPolynomial(func(u float64) float64 { return logRoot(u, 0) })}
	}
	return new(fitPatch(logRoot))
}

// Floor returns a lower bound on the root for every shape with at least this
// length and at most this df: the root at a corner of a small cell. It relies on
// the tail rising with the length and falling with df, which [Tube] always does
// and the others do for alpha up to ½.
func (t *Table) Floor(length, df float64) float64 {
	p, ok := t.find(length, df, floorBits)
	if !ok {
		return 0
	}
	slot := t.floors.slot(p.row, p.column)
	if *slot == 0 {
		*slot = 1
		if c := t.rootIn(p, 0, 0, floorBits); c > 0 {
			*slot = max(1, (1+c)*(1-1e-6)) // the margin keeps it below At's answers too
		}
	}
	return *slot - 1
}

// grid is a two-way array that grows to hold the places asked for.
type grid[T any] [][]T

func (g *grid[T]) slot(row, column int) *T {
	if row >= len(*g) {
		*g = append(*g, make([][]T, row+1-len(*g))...)
	}
	line := &(*g)[row]
	if column >= len(*line) {
		*line = append(*line, make([]T, column+1-len(*line))...)
	}
	return &(*line)[column]
}
