package results

import (
	"slices"
	"strings"
)

// A Failure counts the replications in which a band could not be built for one cause.
type Failure struct {
	Cause string `json:"cause"`
	Count int64  `json:"count"`
	First int64  `json:"first"` // the first such replication, from 0
}

const (
	maxCauses      = 8
	maxCauseLength = 300
	otherCauses    = "other causes"
)

// Fail counts a replication, numbered from 0, whose band could not be built.
// The caller still includes it in Ranges.
func (t *Tally) Fail(replication int64, cause string) {
	cause = strings.ToValidUTF8(cause[:min(len(cause), maxCauseLength)], "?")
	t.addFailure(Failure{Cause: cause, Count: 1, First: replication})
}

// Failed returns the number of replications whose band could not be built.
func (t *Tally) Failed() int64 {
	var failed int64
	for _, f := range t.Failures {
		failed += f.Count
	}
	return failed
}

// addFailure keeps the causes that sort first and pools the rest. Unlike
// keeping the earliest or the commonest, that gives the same list in any order.
func (t *Tally) addFailure(f Failure) {
	i, found := slices.BinarySearchFunc(t.Failures, f, compareCauses)
	if found {
		t.Failures[i].Count += f.Count
		t.Failures[i].First = min(t.Failures[i].First, f.First)
		return
	}
	t.Failures = slices.Insert(t.Failures, i, f)
	if len(t.Failures) > maxCauses && t.Failures[maxCauses].Cause != otherCauses {
		pooled := t.Failures[maxCauses]
		pooled.Cause = otherCauses
		t.Failures = slices.Delete(t.Failures, maxCauses, maxCauses+1)
		t.addFailure(pooled)
	}
}

// compareCauses orders failures by cause, the pooled ones last.
func compareCauses(a, b Failure) int {
	switch {
	case a.Cause == b.Cause:
		return 0
	case a.Cause == otherCauses:
		return 1
	case b.Cause == otherCauses:
		return -1
	}
	return strings.Compare(a.Cause, b.Cause)
}
