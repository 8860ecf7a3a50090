package report

import (
	"io"
	"slices"
	"strconv"
	"strings"
)

// A Sheet is a plain table that is not made from a record, such as a table of
// constants. Its strings are escaped when it is written.
type Sheet struct {
	Title, Subtitle string
	Header          []string
	Rows            [][]string
	// Notes are paragraphs that follow the table.
	Notes []string
}

// Write sets the sheet as text, Markdown or LaTeX. Its first column, and any
// columns of words next to it, are repeated if it has to be cut to fit.
func (s Sheet) Write(w io.Writer, format Format, options Options) error {
	var d document
	t := s.table()
	switch {
	case format == LaTeX:
		t.caption = strings.TrimSpace(sentence(s.Title) + " " + s.Subtitle)
	case s.Title != "":
		d = append(d, heading(s.Title))
		fallthrough
	default:
		if s.Subtitle != "" {
			d = append(d, paragraph(s.Subtitle))
		}
	}
	if len(s.Header) > 0 {
		d = append(d, t)
	}
	for _, note := range s.Notes {
		d = append(d, paragraph(note))
	}
	return d.write(w, format, options)
}

func (s Sheet) table() *table {
	numeric := func(column int) bool {
		return slices.ContainsFunc(s.Rows, func(row []string) bool { return column < len(row) && isNumber(row[column]) })
	}
	stubs := min(1, len(s.Header))
	for stubs < len(s.Header)-1 && !numeric(stubs) {
		stubs++
	}
	t := &table{stubs: s.Header[:stubs], levels: []string{""}, blocks: []block{{}}, sheet: true}
	for _, name := range s.Header[stubs:] {
		t.columns = append(t.columns, []string{name})
	}
	for _, row := range s.Rows {
		full := make([]string, len(s.Header))
		copy(full, row)
		l := line{stub: full[:stubs]}
		for _, text := range full[stubs:] {
			l.cells = append(l.cells, cell{text: text})
		}
		t.blocks[0].lines = append(t.blocks[0].lines, l)
	}
	return t
}

// isNumber reports whether text is a number in digits, with or without commas between its thousands.
func isNumber(text string) bool {
	digits, point := 0, false
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			digits++
		case c == '.' && !point:
			point = true
		case c == 'e' && digits > 0:
			_, err := strconv.Atoi(text[i+1:])
			return err == nil
		case (c == '-' || c == '+') && i == 0, c == ',' && digits > 0 && !point:
		default:
			return false
		}
	}
	return digits > 0
}
