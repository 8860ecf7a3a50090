package datafile

import "strings"

// A separator is what stands between the cells of a line.
type separator byte

const (
	blanks     separator = ' '  // any run of spaces and tabs
	wideBlanks separator = 0    // two or more spaces, as in a table aligned by hand
	lineEnd    separator = '\n' // there is one column
)

// separators are in the order in which they win a tie.
var separators = []separator{'\t', ';', ',', '|', blanks, wideBlanks, lineEnd}

func (s separator) isBlank() bool { return s == blanks || s == wideBlanks }

// A record is one row of the file. It is one line unless a quoted cell holds a line end.
type record struct {
	cells      []string // trimmed, and without their quotes
	start, end int      // its bytes, the line end included
	quoted     bool     // whether the first cell was in quotes
	unclosed   bool     // whether a cell opens a quote that nothing closes
}

// split reads the record at text[start:] into r. It is written here because
// encoding/csv has no runs of blanks, does not say what was quoted, and copies every line.
func (s separator) split(text string, start int, r *record) {
	*r = record{cells: r.cells[:0], start: start}
	at := start
	for {
		at = s.skipBlanks(text, at)
		cell, end, quoted := "", 0, false
		if at < len(text) && text[at] == '"' {
			cell, end, quoted = s.quotedCell(text, at)
			r.unclosed = r.unclosed || end < 0
			r.quoted = r.quoted || quoted && len(r.cells) == 0
		}
		if !quoted {
			end = s.cellEnd(text, at)
			cell = text[at:end]
		}
		if len(r.cells) <= MaxColumns {
			r.cells = append(r.cells, trim(cell))
		}
		if s.isBlank() {
			end = s.skipBlanks(text, end)
		}
		if end == len(text) || text[end] == '\n' {
			r.end = min(end+1, len(text))
			return
		}
		if at = end; !s.isBlank() {
			at++
		}
	}
}

func (s separator) skipBlanks(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t' && s != '\t') {
		at++
	}
	return at
}

func (s separator) cellEnd(text string, at int) int {
	for ; at < len(text); at++ {
		switch c := text[at]; {
		case c == '\n', c == byte(s):
			return at
		case c == '\t' && s.isBlank(), c == ' ' && s == wideBlanks && strings.HasPrefix(text[at:], "  "):
			return at
		}
	}
	return at
}

var escapedQuotes = strings.NewReplacer(`""`, `"`, `\"`, `"`)

// quotedCell reads the cell whose opening quote is at text[open]. If the quote
// turns out not to wrap the cell, ok is false; if it is never closed, end is also negative.
func (s separator) quotedCell(text string, open int) (cell string, end int, ok bool) {
	for at := open + 1; ; {
		offset := strings.IndexByte(text[at:], '"')
		if offset < 0 {
			return "", -1, false
		}
		quote := at + offset
		end = s.skipBlanks(text, quote+1)
		switch {
		case end == len(text) || text[end] == '\n' || text[end] == byte(s) || s.isBlank() && end > quote+1 && text[quote-1] != '\\':
			if cell = text[open+1 : quote]; at > open+1 {
				cell = escapedQuotes.Replace(cell)
			}
			return cell, end, true
		case text[quote-1] == '\\': // R's write.table
			at = quote + 1
		case text[quote+1] == '"':
			at = quote + 2
		default:
			return "", 0, false
		}
	}
}

// trim removes spaces, visible or not, and the single quotes or ="..." that
// some programs put around a cell.
func trim(cell string) string {
	if cell == "" || isDigit(cell[len(cell)-1]) && (isDigit(cell[0]) || cell[0] == '-') {
		return cell
	}
	cell = strings.TrimSpace(strings.Trim(strings.TrimSpace(cell), "\u200b\u200e\u200f\u2060"))
	for _, wrap := range [][2]string{{"'", "'"}, {`="`, `"`}, {"“", "”"}} {
		if inner, ok := strings.CutPrefix(cell, wrap[0]); ok && strings.HasSuffix(inner, wrap[1]) {
			return strings.TrimSuffix(inner, wrap[1])
		}
	}
	return cell
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// width is the number of cells up to the last that is not empty.
func (r *record) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

func (r *record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// isEmpty is true for a row with no content, a rule drawn across a table, and Markdown's fence.
func (r *record) isEmpty() bool {
	if strings.HasPrefix(r.cells[0], "```") && r.width() == 1 {
		return true
	}
	rule := false
	for _, cell := range r.cells {
		if cell != "" && (isDigit(cell[0]) || strings.Trim(cell, "-=+:| ") != "") {
			return false
		}
		rule = rule || len(cell) >= 3
	}
	return rule || r.width() == 0
}

// isComment is true for "# text". A first cell such as #N/A or #12 is data.
func (r *record) isComment(s separator) bool {
	first := r.cells[0]
	if r.quoted || !strings.HasPrefix(first, "#") {
		return false
	}
	if first == "#" {
		return s.isBlank() || r.width() == 1
	}
	return first[1] == ' ' || r.width() == 1 && first != strings.ToUpper(first) || s.isBlank() && first != strings.ToUpper(first)
}

// lineAt returns the number of the line that holds text[at].
func lineAt(text string, at int) int { return 1 + strings.Count(text[:at], "\n") }
