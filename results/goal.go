package results

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// A Shard is part Index, from 1, of a study cut into Count parts. The zero value is the whole study.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads "K/M".
func ParseShard(text string) (Shard, error) {
	k, m, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(strings.TrimSpace(k))
	count, errCount := strconv.Atoi(strings.TrimSpace(m))
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("shard %.40q: write K/M with K from 1 to M, such as 2/8", text)
	}
	return Shard{index, count}, nil
}

// String returns "K/M".
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Range returns the shard's share of each cell's replications. Shares differ by one at most.
func (s Shard) Range(replications int64) Range {
	if s.Count == 0 {
		return Range{0, replications}
	}
	edge := func(k int) int64 {
		hi, lo := bits.Mul64(uint64(k), uint64(replications))
		quotient, _ := bits.Div64(hi, lo, uint64(s.Count))
		return int64(quotient)
	}
	return Range{edge(s.Index - 1), edge(s.Index)}
}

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
func (r *Record) Complete() bool { return r.unfinishedRows() == 0 }

func (r *Record) unfinishedRows() int {
	unfinished := 0
	for _, cell := range r.Cells() {
		goal := r.Goal(cell)
		for i := range cell {
			if !cell[i].Ranges.holds(goal) {
				unfinished++
			}
		}
	}
	return unfinished
}
