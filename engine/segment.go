package engine

import (
	"slices"

	"github.com/bandsim/bandsim/results"
)

// A segment is a range of a cell's replications that the same rows lack.
type segment struct {
	results.Range
	// held marks the rows that have these replications already; nil means none.
	held []bool
}

func (s segment) lacks(row int) bool { return s.held == nil || !s.held[row] }

// cutSegments cuts goal wherever a row's ranges start or end. The parts that
// every row holds are left out, unless keepHeld is set.
func cutSegments(rows []results.Row, goal results.Range, keepHeld bool) []segment {
	if goal.Count() <= 0 {
		return nil
	}
	cuts, empty := []int64{goal.From, goal.To}, true
	for i := range rows {
		for _, r := range rows[i].Ranges {
			if r.From < goal.To && r.To > goal.From {
				cuts, empty = append(cuts, max(r.From, goal.From), min(r.To, goal.To)), false
			}
		}
	}
	if empty {
		return []segment{{Range: goal}}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	var segments []segment
	for k := range len(cuts) - 1 {
		s := segment{results.Range{From: cuts[k], To: cuts[k+1]}, make([]bool, len(rows))}
		for i := range rows {
			s.held[i] = len(rows[i].Ranges.Missing(s.Range)) == 0
		}
		if keepHeld || slices.Contains(s.held, false) {
			segments = append(segments, s)
		}
	}
	return segments
}
