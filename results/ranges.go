package results

import (
	"fmt"
	"slices"
	"strings"
)

// A Range is the replications From, From+1, ..., To−1, counted from 0.
type Range struct {
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Count returns the number of replications in the range.
func (r Range) Count() int64 { return r.To - r.From }

// String gives the range as users count replications, from 1.
func (r Range) String() string {
	if r.Count() == 1 {
		return fmt.Sprint(r.To)
	}
	return fmt.Sprintf("%d to %d", r.From+1, r.To)
}

// Ranges is a set of replications: ranges in order, none empty and no two touching.
type Ranges []Range

// Count returns the number of replications in the set.
func (s Ranges) Count() int64 {
	var count int64
	for _, r := range s {
		count += r.Count()
	}
	return count
}

// Missing returns the parts of goal that are not in the set.
func (s Ranges) Missing(goal Range) Ranges {
	var missing Ranges
	next := goal.From
	for _, r := range s {
		if to := min(r.From, goal.To); next < to {
			missing = append(missing, Range{next, to})
		}
		next = max(next, r.To)
	}
	if next < goal.To {
		missing = append(missing, Range{next, goal.To})
	}
	return missing
}

// String lists the first few ranges, counting replications from 1.
func (s Ranges) String() string {
	if len(s) == 0 {
		return "none"
	}
	const shown = 4
	var parts []string
	for _, r := range s[:min(len(s), shown)] {
		parts = append(parts, r.String())
	}
	if len(s) > shown {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ")
}

// end returns one past the last replication in the set.
func (s Ranges) end() int64 {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1].To
}

// holds reports whether all of r is in the set.
func (s Ranges) holds(r Range) bool {
	if r.Count() <= 0 {
		return true
	}
	i := s.firstEndingAfter(r.From)
	return i < len(s) && s[i].From <= r.From && r.To <= s[i].To
}

// holdsAll reports whether other is a subset of s.
func (s Ranges) holdsAll(other Ranges) bool {
	return !slices.ContainsFunc(other, func(r Range) bool { return !s.holds(r) })
}

// overlap returns the first replications that are in both sets.
func (s Ranges) overlap(other Ranges) (Range, bool) {
	for _, r := range other {
		if i := s.firstEndingAfter(r.From); i < len(s) && s[i].From < r.To && r.From < r.To {
			return Range{max(r.From, s[i].From), min(r.To, s[i].To)}, true
		}
	}
	return Range{}, false
}

// insert adds a range that does not overlap the set.
func (s *Ranges) insert(r Range) {
	if r.Count() <= 0 {
		return
	}
	from := s.firstEndingAfter(r.From)
	to := from
	if from > 0 && (*s)[from-1].To == r.From {
		from--
		r.From = (*s)[from].From
	}
	if to < len(*s) && (*s)[to].From == r.To {
		r.To = (*s)[to].To
		to++
	}
	*s = slices.Replace(*s, from, to, r)
}

func (s Ranges) firstEndingAfter(replication int64) int {
	i, _ := slices.BinarySearchFunc(s, replication, func(r Range, at int64) int {
		if r.To > at {
			return 1
		}
		return -1
	})
	return i
}
