package datafile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

// Numbers returns a column as finite numbers, with NaN for a missing value.
// Text, a number that can be read two ways, and a column with no number are refused.
func (t *Table) Numbers(column int) ([]float64, error) {
	values := make([]float64, len(t.rows))
	var seen evidence
	var doubtful [2][]int32 // the rows that can be read two ways, by the mark in them
	var r record
	for i, where := range t.rows {
		t.layout.separator.split(t.text, int(where.start), &r)
		cell := r.cell(column)
		if isMissing(cell) {
			values[i] = math.NaN()
			continue
		}
		number := readNumber(cell)
		seen.add(number)
		switch {
		case number.twoWays():
			m := number.decimal()
			values[i], doubtful[m] = number.value[m], append(doubtful[m], int32(i))
		case number.has(point):
			values[i] = number.value[point]
		case number.has(comma):
			values[i] = number.value[comma]
		default:
			return nil, t.cellError(i, column, notANumber(cell))
		}
	}
	if !slices.ContainsFunc(values, func(value float64) bool { return !math.IsNaN(value) }) {
		return nil, fmt.Errorf("%s: column %s has no numbers: every value is missing", t.name, suggest.Cut(t.names[column]))
	}
	for _, m := range []mark{comma, point} {
		if err := t.settle(values, column, doubtful[m], m, seen); err != nil {
			return nil, err
		}
	}
	return values, t.checkTotal(values, column)
}

func (t *Table) cellError(row, column int, cause string) error {
	return errors.New(t.at(t.Line(row), fmt.Sprintf("column %s has %s, %s", suggest.Cut(t.names[column]), suggest.Cut(t.Text(row, column)), cause)))
}

func notANumber(cell string) string {
	switch bare := strings.ToLower(strings.TrimLeft(cell, "+-")); {
	case strings.HasSuffix(cell, "%") && looksNumeric(cell):
		return "which could mean the percentage or the fraction; save the column without the % sign"
	case bare == "inf" || bare == "infinity":
		return "which is not a finite number"
	case strings.HasPrefix(cell, "#") && strings.ContainsAny(cell, "!?"):
		return "which is a spreadsheet's error; mend that cell, or empty it to drop the row"
	case looksNumeric(strings.TrimSuffix(cell, "-")) && (cell[0] == '(' || strings.HasSuffix(cell, "-")):
		return "which may be a negative number; write it with a minus sign in front"
	case strings.ContainsAny(cell, "0123456789"):
		return "which is not a plain number; units, currency signs, dates and remarks cannot be read"
	}
	return "which is not a number; write NA or nothing for a missing value"
}

// evidence is what the numbers that can be read only one way say of the others.
type evidence struct {
	decimal  [2]bool // a number has this decimal mark, as 0.5 has
	grouping [2]bool // a number has this mark between thousands, as 1,234.5 has the comma
	largest  float64 // of the whole numbers that have no mark
}

func (e *evidence) add(r reading) {
	for _, m := range []mark{point, comma} {
		if r.has(m) && !r.has(m.other()) {
			e.decimal[m] = true
			e.grouping[m.other()] = e.grouping[m.other()] || r.grouped
		}
	}
	if r.value[point] == r.value[comma] {
		e.largest = max(e.largest, math.Abs(r.value[point]))
	}
}

// settle decides whether the mark m, in the rows like 1.234 or 1,234, is a
// decimal mark, as values has it, or groups thousands.
func (t *Table) settle(values []float64, column int, rows []int32, m mark, own evidence) error {
	if len(rows) == 0 {
		return nil
	}
	other, s := m.other(), t.layout.separator
	var fraction, thousands bool
	if own.decimal[m] || own.decimal[other] {
		fraction, thousands = !own.decimal[other], own.grouping[m] && !own.decimal[m]
		fraction = fraction || own.decimal[m] && !own.grouping[m] && m == point && s != ';'
	} else {
		rest := t.evidenceOfAll()
		// Whole numbers below 1000 beside 1.234 are how a grouped count looks.
		counts := own.largest >= 100 && own.largest < 1000
		usual := m == point && (s != ';' && s != '\t' || s == '\t' && !counts)
		fraction = rest.decimal[m] && !rest.decimal[other] || usual && (!rest.decimal[other] || s == ',' && !counts)
		thousands = rest.decimal[other] && !rest.decimal[m] && own.largest < 1000 && (own.largest > 0 || rest.grouping[m] || m == comma && s == ',')
	}
	switch {
	case fraction:
	case thousands:
		for _, i := range rows {
			values[i] = math.Round(1000 * values[i])
		}
	default:
		value := values[rows[0]]
		return t.cellError(int(rows[0]), column, fmt.Sprintf(
			"which could be %.3f or %.0f; save the column with no mark between thousands, and with other than three decimals", value, 1000*value))
	}
	return nil
}

// evidenceOfAll looks at every column of the first rows.
func (t *Table) evidenceOfAll() evidence {
	var all evidence
	var r record
	for _, where := range t.rows[:min(len(t.rows), sampleRecords)] {
		t.layout.separator.split(t.text, int(where.start), &r)
		for _, cell := range r.cells {
			all.add(readNumber(cell))
		}
	}
	return all
}

var totalLabel = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|summe|gesamt|mean|average|avg):?$`)

// checkTotal refuses a spreadsheet's closing row of sums or means, whose label
// may stand in a column that is not used.
func (t *Table) checkTotal(values []float64, column int) error {
	const closingRows = 3
	var sum, count float64
	for i, value := range values {
		if math.IsNaN(value) {
			continue
		}
		if i >= len(values)-closingRows && count >= 2 && slices.ContainsFunc(t.record(t.rows[i]).cells, totalLabel.MatchString) {
			slack := math.Pow10(-t.Decimals(i, column))/2 + 1e-9*math.Abs(value)
			if math.Abs(value-sum) <= slack || math.Abs(value-sum/count) <= slack {
				return t.cellError(i, column, "which is the total or mean of the rows above, not an observation; delete that row")
			}
		}
		sum, count = sum+value, count+1
	}
	return nil
}

// Decimals returns the number of decimal places to which a number is printed:
// 3 for 0.950, 0,950 and 9.50e-1.
func (t *Table) Decimals(row, column int) int {
	mantissa, exponent, _ := strings.Cut(respelt.Replace(t.Text(row, column)), "e")
	decimals := 0
	if at := strings.LastIndexAny(mantissa, ".,"); at >= 0 {
		decimals = len(mantissa) - at - 1
	}
	shift, _ := strconv.Atoi(exponent) // 0 if there is none
	return decimals - shift
}

// Labels returns a column as text, with "" for a missing value.
func (t *Table) Labels(column int) []string {
	labels := make([]string, len(t.rows))
	var r record
	for i, where := range t.rows {
		t.layout.separator.split(t.text, int(where.start), &r)
		if cell := r.cell(column); !isMissingText(cell) {
			labels[i] = cell
		}
	}
	return labels
}

// Complete returns the named columns as numbers, without the rows in which one
// of them is missing. The warnings are the table's own and a count of those rows.
func (t *Table) Complete(names ...string) (columns [][]float64, warnings []string, err error) {
	missing := make([]bool, len(t.rows))
	for _, name := range names {
		column, err := t.Column(name)
		if err != nil {
			return nil, nil, err
		}
		values, err := t.Numbers(column)
		if err != nil {
			return nil, nil, err
		}
		for i, value := range values {
			missing[i] = missing[i] || math.IsNaN(value)
		}
		columns = append(columns, values)
	}
	kept, warnings, err := t.Drop(missing)
	if err != nil {
		return nil, nil, err
	}
	for j, values := range columns {
		for to, from := range kept {
			values[to] = values[from]
		}
		columns[j] = values[:len(kept)]
	}
	return columns, warnings, nil
}

// Drop returns the rows that are not marked as missing; there must be one. The
// warnings are the table's own and a count of the marked rows.
func (t *Table) Drop(missing []bool) (kept []int, warnings []string, err error) {
	const shown = 5
	var lines []string
	kept = make([]int, 0, len(missing))
	for i, is := range missing {
		if !is {
			kept = append(kept, i)
		} else if len(lines) < shown {
			lines = append(lines, strconv.Itoa(t.Line(i)))
		}
	}
	warnings = slices.Clone(t.warnings)
	switch dropped := len(missing) - len(kept); {
	case len(kept) == 0:
		return nil, nil, fmt.Errorf("%s: every row has a missing value in a column that is used", t.name)
	case dropped == 1:
		warnings = append(warnings, fmt.Sprintf("%s: dropped 1 row of %d for a missing value (line %s)", t.name, len(missing), lines[0]))
	case dropped > 1:
		if dropped > shown {
			lines = append(lines, "...")
		}
		warnings = append(warnings, fmt.Sprintf("%s: dropped %d rows of %d for missing values (lines %s)", t.name, dropped, len(missing), strings.Join(lines, ", ")))
	}
	return kept, warnings, nil
}
