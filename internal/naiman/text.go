package naiman

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

const constantsLegend = `c is Naiman's bound, c_WB the exact constant (Wynn and Bloomfield), c_S
Scheffe's and c_0 the t quantile. Nothing here is simulated.
`

const ratiosLegend = `The print is read with three corrections, inferred from its numbers: its blocks
for alpha = 0.01 and 0.10 are swapped; its last column, headed c_0/c_WB, is
c_0/c; and c_WB and c_S are rounded to two decimals before dividing. An unmarked
entry then agrees to every printed digit.
`

// WriteText writes the constants, the ratios beside the printed ones, and the summary.
func (t *Table) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n%s\n\n", Title, Source)
	t.writeConstants(&b)
	b.WriteString("\n" + constantsLegend + "\n")
	notes := t.writeRatios(&b)
	b.WriteString("\n" + ratiosLegend)
	for i, note := range notes {
		fmt.Fprintf(&b, "%c  %s\n", 'a'+i, strings.Replace(note, "; ", ";\n   ", 1))
	}
	if t.Count(Differs) > 0 {
		b.WriteString("!  differs\n")
	}
	b.WriteString("\n" + t.Summary() + "\n")
	_, err := io.WriteString(w, b.String())
	return err
}

// Summary counts the verdicts in one line.
func (t *Table) Summary() string {
	return fmt.Sprintf("%d agree, 0 close, %d noted, %d differ; the largest difference is %.3f.",
		t.Count(Agrees), t.Count(Noted), t.Count(Differs), t.LargestDifference())
}

const labelFormat = "%5s  %5s  %3s"

func (r *Row) label() string {
	df := "inf"
	if !math.IsInf(r.DF, 1) {
		df = strconv.FormatFloat(r.DF, 'g', -1, 64)
	}
	return fmt.Sprintf(labelFormat, fmt.Sprintf("%.2f", r.Alpha), fmt.Sprintf("%.1f", r.Delta), df)
}

func (t *Table) writeConstants(b *strings.Builder) {
	fmt.Fprintf(b, labelFormat+"  %8s  %8s  %8s  %8s  %8s\n", "alpha", "delta", "df", "length", "c", "c_WB", "c_S", "c_0")
	for _, r := range t.Rows {
		fmt.Fprintf(b, "%s  %8.6f  %8.6f  %8.6f  %8.6f  %8.6f\n", r.label(), r.Length, r.Naiman, r.Exact, r.Scheffe, r.Pointwise)
	}
}

// writeRatios returns the notes in the order of their letters.
func (t *Table) writeRatios(b *strings.Builder) (notes []string) {
	const pair = "  %7s  %5s %s"
	writeLine := func(line string) { b.WriteString(strings.TrimRight(line, " ") + "\n") }
	line := fmt.Sprintf(labelFormat, "alpha", "delta", "df")
	for _, name := range []string{"c/c_WB", "c/c_S", "c_0/c"} {
		line += fmt.Sprintf(pair, name, "paper", " ")
	}
	writeLine(line)
	for _, r := range t.Rows {
		line = r.label()
		for _, ratio := range r.Ratios {
			mark := " "
			switch ratio.Verdict {
			case Noted:
				if !slices.Contains(notes, ratio.Note) {
					notes = append(notes, ratio.Note)
				}
				mark = string(rune('a' + slices.Index(notes, ratio.Note)))
			case Differs:
				mark = "!"
			}
			line += fmt.Sprintf(pair, strconv.FormatFloat(ratio.Computed, 'f', ratio.Decimals, 64), strconv.FormatFloat(ratio.Printed, 'f', ratio.Decimals, 64), mark)
		}
		writeLine(line)
	}
	return notes
}
