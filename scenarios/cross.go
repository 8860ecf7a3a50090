package scenarios

import (
	"fmt"
	"slices"
	"strings"
)

// cross makes the cells: every choice of the first six factors, less what is excluded.
func (p *parser) cross(labels *matcher) {
	exclusions := p.readExclusions(labels)
	sizes := p.sizesByDesign()
	if p.tooManyRows(sizes) || p.plan.rowsPerCell() == 0 {
		return
	}
	values := &p.plan.values
	cell := Cell{plan: p.plan}
	index := &cell.Index
	for _, pair := range p.pairs(sizes) {
		index[N], index[Design] = pair[0], pair[1]
		for index[Curve] = range values[Curve] {
			for index[Sigma] = range values[Sigma] {
				for index[Weights] = range values[Weights] {
					for index[Errors] = range values[Errors] {
						if kept, ok := cell.excluding(exclusions); ok {
							p.study.Cells = append(p.study.Cells, kept)
						}
					}
				}
			}
		}
	}
	if len(p.study.Cells) == 0 && len(p.faults) == 0 {
		p.fail(p.keys["exclude"].place, "every row is excluded")
	}
}

// sizesByDesign returns, for each design, the value of N that it sets, or -1.
func (p *parser) sizesByDesign() []int {
	sizes := make([]int, len(p.plan.designs))
	for j, d := range p.plan.designs {
		if sizes[j] = -1; d.n > 0 {
			sizes[j] = p.sizeIndex(d.n)
		}
	}
	return sizes
}

// pairs returns the values of N and Design that go together, in order.
func (p *parser) pairs(sizes []int) [][2]int {
	var pairs [][2]int
	for j, size := range sizes {
		if size >= 0 {
			pairs = append(pairs, [2]int{size, j})
			continue
		}
		for n := range p.givenSizes {
			pairs = append(pairs, [2]int{n, j})
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int { return a[0] - b[0] })
	return pairs
}

func (p *parser) tooManyRows(sizes []int) bool {
	rows, largest := 0.0, N
	for _, size := range sizes {
		if size >= 0 {
			rows++
		} else {
			rows += float64(p.givenSizes)
		}
	}
	var counts []string
	for f := range NumFactors {
		count := len(p.plan.values[f])
		if f > Design {
			rows *= float64(count)
		}
		if count > 1 {
			counts = append(counts, fmt.Sprint(count, " of ", f))
		}
		if count > len(p.plan.values[largest]) {
			largest = f
		}
	}
	if rows > maxRows {
		p.fail(p.places[largest][0], "the factors' values (%s) cross to %.0f rows; the limit is %d, so split the study", strings.Join(counts, ", "), rows, maxRows)
	}
	return rows > maxRows
}

func (p *parser) readExclusions(labels *matcher) []selection {
	n := p.keys["exclude"]
	if n == nil {
		return nil
	}
	const allowed = "allowed: a list of factors with their labels, as in [{n: 25, errors: normal}]"
	var exclusions []selection
	for _, item := range p.entriesOf(n, allowed) {
		if len(item.entries) == 0 {
			p.fail(item.place, "this entry names no factor, so it would exclude every row; %s", allowed)
		} else if chosen, ok := p.readSelection(item, labels); ok {
			exclusions = append(exclusions, chosen)
		} else {
			// It may have been meant for the very rows that cannot be built.
			p.exclusionInDoubt = true
		}
	}
	return exclusions
}

// excluding returns the cell less the rows that an exclusion accepts, and whether any is left.
func (c Cell) excluding(exclusions []selection) (Cell, bool) {
	var relevant []*selection
	for i := range exclusions {
		if exclusions[i].accepts(c.Index[:]) {
			relevant = append(relevant, &exclusions[i])
		}
	}
	if relevant == nil {
		return c, true
	}
	return c.keeping(func(row Row) bool {
		return !slices.ContainsFunc(relevant, func(s *selection) bool { return s.accepts(row[:]) })
	})
}

// keeping returns the cell with only some of its rows, and whether there is one.
func (c Cell) keeping(keep func(Row) bool) (Cell, bool) {
	dropped := slices.Repeat([]bool{true}, c.plan.rowsPerCell())
	kept := 0
	for row := range c.Rows() {
		if keep(row) {
			dropped[c.plan.offset(row[Interval], row[Band], row[Alpha])] = false
			kept++
		}
	}
	if kept < len(dropped) {
		c.dropped = dropped
	}
	return c, kept > 0
}
