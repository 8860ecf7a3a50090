package datafile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// The layout is judged on the first records of a file.
const (
	sampleRecords = 400
	sampleBytes   = 1 << 20
)

// A layout is one way to read a file as a table.
type layout struct {
	separator separator
	header    *record // nil if the file starts with numbers
	rowNames  bool    // whether rows have a first cell that the header lacks, as from R's write.table
	width     int     // cells in a row
	body      int     // the byte at which the rows start
	above     []record
	score     float64
}

// findLayout tries every separator and takes the one under which the most
// rows fit the header and the most cells are numbers.
func findLayout(text string) (layout, error) {
	candidates, start := separators, 0
	// Excel's way to declare the separator.
	if first, _, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") && first[4] != '"' {
		candidates, start = []separator{separator(first[4])}, min(len(first)+1, len(text))
	}
	var best layout
	for _, s := range candidates {
		if l := s.layout(text, start); l.score > best.score {
			best = l
		}
	}
	if best.score == 0 {
		return best, errors.New("no table was found: a line of column names is needed, then a line for each row")
	}
	return best, nil
}

func (s separator) layout(text string, start int) layout {
	records, comments := s.sample(text, start)
	if len(records) == 0 {
		return layout{}
	}
	l := layout{separator: s}
	rows := records
	numeric := numericColumns(records)
	if h := s.findHeader(records, numeric); h >= 0 {
		l.header, l.above, rows = &records[h], records[:h], records[h+1:]
		if len(rows) > 0 && rows[0].isUnits() {
			rows = rows[1:]
		}
	} else {
		first := max(0, slices.IndexFunc(records, func(r record) bool { return slices.ContainsFunc(r.cells, looksNumeric) && r.width() > 1 }))
		l.above, rows = records[:first], records[first:]
		l.header = s.commentedHeader(comments, rows[0])
	}
	l.body = records[len(records)-1].end
	if len(rows) > 0 {
		l.body = rows[0].start
	}
	if l.header == nil {
		l.width = len(rows[0].cells)
	} else if l.width = len(l.header.cells); s.hasRowNames(l.width, rows) {
		l.rowNames = true
		l.width++
	}
	if l.width > 1 || s == lineEnd {
		l.score = l.judge(rows)
	}
	return l
}

func (s separator) sample(text string, start int) (records, comments []record) {
	var r record
	for at, size := start, 0; at < len(text) && len(records) < sampleRecords && (size < sampleBytes || len(records) < 3); {
		s.split(text, at, &r)
		switch at = r.end; {
		case r.isEmpty():
		case !r.isComment(s):
			records = append(records, r)
			size += r.end - r.start
			r.cells = nil // the next split would reuse them
		case len(records) == 0:
			comments = append(comments[:0], r)
			r.cells = nil
		}
	}
	return records, comments
}

// numericColumns marks the columns that mostly hold numbers in the later
// records, which are past any title.
func numericColumns(records []record) []bool {
	var votes []int
	for _, r := range records[len(records)/2:] {
		for j, cell := range r.cells {
			if j == len(votes) {
				votes = append(votes, 0)
			}
			if looksNumeric(cell) {
				votes[j] += 2
			} else if !isMissing(cell) {
				votes[j]--
			}
		}
	}
	numeric := make([]bool, len(votes))
	for j, vote := range votes {
		numeric[j] = vote > 0
	}
	return numeric
}

// findHeader returns the record that names the columns, or -1. That is the last
// one of names alone before the numbers start, or else the first that has a name.
func (s separator) findHeader(records []record, numeric []bool) int {
	columns := 0
	for _, is := range numeric {
		if is {
			columns++
		}
	}
	usual := records[len(records)/2].width()
	header, clean := -1, false
	for i, r := range records {
		var names, numbers, namesOverNumbers int
		for j, cell := range r.cells {
			switch {
			case looksNumeric(cell):
				numbers++
			case !isMissing(cell) || header < 0 && cell == "Na": // sodium
				names++
				if j < len(numeric) && numeric[j] || j+1 < len(numeric) && numeric[j+1] && len(r.cells) == len(numeric)-1 {
					namesOverNumbers++
				}
			}
		}
		// A title is one cell, or far fewer than a row has.
		if filled := names + numbers; filled < min(2, usual) && !r.namesOneColumn(records[i+1:], s) || 2*filled < columns-1 {
			continue
		}
		switch {
		case namesOverNumbers == 0 && (numbers > 0 || columns == 0):
			if header < 0 && names > 0 {
				return i
			}
			return header
		case header >= 0 && r.isUnits():
		case numbers == 0 && namesOverNumbers > 0 && (!clean || 2*namesOverNumbers >= columns && !r.repeatsAName()):
			header, clean = i, true
		case header < 0 && names > 0:
			header = i
		}
	}
	return header
}

// namesOneColumn is true for the header of one column with row names, which looks like a title.
func (r *record) namesOneColumn(rows []record, s separator) bool {
	return len(r.cells) == 2 && r.cells[0] == "" && len(rows) > 0 && looksNumeric(rows[0].cell(1)) ||
		len(r.cells) == 1 && len(rows) > 0 && looksNumeric(rows[0].cell(1)) && s.hasRowNames(1, rows)
}

func (r *record) repeatsAName() bool {
	names := slices.Sorted(slices.Values(r.cells[:r.width()]))
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	return len(slices.Compact(names)) < len(names)
}

// isUnits is true for a row such as (mg), [s] under the names.
func (r *record) isUnits() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool {
		bracketed := len(cell) >= 2 && (cell[0] == '(' && cell[len(cell)-1] == ')' || cell[0] == '[' && cell[len(cell)-1] == ']')
		return cell != "" && (!bracketed || isDigit(cell[1]))
	})
}

// commentedHeader returns the names in "# x y", which is how numpy writes a header.
func (s separator) commentedHeader(comments []record, first record) *record {
	if len(comments) == 0 {
		return nil
	}
	header := comments[0]
	if header.cells[0] = strings.TrimLeft(header.cells[0], "# "); header.cells[0] == "" && s.isBlank() {
		header.cells = header.cells[1:]
	}
	if len(header.cells) != len(first.cells) {
		return nil
	}
	return &header
}

// hasRowNames reports whether every row has one cell more than the header, and
// that cell is a name. Otherwise the extra cell may be half of a number with a
// decimal comma, or a last column that has no name, and the file is refused.
func (s separator) hasRowNames(names int, rows []record) bool {
	seen := make(map[string]bool, len(rows))
	marked, counted, full, points := true, true, false, false
	for i, r := range rows {
		name := r.cells[0]
		_, err := strconv.ParseUint(name, 10, 64)
		if len(r.cells) <= names || r.width() > names+1 || seen[name] || !r.quoted && err != nil && looksNumeric(name) {
			return false
		}
		seen[name] = true
		marked = marked && (r.quoted || err != nil)
		counted = counted && name == strconv.Itoa(i+1)
		full = full || r.width() > names
		points = points || slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, ".") })
	}
	return full && (marked || s != ',' || points || counted && names > 1)
}

// judge scores a layout between 0 and 2.
func (l *layout) judge(rows []record) float64 {
	var fitting, numbers, cells float64
	for _, r := range rows {
		switch {
		case l.separator == lineEnd && !looksNumeric(r.cells[0]) && strings.ContainsAny(r.cells[0], ",;\t| "):
		case len(r.cells) >= l.width && r.width() <= l.width:
			fitting++
		case len(r.cells) < l.width && len(r.cells) > 1 && !l.separator.isBlank():
			fitting += 0.5
		}
		for _, cell := range r.cells {
			if looksNumeric(cell) {
				numbers++
			}
			if cell != "" {
				cells++
			}
		}
	}
	score := 0.01 + fitting/float64(max(len(rows), 1)) + numbers/max(cells, 1)/2
	if l.header == nil {
		score *= 0.75
	} else if l.separator == lineEnd && strings.ContainsAny(l.header.cells[0], ",;\t") && !l.header.quoted {
		score *= 0.2 // more likely the header of a table whose rows are faulty
	}
	return score
}
