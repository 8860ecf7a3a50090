package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/bandsim/bandsim/internal/escape"
)

const (
	defaultWidth = 100
	leastWidth   = 30
	proseWidth   = 110 // longer lines of prose are hard to read
)

// A terminal sets a document as text.
type terminal struct {
	*strings.Builder
	medium
	color bool
}

func terminalColumns(text string) float64 {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return float64(uniseg.StringWidth(text))
		}
	}
	return float64(len(text))
}

func (d document) text(b *strings.Builder, options Options) {
	width := max(leastWidth, cmp.Or(options.Width, defaultWidth))
	t := terminal{b, medium{float64(width), terminalColumns}, options.Color}
	for i, e := range d {
		if _, isParagraph := e.(paragraph); i > 0 {
			if _, afterHeading := d[i-1].(heading); !afterHeading || !isParagraph {
				t.line("")
			}
		}
		switch e := e.(type) {
		case heading:
			t.prose(string(e), "", toneStrong)
			t.line(strings.Repeat("=", int(min(t.size(string(e)), t.width, proseWidth))))
		case paragraph:
			t.prose(string(e), "", "")
		case list:
			t.list(e)
		case *table:
			t.table(e)
		}
	}
}

func (t terminal) line(text string) {
	t.WriteString(strings.TrimRight(text, " "))
	t.WriteByte('\n')
}

func (t terminal) paint(text string, tone tone) string {
	var code string
	switch tone {
	case toneBad:
		code = "31"
	case toneCaution:
		code = "33"
	case toneHigh:
		code = "36"
	case toneQuiet:
		code = "2"
	case toneStrong:
		code = "1"
	}
	if !t.color || code == "" || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// prose wraps text, which hangs from the given bullet.
func (t terminal) prose(text, bullet string, tone tone) {
	if text == "" {
		return
	}
	for _, line := range t.wrap(text, min(t.width, proseWidth)-float64(len(bullet))) {
		t.line(bullet + t.paint(line, tone))
		bullet = spaces(float64(len(bullet)))
	}
}

func (t terminal) list(l list) {
	t.prose(l.lead, "", "")
	for _, item := range l.items {
		t.prose(item.text, "  * ", item.tone)
		if item.command == nil {
			continue
		}
		// A command is broken only as a shell allows, so that it can be pasted.
		line := "      " + item.command[0]
		for _, word := range item.command[1:] {
			if t.size(line+word)+3 > t.width {
				t.line(escape.Terminal(line) + ` \`)
				line = "       "
			}
			line += " " + word
		}
		t.line(escape.Terminal(line))
	}
}

func spaces(count float64) string { return strings.Repeat(" ", max(0, int(math.Round(count)))) }

func (t terminal) table(table *table) {
	t.prose(table.caption, "", toneStrong)
	room := t.medium
	room.width-- // for a mark after the last column
	parts := table.arrange(room)
	for _, p := range parts {
		p.loosen()
	}
	first := true
	for _, b := range table.blocks {
		for _, p := range parts {
			if !first || table.caption != "" {
				t.line("")
			}
			first = false
			t.prose(b.title, "", toneStrong)
			t.header(p)
			t.body(p, b)
		}
	}
	if table.note != "" {
		t.line("")
		t.prose(table.note, "", "")
	}
}

// A box is text in a column of a table.
type box struct {
	text  string   // printable
	lines []string // the text, if it had to be wrapped
	tone  tone
	room  float64 // for the text
	// before is the fraction of the spare room on a line that goes before the text.
	before float64
	// The mark follows the first line, in the width beyond room or the gap after that.
	mark             string
	markWidth, width float64
}

func (t terminal) box(text string, width, before float64, tone tone) box {
	b := box{text: escape.Terminal(text), tone: tone, room: width, before: before, width: width}
	if t.measure(b.text) > width {
		b.lines = t.wrap(text, width)
	}
	return b
}

// beside writes boxes side by side, level at the top or at the bottom.
func (t terminal) beside(boxes []box, bottom bool) {
	height := 1
	for i := range boxes {
		height = max(height, len(boxes[i].lines))
	}
	for i := range height {
		left, written := 0.0, 0.0
		for j := range boxes {
			b, at := &boxes[j], i
			if bottom {
				at -= height - max(1, len(b.lines))
			}
			if text := b.line(at); text != "" {
				size := t.measure(text)
				start := max(written, left+math.Floor((b.room-size)*b.before+1e-6))
				t.WriteString(spaces(start - written))
				t.WriteString(t.paint(text, b.tone))
				if written = start + size; at == 0 {
					t.WriteString(b.mark)
					written += b.markWidth
				}
			}
			left += math.Round(b.width) + columnGap
		}
		t.WriteByte('\n')
	}
}

func (b *box) line(i int) string {
	switch {
	case b.lines == nil && i == 0:
		return b.text
	case i >= 0 && i < len(b.lines):
		return b.lines[i]
	}
	return ""
}

// stubBoxes fills the room of the stubs, if there is any.
func (t terminal) stubBoxes(boxes []box, p part, labels []string) []box {
	spare := p.stubRoom() + columnGap
	for i, label := range labels {
		boxes = append(boxes, t.box(label, p.stubWidths[i], 0, ""))
		spare -= p.stubWidths[i] + columnGap
	}
	if p.stubRoom() == 0 {
		return boxes[:0]
	}
	return append(boxes, box{width: spare - columnGap})
}

func (t terminal) header(p part) {
	// The names of the stubs share the last line, unless the name of its level is there.
	shared := p.levels[len(p.levels)-1] == ""
	for level, name := range p.levels {
		last := level == len(p.levels)-1
		boxes := []box{t.box(name, p.stubRoom(), 1, toneQuiet)}
		if last && shared {
			boxes = t.stubBoxes(nil, p, p.stubs)
		}
		rules := []box{{width: p.stubRoom()}}
		for _, h := range p.headers(level) {
			before := 0.5
			if last {
				before = alignment(p, h.from)
			}
			boxes = append(boxes, t.box(h.label, p.room(h), before, ""))
			rules = append(rules, t.box(strings.Repeat("-", int(p.room(h))), p.room(h), 0, toneQuiet))
		}
		t.beside(boxes, true)
		if !last {
			t.beside(rules, false)
		}
	}
	rule := strings.Repeat("-", int(p.total()))
	if p.stubRoom() == 0 {
		rule = rule[min(columnGap, len(rule)):]
	}
	if !shared && slices.ContainsFunc(p.stubs, func(name string) bool { return name != "" }) {
		t.beside(t.stubBoxes(nil, p, p.stubs), true)
	}
	t.line(t.paint(rule, toneQuiet))
}

func alignment(p part, column int) float64 {
	if p.flushLeft[column] {
		return 0
	}
	return 1
}

func (t terminal) body(p part, b block) {
	var boxes []box
	for i, l := range b.lines {
		boxes = t.stubBoxes(boxes[:0], p, p.shownStub(b, i))
		for j, c := range l.cells[p.from:p.to] {
			padding := float64(c.padding(p.decimalsOf[j]))
			number := t.box(c.text, p.widths[j]-padding, alignment(p, j), c.tone)
			number.mark, number.markWidth = t.paint(c.mark, c.tone), float64(len(c.mark))
			number.width += padding
			boxes = append(boxes, number)
		}
		t.beside(boxes, false)
	}
}
