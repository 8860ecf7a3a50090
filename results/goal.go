package results

import "math"

// Goal returns the replications that each row of one cell should hold.
//
// Without Precision that is the shard's share of Replications. With it, the
// goal is the next count at which the cell may stop, and moves on once every
// row is there and one is not yet precise enough. So a cell is finished when,
// on asking again, no row lacks any of the goal.
func (r *Record) Goal(cell []Row) Range {
	if r.Precision == 0 {
		return r.Shard.Range(r.Replications)
	}
	var reached int64
	for i := range cell {
		reached = max(reached, cell[i].Ranges.end())
	}
	goal := Range{0, min(stoppingCount(reached), r.Replications)}
	precise := true
	for i := range cell {
		if !cell[i].Ranges.holds(goal) {
			return goal
		}
		precise = precise && cell[i].SE() <= r.Precision
	}
	if !precise {
		goal.To = min(stoppingCount(goal.To+1), r.Replications)
	}
	return goal
}

// stoppingCount returns the first of 1000, 1250, 1600, ..., 8000, 10000, 12500, ... that is at least count.
func stoppingCount(count int64) int64 {
	for scale := int64(1); scale <= math.MaxInt64/10000; scale *= 10 {
		for _, step := range [...]int64{1000, 1250, 1600, 2000, 2500, 3200, 4000, 5000, 6400, 8000} {
			if step*scale >= count {
				return step * scale
			}
		}
	}
	return math.MaxInt64
}

// Complete reports whether every row holds its [Record.Goal].
func (r *Record) Complete() bool {
	for _, cell := range r.Cells() {
		goal := r.Goal(cell)
		for i := range cell {
			if !cell[i].Ranges.holds(goal) {
				return false
			}
		}
	}
	return true
}
