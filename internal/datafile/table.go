// Package datafile reads tables as people and their programs save them. It
// works out the encoding, the separator, the header and the decimal mark. What
// could be read in two ways is refused with its line and value, and a column
// that nobody asks for is never judged.
//
//  1. decode.go turns bytes into UTF-8 lines.
//  2. layout.go finds the separator and the header from the first lines.
//  3. table.go notes where each row starts; split.go cuts a row into cells.
//  4. column.go reads the columns that are asked for; number.go reads a cell.
package datafile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/bandsim/bandsim/internal/suggest"
)

// The limits of a table, beside [MaxSize].
const (
	MaxRows    = 10_000_000
	MaxColumns = 20_000
)

// Table is a parsed file. Rows and columns count from 0. Its errors and
// warnings start with the file's name. It is safe for concurrent use.
type Table struct {
	name, text string
	layout     layout
	names      []string
	rows       []row
	warnings   []string
}

// A row is cut into cells only when they are wanted, so a table takes little more memory than its file.
type row struct{ start, line int32 }

// Parse reads a file's bytes as a table with at least one row. The name is for messages.
func Parse(name string, raw []byte) (*Table, error) {
	text, err := Decode(raw)
	if err != nil {
		return nil, named(name, err)
	}
	if strings.TrimSpace(text) == "" {
		return nil, named(name, errors.New("the file is empty"))
	}
	t := &Table{name: name, text: text}
	if t.layout, err = findLayout(text); err != nil {
		return nil, named(name, err)
	}
	if t.layout.width > MaxColumns {
		return nil, fmt.Errorf("%s: the file has more than the limit of %d columns", name, MaxColumns)
	}
	t.nameColumns()
	if err := t.findRows(); err != nil {
		return nil, err
	}
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: the file has a header but no rows", name)
	}
	return t, nil
}

func (t *Table) nameColumns() {
	if t.layout.header == nil {
		for j := range t.layout.width {
			t.names = append(t.names, "V"+strconv.Itoa(j+1))
		}
		t.warnings = append(t.warnings, t.at(lineAt(t.text, t.layout.body), "there is no header, so this line is data and the columns are called V1, V2 and so on"))
		return
	}
	if t.layout.rowNames {
		t.names = []string{""}
		// R quotes its row names unless told not to. Bare numbers could be data.
		if first := t.record(row{start: int32(t.layout.body)}); !first.quoted && looksNumeric(first.cells[0]) {
			t.warnings = append(t.warnings, t.at(lineAt(t.text, t.layout.body),
				"the rows have one cell more than the header, so their first is taken as a row name, as R does; if it is data, name every column"))
		}
	}
	for _, name := range t.layout.header.cells {
		t.names = append(t.names, strings.Join(strings.Fields(norm.NFC.String(name)), " "))
	}
}

func (t *Table) findRows() error {
	var r record
	var notes []row // lines of text alone: a footnote if no row follows
	line := lineAt(t.text, t.layout.body)
	for at := t.layout.body; at < len(t.text); at = r.end {
		t.layout.separator.split(t.text, at, &r)
		here := row{int32(at), int32(line)}
		line += strings.Count(t.text[at:r.end], "\n")
		switch {
		case r.isEmpty() || r.isComment(t.layout.separator):
			continue
		case len(t.rows)+len(notes) >= MaxRows:
			return fmt.Errorf("%s: the file has more than the limit of %d rows", t.name, MaxRows)
		case len(t.rows) > 0 && t.isNote(&r):
			notes = append(notes, here)
			continue
		}
		for _, note := range notes {
			if err := t.addRow(note, t.record(note)); err != nil {
				return err
			}
		}
		notes = notes[:0]
		if err := t.addRow(here, &r); err != nil {
			return err
		}
	}
	if len(notes) > 0 {
		t.warnings = append(t.warnings, t.at(int(notes[0].line), "the text below the table is left out: "+suggest.Cut(t.lineText(int(notes[0].start)))))
	}
	return nil
}

// isNote is true for words that do not have the shape of a row.
func (t *Table) isNote(r *record) bool {
	first := r.cells[0]
	if t.layout.width == 1 || first == "" || isDigit(first[0]) || r.width() > 1 && (!t.layout.separator.isBlank() || len(r.cells) == t.layout.width) {
		return false
	}
	if r.width() > 1 && len(r.cells) < t.layout.width && looksNumeric(r.cells[1]) {
		return false
	}
	return !looksNumeric(first) && !isMissing(first) && strings.ContainsFunc(strings.Join(r.cells, ""), unicode.IsLetter)
}

func (t *Table) addRow(where row, r *record) error {
	s, width := t.layout.separator, t.layout.width
	var fault string
	switch {
	case r.unclosed || t.swallowsRows(r):
		fault = "a quotation mark is not closed"
	case r.width() > width && s == ',':
		fault = fmt.Sprintf("the row has %d cells where %d are expected; a cell with a comma in it, even a decimal comma, needs quotes", r.width(), width)
	case r.width() > width:
		fault = fmt.Sprintf("the row has %d cells where %d are expected", r.width(), width)
	case len(r.cells) < width && s.isBlank():
		fault = fmt.Sprintf("the row has %d cells where %d are expected; between spaces, write NA for a missing value and put a name with a space in quotes", len(r.cells), width)
	default:
		t.rows = append(t.rows, where)
		return nil
	}
	return errors.New(t.at(int(where.line), fault+": "+suggest.Cut(t.lineText(r.start))))
}

// swallowsRows is true where two stray quotes, such as ditto marks, have made one cell of whole rows.
func (t *Table) swallowsRows(r *record) bool {
	first, rest, spans := strings.Cut(strings.TrimSuffix(t.text[r.start:r.end], "\n"), "\n")
	if !spans {
		return false
	}
	second, _, _ := strings.Cut(rest, "\n")
	var part record
	for _, line := range []string{first, second} {
		t.layout.separator.split(line, 0, &part)
		if len(part.cells) != t.layout.width || !slices.ContainsFunc(part.cells, looksNumeric) {
			return false
		}
	}
	return true
}

func (t *Table) record(where row) *record {
	var r record
	t.layout.separator.split(t.text, int(where.start), &r)
	return &r
}

func (t *Table) lineText(start int) string {
	line, _, _ := strings.Cut(t.text[start:], "\n")
	return line
}

func (t *Table) at(line int, message string) string {
	return fmt.Sprintf("%s:%d: %s", t.name, line, message)
}

// Name returns the name given to [Parse].
func (t *Table) Name() string { return t.name }

// Names returns the columns' names, with their spaces tidied. A column without
// a name, such as R's row names, has "". The caller must not change them.
func (t *Table) Names() []string { return t.names }

// Listing returns the first names, quoted, for a message.
func (t *Table) Listing() string {
	const shown = 30
	var names []string
	for _, name := range t.names {
		if name != "" {
			names = append(names, suggest.Cut(name))
		}
	}
	if len(names) > shown {
		names = append(names[:shown], fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(names, ", ")
}

// Rows returns the number of rows. Empty rows and comments are not among them.
func (t *Table) Rows() int { return len(t.rows) }

// Line returns the line of the file on which a row starts, counting from 1.
func (t *Table) Line(row int) int { return int(t.rows[row].line) }

// Text returns a cell, trimmed and without its quotes.
func (t *Table) Text(row, column int) string { return t.record(t.rows[row]).cell(column) }

// Warnings returns what the user should know of how the file was read.
func (t *Table) Warnings() []string { return t.warnings }

// Column finds a column by its name. An exact match comes first; then letter
// case is ignored; then also whether words are joined by a space, _, - or a point.
func (t *Table) Column(name string) (int, error) {
	name = strings.Join(strings.Fields(norm.NFC.String(name)), " ")
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold, sameWords} {
		var found []int
		for j, have := range t.names {
			if have != "" && same(have, name) {
				found = append(found, j)
			}
		}
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("%s: %s could be column %d or column %d; give them different names", t.name, suggest.Cut(name), found[0]+1, found[1]+1)
		}
	}
	return 0, &NoColumnError{t, name}
}

func sameWords(a, b string) bool {
	words := func(s string) []string {
		return strings.FieldsFunc(s, func(r rune) bool { return r == ' ' || r == '_' || r == '.' || r == '-' })
	}
	// A sign is not a joint: -x is not x, and a - b is a difference.
	signed := func(s string) bool { return strings.HasPrefix(s, "-") || strings.Contains(s, " -") }
	return !signed(a) && !signed(b) && slices.EqualFunc(words(a), words(b), strings.EqualFold)
}

// NoColumnError reports a name that no column has. It lists those that exist.
type NoColumnError struct {
	table *Table
	name  string
}

func (e *NoColumnError) Error() string {
	t := e.table
	message := fmt.Sprintf("%s has no column %s; its columns are %s", t.name, suggest.Cut(e.name), t.Listing())
	for _, r := range t.layout.above {
		if slices.ContainsFunc(r.cells, func(cell string) bool { return strings.EqualFold(cell, e.name) }) {
			return fmt.Sprintf("%s; line %d has that name, but was taken for a title: a header must name every column, just above the numbers",
				message, lineAt(t.text, r.start))
		}
	}
	return message + suggest.Hint(e.name, t.names)
}
