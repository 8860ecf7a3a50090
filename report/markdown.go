package report

import (
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
)

func (d document) markdown(b *strings.Builder) {
	var chunks []string
	for _, e := range d {
		switch e := e.(type) {
		case heading:
			chunks = append(chunks, "## "+markdownText(string(e)))
		case paragraph:
			chunks = append(chunks, markdownText(string(e)))
		case list:
			chunks = append(chunks, markdownText(e.lead), markdownItems(e.items))
		case *table:
			chunks = append(chunks, e.markdown()...)
		}
	}
	b.WriteString(strings.Join(filter(chunks, func(chunk string) bool { return chunk != "" }), "\n\n"))
	b.WriteByte('\n')
}

// markdownText also trims, since spaces at either end of a line mean something in Markdown.
func markdownText(text string) string { return escape.Markdown(strings.TrimSpace(text)) }

func markdownItems(items []item) string {
	var lines []string
	for _, item := range items {
		lines = append(lines, "- "+markdownText(item.text))
		if item.command != nil {
			// An indented block has no fence that a label could close.
			lines = append(lines, "", "      "+escape.Terminal(shellLine(item.command)), "")
		}
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

// markdown gives each block its own table. A Markdown header has one line, so the levels are joined.
func (t *table) markdown() []string {
	caption := t.caption
	if names := filter(t.levels, func(name string) bool { return name != "" }); names != nil {
		caption += " Columns: " + strings.Join(names, " / ") + "."
	}
	chunks := []string{markdownText(caption)}
	header := slices.Clone(t.stubs)
	for _, path := range t.columns {
		header = append(header, strings.Join(path, " / "))
	}
	for _, b := range t.blocks {
		if b.title != "" {
			chunks = append(chunks, "**"+markdownText(b.title)+"**")
		}
		grid := [][]string{slices.Clone(header)}
		for i, l := range b.lines {
			texts := t.shownStub(b, i)
			for _, c := range l.cells {
				texts = append(texts, c.text+c.mark)
			}
			grid = append(grid, texts)
		}
		chunks = append(chunks, t.markdownGrid(grid))
	}
	return append(chunks, markdownText(t.note))
}

// markdownGrid pads the cells, so that the source can be read too.
func (t *table) markdownGrid(grid [][]string) string {
	const widestPadding = 30
	widths := make([]float64, len(grid[0]))
	for _, texts := range grid {
		for i := range texts {
			if !isNumber(strings.TrimRight(texts[i], "+-")) {
				texts[i] = markdownText(texts[i])
			}
			widths[i] = min(max(widths[i], 3, terminalColumns(texts[i])), widestPadding)
		}
	}
	rule, right := make([]string, len(widths)), make([]bool, len(widths))
	for i, width := range widths {
		dashes := strings.Repeat("-", int(width)-1)
		rule[i] = ":" + dashes
		if right[i] = i >= len(t.stubs) && !t.wordy(i-len(t.stubs)); right[i] {
			rule[i] = dashes + ":"
		}
	}
	var lines []string
	for _, texts := range slices.Insert(grid, 1, rule) {
		for i, text := range texts {
			if padding := spaces(widths[i] - terminalColumns(text)); right[i] {
				texts[i] = padding + text
			} else {
				texts[i] = text + padding
			}
		}
		lines = append(lines, "| "+strings.Join(texts, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}
