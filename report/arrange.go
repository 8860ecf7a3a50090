package report

import (
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
)

// A medium is the room that a table has. Its unit is the width of a digit.
type medium struct {
	width   float64
	measure func(string) float64
}

// columnGap is the space between two columns.
const columnGap = 2

// A part is some columns of a table, with the widths at which they fit a medium.
type part struct {
	*table
	medium
	from, to   int
	stubWidths []float64
	// These describe the columns from from to to.
	widths     []float64
	decimalsOf []int
	flushLeft  []bool
}

// A header is a label over the columns from from to to of a part.
type header struct {
	label    string
	from, to int
}

// arrange fits a table to a medium. If it is too wide its labels are wrapped, and
// if it still is, it is cut between columns into parts that each have the stubs.
func (t *table) arrange(m medium) []part {
	cells := t.cellWidths(m)
	stubs := t.stubWidths(m)
	decimals, flushLeft := make([]int, len(t.columns)), make([]bool, len(t.columns))
	for i := range t.columns {
		decimals[i], flushLeft[i] = t.decimals(i), t.wordy(i)
	}
	whole := func(from, to int, labelWidth float64) part {
		p := part{t, m, from, to, stubs, slices.Clone(cells[from:to]), decimals[from:to], flushLeft[from:to]}
		p.widenForHeaders(labelWidth)
		return p
	}
	// The widest labels that fit, down to a width that still holds most words.
	fit := func(from, to int) (part, bool) {
		var p part
		for _, labelWidth := range []float64{m.width, 24, 18, 14, 11, 8, 0} {
			if p = whole(from, to, labelWidth); p.total() <= m.width {
				return p, true
			}
		}
		return p, false
	}
	if p, ok := fit(0, len(t.columns)); ok {
		return []part{p}
	}
	narrow(stubs, max(m.width*0.45, m.width-whole(0, len(t.columns), 0).total()+sum(stubs))-columnGap*float64(len(stubs)))
	for i := range cells {
		cells[i] = min(cells[i], max(14, m.width-sum(stubs)-columnGap*float64(len(stubs))))
	}
	var parts []part
	for from := 0; from < len(t.columns) || parts == nil; {
		to := min(from+1, len(t.columns))
		for to < len(t.columns) && whole(from, to+1, 0).total() <= m.width {
			to++
		}
		to = t.evenCut(from, to)
		p, _ := fit(from, to)
		parts, from = append(parts, p), to
	}
	return parts
}

// evenCut moves a cut back so that the parts are of a size and, where it can,
// the columns under one label stay together.
func (t *table) evenCut(from, to int) int {
	left := len(t.columns) - from
	if to == len(t.columns) {
		return to
	}
	count := (left + to - from - 1) / (to - from)
	even := from + (left+count-1)/count
	for depth := 1; depth < len(t.levels); depth++ {
		boundary := func(at int) bool { return !slices.Equal(t.columns[at-1][:depth], t.columns[at][:depth]) }
		for at := even; at <= to; at++ {
			if boundary(at) {
				return at
			}
		}
		for at := even - 1; at > from; at-- {
			if boundary(at) {
				return at
			}
		}
	}
	return even
}

// narrow takes from the widest of widths until they add up to room, leaving each enough for a short word.
func narrow(widths []float64, room float64) {
	for sum(widths) > room && len(widths) > 0 && slices.Max(widths) > 6 {
		widest := slices.Max(widths)
		widths[slices.Index(widths, widest)] = max(6, min(widest-1, max(room, 6)))
	}
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}

func (m medium) size(text string) float64 { return m.measure(escape.Terminal(text)) }

func (m medium) wrap(text string, width float64) []string {
	if text = escape.Terminal(text); m.measure(text) <= width+1e-9 {
		return []string{text}
	}
	return escape.Wrap(text, width+1e-9, m.measure)
}

func (t *table) stubWidths(m medium) []float64 {
	widths := make([]float64, len(t.stubs))
	for i, name := range t.stubs {
		widths[i] = m.size(name)
		for _, b := range t.blocks {
			for _, l := range b.lines {
				widths[i] = max(widths[i], m.size(l.stub[i]))
			}
		}
	}
	return widths
}

func (t *table) cellWidths(m medium) []float64 {
	widths := make([]float64, len(t.columns))
	for i := range widths {
		decimals := t.decimals(i)
		for _, b := range t.blocks {
			for _, l := range b.lines {
				widths[i] = max(widths[i], m.size(l.cells[i].text)+float64(l.cells[i].padding(decimals)))
			}
		}
	}
	return widths
}

// decimals returns the most characters that a number of a column has from its decimal point on.
func (t *table) decimals(column int) int {
	most := 0
	for _, b := range t.blocks {
		for _, l := range b.lines {
			most = max(most, l.cells[column].fraction())
		}
	}
	return most
}

func (c cell) fraction() int {
	if at := strings.IndexByte(c.text, '.'); at >= 0 && isNumber(c.text) {
		return len(c.text) - at
	}
	return 0
}

// padding returns the places to leave after a cell, for its decimal point to be in line.
func (c cell) padding(decimals int) int {
	if decimals == 0 || !isNumber(c.text) {
		return 0
	}
	return decimals - c.fraction()
}

// wordy reports whether a column is one of a sheet's that hold no numbers, which are set flush left.
func (t *table) wordy(column int) bool {
	return t.sheet && !slices.ContainsFunc(t.blocks[0].lines, func(l line) bool { return isNumber(l.cells[column].text) })
}

// headers returns the labels of one level, each with the columns that it spans.
func (p part) headers(level int) []header {
	var headers []header
	for i, path := range p.columns[p.from:p.to] {
		if i > 0 && level < len(p.levels)-1 && slices.Equal(path[:level+1], p.columns[p.from+i-1][:level+1]) {
			headers[len(headers)-1].to++
		} else {
			headers = append(headers, header{path[level], i, i + 1})
		}
	}
	return headers
}

func (p part) room(h header) float64 {
	return sum(p.widths[h.from:h.to]) + columnGap*float64(h.to-h.from-1)
}

// widenForHeaders makes room for each label, wrapped at labelWidth but not inside a short word.
func (p part) widenForHeaders(labelWidth float64) {
	for level := len(p.levels) - 1; level >= 0; level-- {
		for _, h := range p.headers(level) {
			least := 0.0
			for word := range strings.FieldsSeq(strings.NewReplacer("-", "- ", "=", "= ", "[", " [").Replace(h.label)) {
				least = max(least, min(p.size(word), 14))
			}
			least = max(least, min(p.size(h.label)/5, p.width/4)) // nor to more than a few lines
			need := 0.0
			for _, line := range p.wrap(h.label, max(least, labelWidth, p.room(h))) {
				need = max(need, p.measure(line))
			}
			for i := 0; need > p.room(h); i++ {
				p.widths[h.from+i%(h.to-h.from)] += min(1, need-p.room(h)+1e-9)
			}
		}
	}
}

// loosen uses spare room to set a column of numbers off from the marks of the one before it.
func (p part) loosen() {
	if p.sheet || p.total()+float64(len(p.widths)) > p.width {
		return
	}
	for i := range p.widths {
		p.widths[i]++
	}
}

// stubRoom returns the width of the stubs together, which also hold the names of the header's levels.
func (p part) stubRoom() float64 {
	room := max(0, sum(p.stubWidths)+columnGap*float64(len(p.stubWidths)-1))
	for _, name := range p.levels {
		room = max(room, p.size(name))
	}
	return room
}

func (p part) total() float64 {
	return p.stubRoom() + sum(p.widths) + columnGap*float64(len(p.widths))
}
