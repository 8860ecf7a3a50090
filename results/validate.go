package results

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vocabulary"
)

// Validate reports the first way in which the record contradicts itself. Every record that is read has passed it.
func (r *Record) Validate() error {
	switch {
	case r.Replications < 1:
		return fmt.Errorf("replications is %d; it must be at least 1", r.Replications)
	case r.Precision < 0:
		return errors.New("precision is negative")
	case r.Shard != Shard{} && (r.Shard.Index < 1 || r.Shard.Index > r.Shard.Count):
		return fmt.Errorf("there is no shard %v", r.Shard)
	case r.Shard != Shard{} && r.Precision > 0:
		return errors.New("precision cannot be used with shards: where a cell stops depends on all its earlier replications, " +
			"and a shard sees only its own; remove precision and set replications (0.25/se² is always enough), or run unsharded")
	case len(r.Rows) == 0:
		return errors.New("the study has no rows")
	}
	return errors.Join(r.validateRows(), r.validateShelf(), r.validateClaims())
}

func (r *Record) validateRows() error {
	for _, level := range r.Factors[Alpha] {
		if level.Value == nil || !(0 < *level.Value && *level.Value < 1) {
			return fmt.Errorf("alpha %s has no value between 0 and 1", suggest.Cut(level.Label))
		}
	}
	known := meaningsOf(&r.Factors)
	seen := make(map[Labels]struct{}, len(r.Rows))
	for i := range r.Rows {
		if seen[r.Rows[i].Labels] = struct{}{}; len(seen) <= i {
			return fmt.Errorf("row %d repeats an earlier row's labels", i+1)
		}
		if err := r.Rows[i].validate(&known); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	return nil
}

func (r *Record) validateShelf() error {
	known := meaningsOf(&r.shelf.Levels)
	for i := range r.shelf.Rows {
		if err := r.shelf.Rows[i].validate(&known); err != nil {
			return fmt.Errorf("kept row %d: %w", i+1, err)
		}
	}
	return nil
}

func (r *Record) validateClaims() error {
	for _, name := range slices.Concat(r.Table.Blocks, r.Table.Rows, r.Table.Columns) {
		if _, ok := vocabulary.FactorNamed(name); !ok {
			return fmt.Errorf("the table names %s, which is not a factor", suggest.Cut(name))
		}
	}
	notShare := func(p *float64) bool { return p != nil && !(0 <= *p && *p <= 1) }
	for i, s := range r.Expect {
		if s.AtLeast == nil && s.AtMost == nil || notShare(s.AtLeast) || notShare(s.AtMost) {
			return fmt.Errorf("statement %d needs a bound between 0 and 1", i+1)
		}
	}
	if r.Published != nil {
		const maxDigits = 300 // a unit in the last place must be a float64
		for i, row := range r.Published.Rows {
			if notShare(&row.Coverage) || row.Replications < 1 || row.Digits < 0 || row.Digits > maxDigits {
				return fmt.Errorf("published row %d needs a coverage between 0 and 1 and at least one replication", i+1)
			}
		}
	}
	return nil
}

func (row *Row) validate(known *meanings) error {
	for f, label := range &row.Labels {
		if _, ok := known[f][label]; !ok {
			return fmt.Errorf("%v has no level %s", Factor(f), suggest.Cut(label))
		}
	}
	previous := int64(-1)
	for _, r := range row.Ranges {
		if r.From <= previous || r.To <= r.From {
			return errors.New("its ranges of replications are out of order")
		}
		previous = r.To
	}
	built := row.Replications()
	for _, f := range row.Failures {
		if f.Count < 1 || f.Count > built || f.First < 0 || !row.Ranges.holds(Range{f.First, f.First + 1}) {
			return errors.New("its failures are not among its replications")
		}
		built -= f.Count
	}
	if !row.countsFit(built) {
		return errors.New("its counts do not fit its number of replications")
	}
	if !row.Width.possible() || !row.Bandwidth.Chosen.possible() {
		return errors.New("its sums have a negative variance")
	}
	return nil
}

// countsFit checks the counts against the number of bands that were built.
func (t *Tally) countsFit(built int64) bool {
	within := func(count, most int64) bool { return 0 <= count && count <= most }
	all, missed, chosen := t.Replications(), built-t.Covered, t.Bandwidth.Chosen.Count()
	for _, p := range t.Profile {
		if !within(p.Above, all) || !within(p.Below, all) {
			return false
		}
	}
	return within(t.Covered, built) && within(t.Above, missed) && within(t.Below, missed) &&
		within(t.Wins, t.Covered) && within(t.Losses, all-t.Covered) && within(t.Width.Count(), all) &&
		within(chosen, all) && within(t.Bandwidth.Lowest, chosen) && within(t.Bandwidth.Highest, chosen)
}

// possible reports whether some numbers could have m's sums.
func (m *Moments) possible() bool {
	return m.spill == nil || m.total().scatter(m.count).mantissa.Sign() >= 0
}
