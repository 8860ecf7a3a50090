package report

import (
	"slices"

	"github.com/bandsim/bandsim/internal/vocabulary"
	"github.com/bandsim/bandsim/results"
)

// A table is numbers under a header of one or more levels.
type table struct {
	caption string
	note    string     // goes below
	stubs   []string   // the names of the columns that label the lines
	levels  []string   // the name of each level of the header
	columns [][]string // each column's label at each level
	blocks  []block
	// sheet is true for a plain table, which keeps labels that repeat those of the line above.
	sheet bool
}

type block struct {
	title string
	lines []line
}

type line struct {
	stub  []string
	cells []cell
	// continued is true for the second and later lines about the same rows.
	continued bool
}

type cell struct {
	text string
	mark string // one character after a number
	tone tone
}

// shownStub returns the labels of line i of a block, less those that the line above has said.
func (t *table) shownStub(b block, i int) []string {
	stub := slices.Clone(b.lines[i].stub)
	for j := 0; !t.sheet && i > 0 && j < len(stub)-1 && stub[j] == b.lines[i-1].stub[j]; j++ {
		stub[j] = ""
	}
	return stub
}

// A projection sends each varying factor to the blocks, the rows or the columns of a table.
type projection struct{ blocks, rows, columns []results.Factor }

const (
	longFormRows = 12 // up to this many rows get a line each, unless the scenario says otherwise
	maxColumns   = 8
	maxLines     = 40 // of a block
)

// projection returns the scenario's layout, without the factors that do not vary
// among rows and with a place for those that it leaves out.
func (s *study) projection(rows []int, free []results.Factor) projection {
	free = slices.Clone(free)
	take := func(names []string) []results.Factor {
		var taken []results.Factor
		for _, name := range names {
			if f, ok := vocabulary.FactorNamed(name); ok && slices.Contains(free, f) {
				taken, free = append(taken, f), without(free, f)
			}
		}
		return taken
	}
	p := projection{take(s.Table.Blocks), take(s.Table.Rows), take(s.Table.Columns)}

	if len(p.columns) == 0 && len(rows) > longFormRows && len(free)+len(p.rows) > 1 {
		for _, f := range []results.Factor{results.Band, results.Alpha, results.Interval, results.Errors,
			results.Weights, results.Curve, results.Design, results.Sigma, results.N} {
			if slices.Contains(free, f) && len(s.group(rows, f)) <= maxColumns {
				p.columns, free = []results.Factor{f}, without(free, f)
				break
			}
		}
	}
	// Lines that are compared stand together: the bands, or else the sample sizes.
	for _, f := range []results.Factor{results.N, results.Band} {
		if slices.Contains(free, f) {
			free = append(without(free, f), f)
		}
	}
	if i := slices.Index(free, results.Alpha); i > 0 {
		free = append([]results.Factor{results.Alpha}, without(free, results.Alpha)...)
	}
	for len(free) > 0 && len(free)+len(p.rows) > 1 {
		if lines := slices.Concat(free, p.rows); len(lines) <= 3 && len(s.group(rows, lines...)) <= maxLines {
			break
		}
		p.blocks, free = append(p.blocks, free[0]), free[1:]
	}
	p.rows = slices.Concat(free, p.rows)
	if len(p.rows) == 0 && len(p.blocks) > 0 {
		last := len(p.blocks) - 1
		p.blocks, p.rows = p.blocks[:last], p.blocks[last:]
	}
	return p
}

// A quantity is something that a table can show for each row.
type quantity struct {
	name string
	of   func(row int) cell
}

// across reports whether that many quantities go side by side under each column, and not one below another.
func (s *study) across(rows []int, p projection, quantities int) bool {
	return len(p.columns) == 0 || quantities*len(s.group(rows, p.columns...)) <= maxColumns
}

// project arranges the quantities of rows in a table.
func (s *study) project(rows []int, p projection, quantities ...quantity) *table {
	t := &table{stubs: s.names(p.rows), levels: s.names(p.columns)}
	side := s.across(rows, p, len(quantities))
	named := len(quantities) > 1 || len(p.columns) == 0
	switch {
	case named && side:
		t.levels = append(t.levels, "")
	case named:
		t.stubs = append(t.stubs, "")
	}
	firstColumn := make(map[int]int, len(rows))
	for _, column := range s.group(rows, p.columns...) {
		for _, row := range column {
			firstColumn[row] = len(t.columns)
		}
		labels := s.labels(column[0], p.columns)
		if !named || !side {
			t.columns = append(t.columns, labels)
			continue
		}
		for _, q := range quantities {
			t.columns = append(t.columns, slices.Concat(labels, []string{q.name}))
		}
	}
	for _, inBlock := range s.group(rows, p.blocks...) {
		b := block{title: s.describe(inBlock[0], p.blocks)}
		for _, inLine := range s.group(inBlock, p.rows...) {
			for i, q := range quantities {
				offset := i
				if i == 0 || !side {
					l := line{stub: s.labels(inLine[0], p.rows), cells: make([]cell, len(t.columns)), continued: i > 0}
					if named && !side {
						l.stub = append(l.stub, q.name)
					}
					b.lines, offset = append(b.lines, l), 0
				}
				for _, row := range inLine {
					b.lines[len(b.lines)-1].cells[firstColumn[row]+offset] = q.of(row)
				}
			}
		}
		b.lines = filter(b.lines, func(l line) bool {
			return !l.continued || slices.ContainsFunc(l.cells, func(c cell) bool { return c.text != "" })
		})
		t.blocks = append(t.blocks, b)
	}
	return t
}
