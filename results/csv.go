package results

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/vocabulary"
)

var (
	tallyColumns     = []string{"replications", "covered", "failed", "coverage", "se", "lower", "upper", "above", "below", "width", "width_se"}
	baselineColumns  = []string{"diff", "diff_se"}
	publishedColumns = []string{"published", "z", "verdict"}
)

// WriteCSV writes one line for each row, and nothing that varies between runs.
// A number that does not exist, such as the coverage of no replications, is left empty.
func (r *Record) WriteCSV(w io.Writer) error {
	fields := slices.Concat(vocabulary.FactorNames[:], tallyColumns)
	if r.Baseline != "" {
		fields = append(fields, baselineColumns...)
	}
	judgement := r.Judge()
	if judgement != nil {
		fields = append(fields, publishedColumns...)
	}
	out := csv.NewWriter(w)
	if err := out.Write(fields); err != nil {
		return err
	}
	escaped := map[string]string{}
	for i := range r.Rows {
		row := &r.Rows[i]
		fields = fields[:0]
		for _, label := range &row.Labels {
			text, ok := escaped[label]
			if !ok {
				text = escape.CSV(label)
				escaped[label] = text
			}
			fields = append(fields, text)
		}
		fields = row.appendFields(fields)
		if r.Baseline != "" {
			fields = row.appendDiff(fields, r.Baseline)
		}
		if judgement != nil {
			fields = judgement.Rows[i].appendFields(fields)
		}
		if err := out.Write(fields); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// appendFields appends the tallyColumns.
func (t *Tally) appendFields(fields []string) []string {
	whole := func(count int64) string { return strconv.FormatInt(count, 10) }
	fields = append(fields, whole(t.Replications()), whole(t.Covered), whole(t.Failed()))
	if t.Replications() > 0 {
		lower, upper := t.Wilson()
		fields = append(fields, decimals(t.Coverage(), 6), decimals(t.SE(), 6), decimals(lower, 6), decimals(upper, 6))
	} else {
		fields = append(fields, "", "", "", "")
	}
	fields = append(fields, whole(t.Above), whole(t.Below))
	if width, se, ok := t.MeanWidth(); ok {
		return append(fields, sixDigits(width), sixDigits(se))
	}
	return append(fields, "", "")
}

// appendDiff appends the baselineColumns, which are empty for the baseline itself.
func (row *Row) appendDiff(fields []string, baseline string) []string {
	if row.Labels[Band] == baseline {
		return append(fields, "", "")
	}
	diff, se := row.Diff()
	return append(fields, decimals(diff, 6), decimals(se, 6))
}

// appendFields appends the publishedColumns.
func (j *JudgedRow) appendFields(fields []string) []string {
	switch {
	case j.Published == nil:
		return append(fields, "", "", "")
	case j.Verdict == "":
		return append(fields, decimals(j.Published.Coverage, 6), "", "")
	}
	return append(fields, decimals(j.Published.Coverage, 6), decimals(j.Z, 2), string(j.Verdict))
}

func decimals(x float64, places int) string {
	if math.IsNaN(x) {
		return ""
	}
	text := strconv.FormatFloat(x, 'f', places, 64)
	if text[0] == '-' && strings.Trim(text, "-0.") == "" {
		return text[1:]
	}
	return text
}

func sixDigits(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}
