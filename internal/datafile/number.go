package datafile

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// isMissing is true for the ways in which programs and people mark a missing number.
func isMissing(cell string) bool {
	switch cell {
	case ".", "-", "--", "–", "—", "?", "None", "none", "missing", "Missing":
		return true
	}
	return isMissingText(cell)
}

// isMissingText leaves out the marks that could well be a group's name.
func isMissingText(cell string) bool {
	switch cell {
	case "", "NA", "na", "N/A", "n/a", "n.a.", "N.A.", "#N/A", "#NV", "<NA>", "NaN", "nan", "NAN", "NULL", "null", `\N`:
		return true
	}
	return false
}

var numericShape = regexp.MustCompile(`^['(]?[-+−–]?[$€£]?[.,]?\d+([-.,:/'’_\x{a0}\x{202f}\x{2009}]\d+| \d{3}\b)*\.?([eEdD][-+−]?\d+)?( ?[%$€£])?\)?$`)

// looksNumeric is true for numbers however they are written, dates among them.
// It serves to tell rows from names, not to read them.
func looksNumeric(cell string) bool {
	const longest = 400 // more than any float64 takes
	return len(cell) <= longest && numericShape.MatchString(cell)
}

// A mark is a decimal mark. The other one may group thousands.
type mark int

const (
	point mark = iota
	comma
)

func (m mark) other() mark { return 1 - m }

// A reading holds a cell's value under each decimal mark, or NaN where it has none.
type reading struct {
	value   [2]float64
	grouped bool // whether it has both marks, or one of them twice
}

func (r reading) has(m mark) bool { return !math.IsNaN(r.value[m]) }

// twoWays is true for 1.234 and 1,234.
func (r reading) twoWays() bool {
	return r.has(point) && r.has(comma) && r.value[point] != r.value[comma]
}

// decimal is the mark under which a cell that can be read two ways is a fraction.
func (r reading) decimal() mark {
	if math.Abs(r.value[point]) < math.Abs(r.value[comma]) {
		return point
	}
	return comma
}

var respelt = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "_", " ", "D", "e", "d", "e", "E", "e")

func readNumber(cell string) reading {
	for i := range len(cell) {
		if c := cell[i]; !isDigit(c) && c != '.' && c != ',' && c != '-' && c != 'e' && c != '+' {
			cell = respelt.Replace(width.Narrow.String(strings.TrimPrefix(cell, "'")))
			break
		}
	}
	points, commas := strings.Count(cell, "."), strings.Count(cell, ",")
	r := reading{grouped: points+commas > 1}
	r.value[point] = readWith(cell, '.', ',')
	if r.value[comma] = r.value[point]; points+commas > 0 {
		r.value[comma] = readWith(cell, ',', '.')
	}
	return r
}

// readWith returns the value of a cell with the given decimal mark, in which
// the other mark or a space may group thousands, or NaN.
func readWith(cell string, decimal, thousands byte) float64 {
	var buffer [40]byte
	plain := buffer[:0]
	var grouper byte
	digits, whole := 0, true // digits since the last grouper; whether still left of the decimal mark
	for i := range len(cell) {
		switch c := cell[i]; {
		case isDigit(c):
			digits++
			plain = append(plain, c)
		case c == thousands || c == ' ':
			leads := grouper == 0 && digits >= 1 && digits <= 3 && cell[i-digits] != '0'
			if !whole || !leads && (c != grouper || digits != 3) {
				return math.NaN()
			}
			grouper, digits = c, 0
		case c == decimal || c == 'e':
			if whole && grouper != 0 && (digits != 3 || c == 'e') {
				return math.NaN()
			}
			if whole = false; c == decimal {
				c = '.'
			}
			plain = append(plain, c)
		case c == '-' || c == '+':
			plain = append(plain, c)
		default:
			return math.NaN()
		}
	}
	if whole && grouper != 0 && digits != 3 {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
