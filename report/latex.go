package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/bandsim/bandsim/internal/escape"
)

// The 345 pt line of LaTeX's article class, in digits of each size, less a little to spare.
const (
	smallDigits    = 72
	footnoteDigits = 79
	scriptDigits   = 85
)

const (
	maxFloatLines = 42 // a longer table may break across pages
	maxFloats     = 8  // LaTeX can hold back only so many
)

// latexDigits estimates the width of text in Computer Modern, erring on the wide side.
func latexDigits(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune(".,:;'![]|ilj", r):
			width += 0.6
		case strings.ContainsRune(" -()frst", r):
			width += 0.8
		case unicode.IsDigit(r), strings.ContainsRune("acegoz/*", r):
			width++
		case strings.ContainsRune("mMW%", r):
			width += 2
		case r < 0x80 && unicode.IsLower(r) && r != 'w':
			width += 1.12
		case r >= 0x80:
			width += 1.6 + 10*float64(strings.Count(escape.LaTeX(string(r)), "U+"))
		default:
			width += 1.6
		}
	}
	return width
}

// latex writes a fragment for \input. Titles are in the captions, not headings.
func (d document) latex(b *strings.Builder) {
	b.WriteString("% Needs \\usepackage{booktabs} and \\usepackage{longtable}.\n")
	type sized struct {
		size  string
		parts []part
	}
	arranged := map[*table]sized{}
	floats, long := 0, false
	for _, e := range d {
		if t, ok := e.(*table); ok {
			var s sized
			s.size, s.parts = t.latexSize()
			arranged[t] = s
			floats += len(s.parts)
			long = long || slices.ContainsFunc(s.parts, func(p part) bool { return p.height() > maxFloatLines })
		}
	}
	for _, e := range d {
		switch e := e.(type) {
		case heading:
			fmt.Fprintf(b, "\n%% %s\n", escape.LaTeX(string(e)))
		case paragraph:
			fmt.Fprintf(b, "\n{\\small\\raggedright %s\\par}\n", latexProse(string(e)))
		case list:
			latexList(b, e)
		case *table:
			// Floats and long tables are not mixed, or they would come out of order.
			for _, p := range arranged[e].parts {
				p.latex(b, arranged[e].size, long || floats > maxFloats)
			}
		}
	}
}

// latexSize returns the largest type in which a table is in one piece, or else a middling one.
func (t *table) latexSize() (command string, parts []part) {
	if parts = t.arrange(medium{smallDigits, latexDigits}); len(parts) == 1 {
		return `\small`, parts
	}
	if parts = t.arrange(medium{footnoteDigits, latexDigits}); len(parts) > 1 {
		if whole := t.arrange(medium{scriptDigits, latexDigits}); len(whole) == 1 {
			return `\scriptsize`, whole
		}
	}
	return `\footnotesize`, parts
}

// latexProse lets a line break inside a word that is too long for one.
func latexProse(text string) string {
	words := strings.Fields(escape.Terminal(text))
	for i, word := range words {
		pieces := escape.Wrap(word, 30, latexDigits)
		for j := range pieces {
			pieces[j] = escape.LaTeX(pieces[j])
		}
		if words[i] = strings.Join(pieces, `\allowbreak{}`); word == "-" || word[0] == '-' && isNumber(strings.TrimRight(word, ".,)")) {
			words[i] = "$-$" + words[i][1:]
		}
	}
	return strings.Join(words, " ")
}

func latexList(b *strings.Builder, l list) {
	fmt.Fprintf(b, "\n{\\small\\raggedright %s\n", latexProse(l.lead))
	if len(l.items) > 0 {
		b.WriteString("\\begin{itemize}\n")
		for _, item := range l.items {
			fmt.Fprintf(b, "\\item[$\\bullet$] %s", latexProse(item.text))
			if item.command != nil {
				fmt.Fprintf(b, " \\texttt{%s}", latexProse(shellLine(item.command)))
			}
			b.WriteByte('\n')
		}
		b.WriteString("\\end{itemize}\n")
	}
	b.WriteString("\\par\\medskip}\n")
}

// height estimates the lines that a part takes, with its caption and note.
func (p part) height() int {
	lines := 2*len(p.levels) + (len(p.caption)+len(p.note))/smallDigits
	for _, b := range p.blocks {
		lines += len(p.wrap(b.title, p.width))
		for _, l := range b.lines {
			tallest := 1
			for i, label := range l.stub {
				tallest = max(tallest, len(p.wrap(label, p.stubWidths[i])))
			}
			lines += tallest
		}
	}
	return lines
}

func (p part) latex(b *strings.Builder, size string, long bool) {
	columns := strings.Repeat("l", p.stubColumns())
	for _, left := range p.flushLeft {
		if left {
			columns += "l"
		} else {
			columns += "r"
		}
	}
	caption := latexProse(p.caption)
	if p.from > 0 {
		caption = "Further columns of the table before."
	}
	if caption != "" {
		caption = `\caption{` + caption + "}"
	}
	note := ""
	if p.note != "" && p.to == len(p.columns) {
		note = fmt.Sprintf("{\\footnotesize\\raggedright %s\\par}\n", latexProse(p.note))
	}
	// Spare room goes between the columns, where the marks stand. A digit is about 4 pt.
	spare := 4 * (p.width - p.total()) / float64(2*(p.stubColumns()+len(p.widths)))
	setup := fmt.Sprintf(`%s\setlength{\tabcolsep}{%.1fpt}`, size, 4+min(3, max(0, spare)))
	if !long {
		fmt.Fprintf(b, "\n\\begin{table}[htbp]\n\\centering\n%s\n\\smallskip%s\n\\begin{tabular}{@{}%s@{\\,\\,}}\n%s%s\\bottomrule\n\\end{tabular}\\par\\smallskip\n%s\\end{table}\n",
			caption, setup, columns, p.latexHeader(), p.latexBody(), note)
		return
	}
	if caption != "" {
		caption += "\\\\\n"
	}
	fmt.Fprintf(b, "\n{%s\\setlength{\\LTcapwidth}{\\linewidth}\\setlength{\\LTpost}{\\smallskipamount}\n\\begin{longtable}{@{}%s@{\\,\\,}}\n"+
		"%s%s\\endfirsthead\n%[4]s\\endhead\n\\bottomrule\n\\endfoot\n%s\\end{longtable}\n%s\\bigskip}\n",
		setup, columns, caption, p.latexHeader(), p.latexBody(), note)
}

// stubColumns counts a column for the names of the header's levels, if the table has no stub.
func (p part) stubColumns() int {
	if p.stubRoom() == 0 {
		return len(p.stubs)
	}
	return max(1, len(p.stubs))
}

// latexLines sets text within width, as a small table of its own if it has to be wrapped.
func (p part) latexLines(text string, width float64, position, align string) string {
	lines := p.wrap(text, width)
	for i, line := range lines {
		if lines[i] = escape.LaTeX(line); isNumber(line) && line[0] == '-' {
			lines[i] = "$-$" + line[1:]
		}
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return fmt.Sprintf(`\begin{tabular}[%s]{@{}%s@{}}%s\end{tabular}`, position, align, strings.Join(lines, `\\`))
}

func (p part) latexStub(labels []string) []string {
	cells := make([]string, p.stubColumns())
	for i, label := range labels {
		if cells[i] = p.latexLines(label, p.stubWidths[i], "t", "l"); strings.HasPrefix(cells[i], "(") {
			cells[i] = "{}" + cells[i] // or a rule above would take it as its trim
		}
	}
	return cells
}

func (p part) latexHeader() string {
	var b strings.Builder
	b.WriteString("\\toprule\n")
	stubs := p.stubColumns()
	names := p.latexStub(p.stubs)
	for level, name := range p.levels {
		last := level == len(p.levels)-1
		cells, rules := names, ""
		if name != "" {
			cells = []string{fmt.Sprintf(`\multicolumn{%d}{@{}r}{\textit{%s}}`, stubs, escape.LaTeX(name))}
		}
		for _, h := range p.headers(level) {
			if last {
				cells = append(cells, p.latexLines(h.label, p.room(h), "b", "r"))
				continue
			}
			format := "c"
			if h.to == len(p.widths) {
				format = "c@{}"
			}
			cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, h.to-h.from, format, p.latexLines(h.label, p.room(h), "b", "c")))
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, stubs+h.from+1, stubs+h.to)
		}
		b.WriteString(strings.Join(cells, " & ") + " \\\\" + rules + "\n")
		if last && name != "" && strings.Join(p.stubs, "") != "" {
			b.WriteString(strings.Join(names, " & ") + " \\\\\n")
		}
	}
	b.WriteString("\\midrule\n")
	return b.String()
}

func (p part) latexBody() string {
	var b strings.Builder
	for i, block := range p.blocks {
		if i > 0 {
			b.WriteString("\\addlinespace[1em]\n")
		}
		if block.title != "" {
			fmt.Fprintf(&b, "\\multicolumn{%d}{@{}l}{\\itshape %s} \\\\*\n", p.stubColumns()+p.to-p.from, p.latexLines(block.title, 0.85*p.width, "t", "l"))
		}
		for j, l := range block.lines {
			cells := p.latexStub(p.shownStub(block, j))
			for k, c := range l.cells[p.from:p.to] {
				text := p.latexLines(c.text, p.widths[k], "t", "l")
				if c.mark != "" {
					text += `\rlap{$^{` + c.mark + `}$}`
				}
				if padding := c.padding(p.decimalsOf[k]); padding > 0 {
					text += `\phantom{` + strings.Repeat("0", padding) + "}"
				}
				cells = append(cells, text)
			}
			end := ""
			switch more := j+1 < len(block.lines); {
			case more && block.lines[j+1].continued:
				end = "*"
			case more && l.continued:
				end = `\addlinespace[2pt]`
			case more && (j == 0 || j == len(block.lines)-2):
				end = "*" // no page ends or begins with one line of a block
			}
			b.WriteString(strings.Join(cells, " & ") + ` \\` + end + "\n")
		}
	}
	return b.String()
}
