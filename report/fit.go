package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/escape"
)

// Fit is a band that was drawn on real data, ready to be written.
type Fit struct {
	// File names the data. X, Y, Weights and GroupBy name its columns, or
	// formulas in them; the last two may be empty.
	File                string
	X                   []string
	Y, Weights, GroupBy string
	Spec                bands.Spec
	// Alpha is one less the level at which the groups' bands hold together.
	Alpha float64
	// Seed is nil unless the band draws random numbers.
	Seed *uint64
	// Groups has one element if the data are not grouped.
	Groups []FitGroup
	// Warnings are written in JSON only: the caller shows them beside the other formats.
	Warnings []string
}

// FitGroup is the band of one group of rows.
type FitGroup struct {
	Label string
	N     int
	Alpha float64
	// Region is written out: it is not [bands.DesignRange].
	Region bands.Region
	Band   bands.Band
	// Points is empty if the band is for the coefficients.
	Points []FitPoint
}

// FitPoint is a band at one point. The open side of a one-sided band is infinite.
type FitPoint struct {
	X                 []float64
	Fit, Lower, Upper float64
}

// Write writes the fit in any format but HTML.
func (f *Fit) Write(w io.Writer, format Format, options Options) error {
	switch format {
	case CSV:
		return f.writeCSV(w)
	case JSON:
		return f.writeJSON(w)
	case Text, Markdown, LaTeX:
		return f.writeTables(w, format, options)
	}
	return fmt.Errorf("a fit cannot be written as %s", format)
}

// Title says in a line what the band is.
func (f *Fit) Title() string {
	method, what := f.Spec.Value("method"), "band for "+f.Y
	switch {
	case method == "ellipsoid":
		what = "for the coefficients of " + f.Y
	case f.ofCoefficients():
		what = "intervals for the coefficients of " + f.Y
	case f.Spec.Value("target") == "new-observation":
		what = "prediction intervals for " + f.Y
	case method == "pointwise":
		what = "intervals for " + f.Y
	case len(f.Groups) > 1:
		what = "bands for " + f.Y
	}
	if side := f.Spec.Value("side"); side != "both" {
		method = side + " " + method
	}
	title := fmt.Sprintf("%s %s %s against %s", fitLevel(f.Alpha), method, what, strings.Join(f.X, ", "))
	if f.GroupBy != "" {
		title += ", by " + f.GroupBy
	}
	return title
}

// fitLevel gives 1-alpha as a percentage, with alpha to four digits.
func fitLevel(alpha float64) string {
	decimals := min(1-int(math.Floor(math.Log10(alpha))), 14)
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(100*(1-alpha), 'f', decimals, 64), "0"), ".") + "%"
}

func (f *Fit) ofCoefficients() bool { return f.Groups[0].Band.At == nil }

const fitDigits = 10

// fitNumber spells infinity as R and pandas read it.
func fitNumber(x float64, digits int) string {
	switch {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x+0, 'g', digits, 64)
}

// digitsForX adds digits where a predictor varies so little for its size, as
// times in milliseconds do, that its points would print alike.
func (g *FitGroup) digitsForX(predictor, digits int) int {
	low, high := math.Inf(1), math.Inf(-1)
	for _, point := range g.Points {
		low, high = min(low, point.X[predictor]), max(high, point.X[predictor])
	}
	if len(g.Points) == 0 || low == high {
		return max(digits, fitDigits)
	}
	lost := int(math.Log10(max(-low, high) / (high - low)))
	return min(max(digits, lost+5), 17)
}

func (f *Fit) writeCSV(w io.Writer) error {
	header := []string{"x", "fit", "lower", "upper"}
	if f.ofCoefficients() {
		header = []string{"term", "estimate", "se", "lower", "upper"}
	} else if len(f.X) > 1 {
		header = header[1:]
		for j := len(f.X); j > 0; j-- {
			header = append([]string{"x" + strconv.Itoa(j)}, header...)
		}
	}
	out := csv.NewWriter(w)
	write := func(label string, row []string, numbers ...float64) {
		if f.GroupBy != "" {
			row = append([]string{escape.CSV(label)}, row...)
		}
		for _, x := range numbers {
			row = append(row, fitNumber(x, fitDigits))
		}
		_ = out.Write(row) // Error reports it
	}
	write("group", header)
	for _, g := range f.Groups {
		if f.ofCoefficients() {
			for _, c := range g.Band.Coefficients {
				write(g.Label, []string{escape.CSV(c.Term)}, c.Estimate, c.SE, c.Lower, c.Upper)
			}
		}
		digits, row := make([]int, len(f.X)), make([]string, len(f.X), len(f.X)+3)
		for j := range digits {
			digits[j] = g.digitsForX(j, fitDigits)
		}
		for _, point := range g.Points {
			for j, x := range point.X {
				row[j] = fitNumber(x, digits[j])
			}
			write(g.Label, row, point.Fit, point.Lower, point.Upper)
		}
	}
	out.Flush()
	return out.Error()
}
