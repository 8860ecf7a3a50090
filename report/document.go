package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
)

// A document is a report before it has a format. Its text is not escaped.
type document []element

// An element is a heading, a paragraph, a list or a *table.
type element interface{ isElement() }

type (
	heading   string
	paragraph string
	// A list is a sentence and the items that go with it.
	list struct {
		lead  string
		items []item
	}
)

type item struct {
	text    string
	tone    tone
	command []string // the words of a shell command that goes with the text
}

// A tone is the colour of some text, where there is colour. HTML uses it as a class.
type tone string

const (
	toneBad     tone = "bad"
	toneCaution tone = "caution"
	toneHigh    tone = "high"
	toneQuiet   tone = "quiet"
	toneStrong  tone = "strong"
)

func (heading) isElement()   {}
func (paragraph) isElement() {}
func (list) isElement()      {}
func (*table) isElement()    {}

func (d document) write(w io.Writer, format Format, options Options) error {
	var b strings.Builder
	switch format {
	case Text:
		d.text(&b, options)
	case Markdown:
		d.markdown(&b)
	case LaTeX:
		d.latex(&b)
	default:
		return fmt.Errorf("this report has no format %q", format)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// briefRows is the most rows that a brief report prints.
const briefRows = 200

func (s *study) document(format Format, options Options) document {
	s.greek = format == LaTeX
	d := document{heading(s.title())}
	about := strings.Join(s.about(), " ")
	var tables []*table
	var lists []list
	if options.Brief && len(s.Rows) > briefRows {
		tables = s.rangeTables()
		lists = []list{{items: []item{{text: "To see all " + phrase.Counted(len(s.Rows), "row") + ":", command: s.runCommand(s.argument)}}}}
	} else {
		tables = s.tables()
	}
	if format == LaTeX && len(tables) > 0 {
		// A table floats away from its text, so its caption has to say everything.
		for _, t := range tables {
			t.caption = sentence(s.title()) + " " + t.caption
		}
		tables[0].caption += " " + about
	} else {
		d = append(d, paragraph(about))
	}
	for _, t := range tables {
		d = append(d, t)
	}
	if format != LaTeX && !options.Brief && len(s.measured) > 1 {
		lists = s.findings()
	}
	for _, l := range append(lists, s.checks()...) {
		d = append(d, l)
	}
	return d
}

// sentence ends a user's text with a full stop, unless it has one.
func sentence(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if text == "" || strings.ContainsAny(text[len(text)-1:], ".!?") {
		return text
	}
	return text + "."
}
