package results

import "math"

// An Outcome is a statement and the numbers behind it. Rows are given by their index in the record.
type Outcome struct {
	Statement
	Rows            []int   // those that it selects and that have replications; with none, it is not judged
	Lowest, Highest float64 // their least and greatest coverage
	Worst           int     // the row nearest to a bound or furthest beyond it, or -1
	Z               float64 // how far Worst is beyond its bound, in standard errors; negative if within
	Limit           float64 // on Z
	Failing         []int   // rows beyond a bound by more than Limit
}

// Holds reports whether no row contradicts the statement.
func (o *Outcome) Holds() bool { return len(o.Failing) == 0 }

// Expectations judges the record's statements. Their rows together are one family of tests.
func (r *Record) Expectations() []Outcome {
	outcomes := make([]Outcome, len(r.Expect))
	tests := 0
	for s := range outcomes {
		o := &outcomes[s]
		o.Statement, o.Worst = r.Expect[s], -1
		for i := range r.Rows {
			if r.Rows[i].Replications() > 0 && accepts(&o.Where, &r.Rows[i].Labels) {
				o.Rows = append(o.Rows, i)
			}
		}
		tests += len(o.Rows)
	}
	limit := zLimit(tests)
	for s := range outcomes {
		o := &outcomes[s]
		o.Limit = limit
		for _, i := range o.Rows {
			o.count(i, &r.Rows[i].Tally)
		}
	}
	return outcomes
}

func (o *Outcome) count(row int, t *Tally) {
	coverage := t.Coverage()
	// Near 0 and 1 the tally's own error is too small for a value at the bound,
	// and the bound's is 0, so the larger of the two is used.
	se := func(bound float64) float64 {
		return max(t.SE(), math.Sqrt(bound*(1-bound)/float64(t.Replications())))
	}
	z := -math.MaxFloat64
	if o.AtLeast != nil {
		z = (*o.AtLeast - coverage) / se(*o.AtLeast)
	}
	if o.AtMost != nil {
		z = max(z, (coverage-*o.AtMost)/se(*o.AtMost))
	}
	if o.Worst < 0 {
		o.Lowest, o.Highest = coverage, coverage
	}
	o.Lowest, o.Highest = min(o.Lowest, coverage), max(o.Highest, coverage)
	if o.Worst < 0 || z > o.Z {
		o.Worst, o.Z = row, z
	}
	if z > o.Limit {
		o.Failing = append(o.Failing, row)
	}
}

// Differs reports whether a row differs from the paper or a statement fails.
func (r *Record) Differs() bool {
	if j := r.Judge(); j != nil && j.Differs > 0 {
		return true
	}
	for _, o := range r.Expectations() {
		if !o.Holds() {
			return true
		}
	}
	return false
}
