package results

import (
	"fmt"
	"slices"
)

// A Comparison says how some studies changed.
type Comparison struct {
	exact bool
	// tests is the size of the family of statistical tests, over all the studies, and limit the limit on |z| for each.
	tests   int
	limit   float64
	studies []comparedStudy
}

// A comparedStudy is the part of a [Comparison] that concerns one study.
type comparedStudy struct {
	name  string
	rows  []comparedRow // the old record's rows, then those that only the new one has
	notes []string      // what helps to explain a difference, and is not one itself
}

// A comparedRow is the part of a [Comparison] that concerns one row.
type comparedRow struct {
	name        string   // the labels that tell it from the others
	differences []string // empty if it passes
	// coverageShift and widthShift are the changes that the tests would catch nine
	// times in ten, the second as a share of the width. They are 0 without a test.
	coverageShift, widthShift float64
}

// Differs reports whether any row has a difference.
func (c *Comparison) Differs() bool {
	return slices.ContainsFunc(c.studies, func(s comparedStudy) bool { return s.differing() > 0 })
}

func (s *comparedStudy) differing() int {
	count := 0
	for _, row := range s.rows {
		if len(row.differences) > 0 {
			count++
		}
	}
	return count
}

// Compare matches each pair's rows by their labels. With exact set, they must
// have the same numbers, to the digits of the CSV. Otherwise their coverage,
// width and failures are tested, all the pairs together at [FalseAlarmRate].
// Either way, a row that one side lacks is a difference.
func Compare(pairs []Pair, exact bool) *Comparison {
	c := &Comparison{exact: exact}
	matches := make([][]match, len(pairs))
	for i, pair := range pairs {
		matches[i] = pair.matchRows()
		for _, m := range matches[i] {
			if !exact && m.absence() == "" {
				c.tests += m.countTests()
			}
		}
	}
	c.limit = zLimit(c.tests)
	for i, pair := range pairs {
		study := comparedStudy{name: pair.Name, notes: pair.notes(exact)}
		factors := namingFactors(pair.Old, pair.New)
		for _, m := range matches[i] {
			row := comparedRow{name: describe(m.labels, factors)}
			switch absence := m.absence(); {
			case absence != "":
				row.differences = []string{absence}
			case exact:
				row.differences = m.changedNumbers(pair)
			default:
				m.test(&row, c.limit)
			}
			study.rows = append(study.rows, row)
		}
		c.studies = append(c.studies, study)
	}
	return c
}

// A match is a row on both sides. One that is absent is nil.
type match struct {
	labels     Labels
	old, new   *Row
	unfinished bool // the new row has not reached its goal
}

func (p Pair) matchRows() []match {
	var matches []match
	var index map[Labels]int
	if p.Old != nil {
		index = p.Old.index()
		for i := range p.Old.Rows {
			matches = append(matches, match{labels: p.Old.Rows[i].Labels, old: &p.Old.Rows[i]})
		}
	}
	if p.New == nil {
		return matches
	}
	for _, cell := range p.New.Cells() {
		goal := p.New.Goal(cell)
		for i := range cell {
			at, ok := index[cell[i].Labels]
			if !ok {
				at, matches = len(matches), append(matches, match{labels: cell[i].Labels})
			}
			matches[at].new, matches[at].unfinished = &cell[i], !cell[i].Ranges.holds(goal)
		}
	}
	return matches
}

// absence says which side has nothing to compare, if one has not.
func (m match) absence() string {
	switch {
	case m.new == nil:
		return "missing from the new results"
	case m.new.Replications() == 0:
		return "missing from the new results, whose run has not reached it"
	case m.old == nil || m.old.Replications() == 0:
		return "missing from the old results"
	}
	return ""
}

func (m match) changedNumbers(p Pair) []string {
	columns := tallyColumns
	was, is := m.old.appendFields(nil), m.new.appendFields(nil)
	if p.Old.Baseline != "" && p.Old.Baseline == p.New.Baseline {
		columns = slices.Concat(columns, baselineColumns)
		was, is = m.old.appendDiff(was, p.Old.Baseline), m.new.appendDiff(is, p.New.Baseline)
	}
	orNone := func(field string) string {
		if field == "" {
			return "none"
		}
		return field
	}
	var changes []string
	for i, column := range columns {
		follows := column == "se" || column == "lower" || column == "upper" // from the counts before it
		if was[i] != is[i] && !follows {
			changes = append(changes, fmt.Sprintf("%s %s -> %s", column, orNone(was[i]), orNone(is[i])))
		}
	}
	if p.Old.Baseline != p.New.Baseline {
		changes = append(changes, fmt.Sprintf("baseline %s -> %s", orNone(p.Old.Baseline), orNone(p.New.Baseline)))
	}
	if !slices.EqualFunc(m.old.Profile, m.new.Profile, func(a, b Point) bool { return a.Above == b.Above && a.Below == b.Below }) {
		changes = append(changes, "the profile changed")
	}
	return changes
}

func (p Pair) notes(exact bool) []string {
	if p.Old == nil || p.New == nil {
		return nil
	}
	const before, now = "in the old results", "in the new"
	notes := changedMeanings(&p.Old.Factors, &p.New.Factors, before, now)
	switch draws := otherDraws(p.Old, p.New, before, now); {
	case exact:
		notes = append(notes, draws...)
	case len(draws) == 0:
		notes = append(notes, "both sides have the same seed, so --exact can see any change at all")
	}
	if !p.Old.Complete() {
		notes = append(notes, "the old results are partial")
	}
	return notes
}
