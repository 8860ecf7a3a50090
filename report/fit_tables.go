package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/escape"
)

// fitReadingDigits is how many digits people are shown.
const fitReadingDigits = 6

// A fitLine is one thing that is said about a fit.
type fitLine struct{ label, text string }

// writeTables writes, for each group, what was done, the coefficients and the band.
// Text says it above the tables; Markdown and LaTeX, in notes under the last.
func (f *Fit) writeTables(w io.Writer, format Format, options Options) error {
	var b strings.Builder
	if format == Text {
		fitWriteLines(&b, f.Title(), f.about(), options)
	}
	for _, g := range f.Groups {
		sheets, heading := f.sheets(&g), ""
		if f.GroupBy != "" {
			heading = f.GroupBy + " = " + g.Label
		}
		if format == Text {
			if heading != "" {
				b.WriteString("\n")
			}
			fitWriteLines(&b, heading, f.aboutGroup(&g), options)
		} else {
			last := &sheets[len(sheets)-1]
			sheets[0].Title = strings.TrimSuffix("Coefficients: "+heading, ": ")
			last.Title, last.Subtitle = f.Title(), heading
			for _, line := range slices.Concat(f.about(), f.aboutGroup(&g)) {
				last.Notes = append(last.Notes, line.label+": "+strings.TrimSuffix(line.text, ".")+".")
			}
		}
		for _, sheet := range sheets {
			if b.Len() > 0 {
				b.WriteString("\n")
			}
			if err := sheet.Write(&b, format, options); err != nil {
				return err
			}
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func fitWriteLines(b *strings.Builder, heading string, lines []fitLine, options Options) {
	const indent = 10
	wrap := func(text string, width int) []string {
		return escape.Wrap(escape.Terminal(text), float64(max(width, 20)), func(s string) float64 { return float64(uniseg.StringWidth(s)) })
	}
	width := cmp.Or(options.Width, 100)
	if heading != "" {
		b.WriteString(strings.Join(wrap(heading, width), "\n") + "\n\n")
	}
	for _, line := range lines {
		fmt.Fprintf(b, "%-*s%s\n", indent, line.label, strings.Join(wrap(line.text, width-indent), "\n"+strings.Repeat(" ", indent)))
	}
}

// about says what holds for every group.
func (f *Fit) about() []fitLine {
	rows := 0
	for _, g := range f.Groups {
		rows += g.N
	}
	data := fmt.Sprintf("%s, %d rows", f.File, rows)
	if f.Weights != "" {
		data += ", weights " + f.Weights
	}
	if len(f.Groups) > 1 {
		data += fmt.Sprintf(", in %d independent groups whose levels multiply to %s", len(f.Groups), fitLevel(f.Alpha))
	}
	lines := []fitLine{{"Data", data}}
	var given []string
	for _, name := range f.options() {
		given = append(given, name+" "+f.Spec.Value(name))
	}
	if f.Seed != nil {
		given = append(given, "seed "+strconv.FormatUint(*f.Seed, 10))
	}
	if len(given) > 0 {
		lines = append(lines, fitLine{"Options", strings.Join(given, ", ")})
	}
	return lines
}

func (f *Fit) aboutGroup(g *FitGroup) []fitLine {
	var lines []fitLine
	add := func(label, text string) {
		if text != "" {
			lines = append(lines, fitLine{label, text})
		}
	}
	if f.GroupBy != "" {
		add("Level", fmt.Sprintf("%s, on %d rows", fitLevel(g.Alpha), g.N))
	}
	add("Fitted", g.Band.Fitted)
	add("Assumes", g.Band.Assumes)
	add("Holds", f.scope(g))
	if g.Band.Constant != 0 {
		add("Constant", fitNumber(g.Band.Constant, fitReadingDigits+1))
	}
	var facts []string
	for _, fact := range g.Band.Facts {
		facts = append(facts, fact.Name+" = "+fitNumber(fact.Value, fitReadingDigits+1))
	}
	add("Details", strings.Join(facts, ", "))
	return lines
}

// scope says where the level applies.
func (f *Fit) scope(g *FitGroup) string {
	pointwise := f.Spec.Value("method") == "pointwise"
	switch {
	case f.ofCoefficients() && pointwise:
		return "for each coefficient on its own, not for all at once"
	case f.ofCoefficients():
		return "for all the coefficients at once"
	case pointwise:
		return "at each point on its own, not at all of them at once"
	case g.Region.Kind == bands.DesignPoints:
		return "at all the observed values of " + strings.Join(f.X, ", ") + " at once"
	}
	var parts []string
	for j, piece := range g.Region.Pieces {
		part := fitNumber(piece.From, fitDigits)
		if piece.From < piece.To {
			part = "[" + part + ", " + fitNumber(piece.To, fitDigits) + "]"
		}
		switch {
		case g.Region.Kind == bands.Box:
			part = f.X[j] + " in " + part
		case j == 0 && piece.From < piece.To:
			part = f.X[0] + " in " + part
		case j == 0:
			part = f.X[0] + " = " + part
		}
		parts = append(parts, part)
	}
	return "at once for " + strings.Join(parts, " and ")
}

// sheets returns the table of the coefficients, that of the band, or both.
func (f *Fit) sheets(g *FitGroup) []Sheet {
	var sheets []Sheet
	if len(g.Band.Coefficients) > 0 {
		sheet := Sheet{Header: []string{"term", "estimate", "se"}}
		if f.ofCoefficients() {
			sheet.Header = append(sheet.Header, "lower", "upper")
		}
		for _, c := range g.Band.Coefficients {
			row := []string{c.Term}
			if c.Term == "1" {
				row[0] = "intercept"
			}
			for _, x := range []float64{c.Estimate, c.SE, c.Lower, c.Upper}[:len(sheet.Header)-1] {
				row = append(row, fitNumber(x, fitReadingDigits+1))
			}
			sheet.Rows = append(sheet.Rows, row)
		}
		sheets = append(sheets, sheet)
	}
	if f.ofCoefficients() {
		return sheets
	}
	sheet := Sheet{Header: append(slices.Clone(f.X), "fit", "lower", "upper"), Rows: make([][]string, len(g.Points))}
	for j := range f.X {
		digits := g.digitsForX(j, fitReadingDigits)
		for i, point := range g.Points {
			sheet.Rows[i] = append(sheet.Rows[i], fitNumber(point.X[j], digits))
		}
	}
	number := g.fixedPoint()
	for i, point := range g.Points {
		sheet.Rows[i] = append(sheet.Rows[i], number(point.Fit), number(point.Lower), number(point.Upper))
	}
	return append(sheets, sheet)
}

// fixedPoint returns a format with the same decimals for the whole band: enough
// for four digits of its narrowest side.
func (g *FitGroup) fixedPoint() func(float64) string {
	narrowest, largest := math.Inf(1), 0.0
	for _, point := range g.Points {
		narrowest = min(narrowest, math.Abs(point.Upper-point.Fit), math.Abs(point.Fit-point.Lower))
		largest = max(largest, math.Abs(point.Fit))
	}
	decimals := max(0, 3-math.Floor(math.Log10(narrowest)))
	return func(x float64) string {
		if math.IsInf(x, 0) || decimals > fitDigits || largest > 1e12 {
			return fitNumber(x, fitDigits)
		}
		return strconv.FormatFloat(x, 'f', int(decimals), 64)
	}
}
