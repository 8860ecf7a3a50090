package engine

import (
	"fmt"
	"slices"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/scenarios"
)

// baselineBand returns the index of the study's baseline among its bands, or -1.
func baselineBand(study *scenarios.Study) int {
	if study.Baseline == "" {
		return -1
	}
	return slices.IndexFunc(study.Values[scenarios.Band], func(v scenarios.Value) bool { return v.Label == study.Baseline })
}

// hiddenBaseline returns the baseline's rows that the cell leaves out although
// others are paired with them, a group for each interval. They are judged and
// not shown, so that a row's difference is the same whichever rows are run.
func hiddenBaseline(study *scenarios.Study, cell *scenarios.Cell) []scenarios.Group {
	baseline := baselineBand(study)
	if baseline < 0 {
		return nil
	}
	var groups []scenarios.Group
	for row := range cell.Rows() {
		interval, alpha := row[scenarios.Interval], row[scenarios.Alpha]
		if cell.Has(interval, baseline, alpha) {
			continue
		}
		if len(groups) == 0 || groups[len(groups)-1].Intervals[0] != interval {
			groups = append(groups, scenarios.Group{Intervals: []int{interval}, Bands: []int{baseline}})
		}
		if last := &groups[len(groups)-1]; !slices.Contains(last.Alphas, alpha) {
			last.Alphas = append(last.Alphas, alpha)
		}
	}
	return groups
}

// checkBaseline refuses a baseline that cannot be built where a row needs it.
func checkBaseline(study *scenarios.Study) error {
	for c := range study.Cells {
		cell := &study.Cells[c]
		for _, group := range hiddenBaseline(study, cell) {
			if _, err := bands.NewSet(cell.Model().Setting(group)); err != nil {
				return fmt.Errorf("%s: baseline: every row is paired with %s, which cannot be built at %s interval=%s: %w; choose another baseline, or exclude the other bands there too",
					study.Name, study.Baseline, describeCell(study, cell), study.Values[scenarios.Interval][group.Intervals[0]].Label, err)
			}
		}
	}
	return nil
}

// countPairs counts, in the current block, where each row and its baseline disagree.
func (r *runner) countPairs() {
	for i := range r.rows {
		if row := &r.rows[i]; row.baseline >= 0 {
			theirs := r.rows[row.baseline].covered
			r.tallies[i].Wins += int64((row.covered &^ theirs).Count())
			r.tallies[i].Losses += int64((theirs &^ row.covered).Count())
		}
	}
}
