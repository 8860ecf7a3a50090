package report

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// decimalsFor returns the decimal place of the first digit of a standard error.
func decimalsFor(se float64) int { return int(math.Ceil(-math.Log10(se) - 1e-9)) }

// medianPlace returns the median of some decimal places, given how often each occurs.
func medianPlace(counts map[int]int, total int) int {
	for _, place := range slices.Sorted(maps.Keys(counts)) {
		if total -= 2 * counts[place]; total <= 0 {
			return place
		}
	}
	return 0
}

// coverageDecimals ends a coverage at the first digit of the median standard
// error, but shows as many decimals as the paper prints and the levels need.
func (s *study) coverageDecimals() int {
	decimals := 2
	places := map[int]int{}
	for _, row := range s.measured {
		places[decimalsFor(s.Rows[row].SE())]++
		if s.alpha[row] > 0 {
			decimals = max(decimals, decimalsFor(max(s.alpha[row], 1/float64(s.Rows[row].Replications()))))
		}
		if paper := s.judged(row).Published; paper != nil {
			decimals = max(decimals, paper.Digits)
		}
	}
	return min(max(decimals, medianPlace(places, len(s.measured))), 6)
}

// A rounding prints means to the decimal place that their standard errors earn.
type rounding struct{ decimals int }

// roundingFor chooses one place for all the means, so that their column is even.
func roundingFor(means []estimate) rounding {
	places := map[int]int{}
	for _, e := range means {
		places[ownDecimals(e.mean, e.se)]++
	}
	return rounding{medianPlace(places, len(means))}
}

// ownDecimals keeps from two to five significant digits; four if there is no error to go by.
func ownDecimals(mean, se float64) int {
	first := 0
	if mean != 0 {
		first = decimalsFor(math.Abs(mean))
	}
	if !(se > 0) {
		return first + 3
	}
	return min(max(decimalsFor(se), first+1), first+4)
}

// format uses the common place unless that is two or more from the mean's own,
// or would leave it a single digit.
func (r rounding) format(mean, se float64) string {
	own := ownDecimals(mean, se)
	if size := math.Abs(mean); size != 0 && (size < 1e-5 || size >= 1e9) {
		return strconv.FormatFloat(mean, 'e', own-decimalsFor(size), 64)
	}
	if r.decimals >= own-1 && r.decimals <= own+1 && r.decimals >= ownDecimals(mean, math.MaxFloat64) {
		own = r.decimals
	}
	return fixed(mean, max(0, own))
}

// fixed formats v with the given decimals, and never as -0.
func fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// signed is fixed with a plus on what is positive.
func signed(v float64, decimals int) string {
	text := fixed(v, decimals)
	if v > 0 && strings.Trim(text, "0.") != "" {
		return "+" + text
	}
	return text
}

// twoDigits formats a standard error.
func twoDigits(v float64) string {
	if !(v > 0) || v < 1e-7 || v >= 1e9 {
		return strconv.FormatFloat(v, 'g', 2, 64)
	}
	return fixed(v, max(0, decimalsFor(v*1.00503)+1)) // 0.00996 rounds up to 0.010
}

// plain formats a number that the user gave, or one derived from such.
func plain(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }

// span returns "a to b", or "a" if they are the same.
func span(low, high string) string {
	if low == high {
		return low
	}
	return low + " to " + high
}

// extremes returns the least and greatest value over rows, which must not be empty.
func extremes[T int64 | float64](rows []int, value func(row int) T) (least, greatest T) {
	least, greatest = value(rows[0]), value(rows[0])
	for _, row := range rows[1:] {
		v := value(row)
		least, greatest = min(least, v), max(greatest, v)
	}
	return least, greatest
}
