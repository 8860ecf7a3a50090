// Package naiman recomputes Table 1 of Naiman (1986), which compares critical
// constants for a quadratic regression on the whole line, and judges the printed
// ratios against it.
//
// As printed, almost none of them matches. Most do under three corrections,
// which are inferred from the numbers: the blocks for α = .01 and .10 are
// swapped, the last column is c₀/c, and c_WB and c_S were rounded to two
// decimals before dividing.
package naiman

import (
	_ "embed" // for the printed table
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/bandsim/bandsim/internal/critical"
)

// The study's name, title and source, as a listing gives them.
const (
	Name   = "naiman"
	Title  = "Ratios of critical constants for quadratic regression"
	Source = "Naiman (1986), Table 1"
)

//go:embed printed.csv
var printedCSV string

// Verdict is the judgement of one printed ratio.
type Verdict string

// The verdicts.
const (
	Agrees  Verdict = "agrees"  // it matches to the printed digits, once corrected
	Noted   Verdict = "noted"   // it is known not to match
	Differs Verdict = "differs" // anything else
)

// Table is the recomputed table, in the order of the print.
type Table struct{ Rows []Row }

// Row is one line of the table.
type Row struct {
	// Alpha is the true level, and PrintedAlpha the one that the line is printed under.
	Alpha, PrintedAlpha float64
	// Delta is the shape of the path, and Length its length.
	Delta, Length float64
	DF            float64
	// The constants c, c_WB, c_S and c₀.
	Naiman, Exact, Scheffe, Pointwise float64
	// Ratios are c/c_WB, c/c_S and c₀/c.
	Ratios [3]Ratio
}

// Ratio is one entry of the table.
type Ratio struct {
	Computed, Printed float64
	Decimals          int // of the printed number
	Verdict           Verdict
	Note              string // why a noted entry does not match
}

// Compute works out every constant afresh.
func Compute() (*Table, error) { return compute(critical.Naiman) }

func compute(bound critical.Tail) (*Table, error) {
	table := new(Table)
	spheres := map[float64]*critical.Sphere{}
	for i, line := range strings.Fields(printedCSV)[1:] {
		row, err := parseRow(line)
		if err != nil {
			return nil, fmt.Errorf("row %d of the printed table: %w", i+1, err)
		}
		if spheres[row.Delta] == nil {
			spheres[row.Delta] = critical.NewSphere(func(_ int, u float64) [3]float64 { return cone(row.Delta, 2*math.Pi*u) }, 1, false)
		}
		if err := row.solve(bound, spheres[row.Delta].Tail); err != nil {
			return nil, fmt.Errorf("row %d of %s: %w", i+1, Source, err)
		}
		row.judge()
		table.Rows = append(table.Rows, row)
	}
	return table, nil
}

func parseRow(line string) (row Row, err error) {
	fields := strings.Split(line, ",")
	numbers := []*float64{&row.PrintedAlpha, &row.Delta, &row.DF, &row.Ratios[0].Printed, &row.Ratios[1].Printed, &row.Ratios[2].Printed}
	for j, number := range numbers {
		if *number, err = strconv.ParseFloat(fields[j], 64); err != nil {
			return row, err
		}
	}
	for j := range row.Ratios {
		_, fraction, _ := strings.Cut(fields[3+j], ".")
		row.Ratios[j].Decimals = len(fraction)
	}
	row.Alpha = map[float64]float64{0.01: 0.1, 0.05: 0.05, 0.1: 0.01}[row.PrintedAlpha]
	return row, nil
}

// cone traces one nappe of the paper's cone (5.1).
func cone(delta, phi float64) [3]float64 {
	sin, cos := math.Sincos(phi)
	return [3]float64{cos, sin, math.Sqrt((cos*cos + delta*sin*sin) / (1 + delta))}
}

// coneLength is the length of the curve in which the cone meets the unit sphere.
func coneLength(delta float64) float64 {
	// With z the height of cone(φ), the speed is √(1 + z² + z′²)/(1 + z²).
	speed := func(phi float64) float64 {
		p := cone(delta, phi)
		slope := (delta - 1) / (1 + delta) * p[0] * p[1] / p[2]
		square := 1 + p[2]*p[2]
		return math.Sqrt(square+slope*slope) / square
	}
	return 4 * quad.Fixed(speed, 0, math.Pi/2, 40, nil, 0)
}

func (r *Row) solve(bound, exact critical.Tail) (err error) {
	r.Length = coneLength(r.Delta)
	shape := critical.Shape{K: 3, Length: r.Length, DF: r.DF}
	constants := []*float64{&r.Naiman, &r.Exact, &r.Scheffe, &r.Pointwise}
	for j, tail := range []critical.Tail{bound, exact, critical.Scheffe, critical.Pointwise} {
		if *constants[j], err = critical.Root(tail, &shape, r.Alpha); err != nil {
			return err
		}
	}
	return nil
}

func (r *Row) judge() {
	for j, computed := range []float64{r.Naiman / round(r.Exact, 2), r.Naiman / round(r.Scheffe, 2), r.Pointwise / r.Naiman} {
		ratio := &r.Ratios[j]
		ratio.Computed = computed
		switch note := r.note(j); {
		case round(computed, ratio.Decimals) == ratio.Printed:
			ratio.Verdict = Agrees
		case note != "":
			ratio.Verdict, ratio.Note = Noted, note
		default:
			ratio.Verdict = Differs
		}
	}
}

// note explains an entry that is known not to match. It goes by the entry's
// place alone, so that a wrong constant elsewhere is never excused.
func (r *Row) note(column int) string {
	switch {
	case r.Delta == 0.5:
		return "Every entry at delta = 0.5 is printed as if the path's length were about 8.7; the cause is unknown."
	case r.Delta == 0 && r.Alpha == 0.1 && column == 1:
		return "0.996 is probably a misprint."
	case r.Delta == 0 && r.Alpha == 0.01 && math.IsInf(r.DF, 1) && column == 0:
		return "1.015 is what a c_WB of 3.21 would give."
	}
	return ""
}

func round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// Count returns the number of entries with the verdict.
func (t *Table) Count(verdict Verdict) (n int) {
	for _, row := range t.Rows {
		for _, ratio := range row.Ratios {
			if ratio.Verdict == verdict {
				n++
			}
		}
	}
	return n
}

// LargestDifference returns the greatest distance of a computed ratio from the print.
func (t *Table) LargestDifference() (largest float64) {
	for _, row := range t.Rows {
		for _, ratio := range row.Ratios {
			largest = max(largest, math.Abs(ratio.Computed-ratio.Printed))
		}
	}
	return largest
}
