package results

import (
	"fmt"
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
