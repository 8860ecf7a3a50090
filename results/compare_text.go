package results

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/phrase"
)

// WriteText writes each study's differences, and how small a change could have been seen.
func (c *Comparison) WriteText(w io.Writer) error {
	const shown = 20
	var text strings.Builder
	line := func(format string, args ...any) {
		text.WriteString(escape.Terminal(fmt.Sprintf(format, args...)) + "\n")
	}
	rows, differing := 0, 0
	for _, study := range c.studies {
		line("%s: %s", study.name, summary(study.differing(), len(study.rows)))
		rows += len(study.rows)
		differing += study.differing()
		listed := 0
		for _, row := range study.rows {
			if len(row.differences) > 0 && listed < shown {
				line("  %s: %s", row.name, strings.Join(row.differences, "; "))
				listed++
			}
		}
		if more := study.differing() - listed; more > 0 {
			line("  and %s, which --junit lists", phrase.Counted(more, "more row"))
		}
		if median, largest := study.shifts(func(r comparedRow) float64 { return r.coverageShift }); largest > 0 {
			line("  detectable shift in coverage: %.2g in any row, %.2g in the median row", largest, median)
		}
		if median, largest := study.shifts(func(r comparedRow) float64 { return r.widthShift }); largest > 0 {
			line("  detectable shift in width: %.3g%% in any row, %.3g%% in the median row", 100*largest, 100*median)
		}
		for _, note := range study.notes {
			line("  note: %s", note)
		}
		line("")
	}
	if len(c.studies) > 1 {
		line("All %d studies: %s.", len(c.studies), summary(differing, rows))
	}
	switch {
	case c.exact:
		line("Compared exactly, to the digits of the CSV.")
	case c.tests > 0:
		line("%s at a family-wise false-alarm rate of %g%% (|z| over %.2f).", phrase.Counted(c.tests, "test"), 100*FalseAlarmRate, c.limit)
		line("A detectable shift is one that would be caught nine times in ten.")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func summary(differing, rows int) string {
	if differing == 0 {
		return "no difference in " + phrase.Counted(rows, "row")
	}
	return fmt.Sprintf("differences in %d of %s", differing, phrase.Counted(rows, "row"))
}

// shifts returns the median and the largest of the rows' positive shifts, or zeros.
func (s *comparedStudy) shifts(of func(comparedRow) float64) (median, largest float64) {
	var shifts []float64
	for _, row := range s.rows {
		if of(row) > 0 {
			shifts = append(shifts, of(row))
		}
	}
	if len(shifts) == 0 {
		return 0, 0
	}
	slices.Sort(shifts)
	return shifts[len(shifts)/2], shifts[len(shifts)-1]
}
