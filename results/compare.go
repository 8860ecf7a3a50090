package results

import (
	"fmt"
	"path/filepath"
	"slices"
)

// A Pair is two records of one study. Either is nil if that side lacks the study.
type Pair struct {
	Name     string
	Old, New *Record
}

// A Comparison says how some studies changed.
type Comparison struct {
	Exact bool
	// Tests is the size of the family of statistical tests, over all the studies, and Limit the limit on |z| for each.
	Tests   int
	Limit   float64
	Studies []ComparedStudy
}

// A ComparedStudy is the part of a [Comparison] that concerns one study.
type ComparedStudy struct {
	Name  string
	Rows  []ComparedRow // the old record's rows, then those that only the new one has
	Notes []string      // what helps to explain a difference, and is not one itself
}

// A ComparedRow is the part of a [Comparison] that concerns one row.
type ComparedRow struct {
	Name        string   // the labels that tell it from the others
	Differences []string // empty if it passes
	// CoverageShift and WidthShift are the changes that the tests would catch nine
	// times in ten, the second as a share of the width. They are 0 without a test.
	CoverageShift, WidthShift float64
}

// Differs reports whether any row has a difference.
func (c *Comparison) Differs() bool {
	return slices.ContainsFunc(c.Studies, func(s ComparedStudy) bool { return s.differing() > 0 })
}

func (s *ComparedStudy) differing() int {
	count := 0
	for _, row := range s.Rows {
		if len(row.Differences) > 0 {
			count++
		}
	}
	return count
}

// ReadPairs reads two results directories, or two directories of them, whose studies it matches by name.
func ReadPairs(oldDir, newDir string) ([]Pair, error) {
	oldNames, err := studiesIn(oldDir)
	if err != nil {
		return nil, err
	}
	newNames, err := studiesIn(newDir)
	if err != nil {
		return nil, err
	}
	if (oldNames[0] == "") != (newNames[0] == "") {
		one, many, example := oldDir, newDir, newNames[0]
		if newNames[0] == "" {
			one, many, example = newDir, oldDir, oldNames[0]
		}
		return nil, fmt.Errorf("%s is one study but %s is a directory of studies; name one of them, such as %s", one, many, filepath.Join(many, example))
	}
	var pairs []Pair
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(oldNames, newNames)))) {
		pair := Pair{Name: name}
		if slices.Contains(oldNames, name) {
			if pair.Old, err = Read(filepath.Join(oldDir, name)); err != nil {
				return nil, err
			}
		}
		if slices.Contains(newNames, name) {
			if pair.New, err = Read(filepath.Join(newDir, name)); err != nil {
				return nil, err
			}
		}
		if name == "" {
			pair.Name = filepath.Base(pair.New.Scenario.Name)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// studiesIn returns the paths of the studies relative to dir: only "" if dir is one itself.
func studiesIn(dir string) ([]string, error) {
	if !Exists(dir) {
		if names, err := Studies(dir); err == nil && len(names) > 0 {
			return names, nil
		}
		_, err := Read(dir)
		return []string{""}, err
	}
	return []string{""}, nil
}

// Compare matches each pair's rows by their labels. With exact set, they must
// have the same numbers, to the digits of the CSV. Otherwise their coverage,
// width and failures are tested, all the pairs together at [FalseAlarmRate].
// Either way, a row that one side lacks is a difference.
func Compare(pairs []Pair, exact bool) *Comparison {
	c := &Comparison{Exact: exact}
	matches := make([][]match, len(pairs))
	for i, pair := range pairs {
		matches[i] = pair.matchRows()
		for _, m := range matches[i] {
			if !exact && m.absence() == "" {
				c.Tests += m.countTests()
			}
		}
	}
	c.Limit = ZLimit(c.Tests)
	for i, pair := range pairs {
		study := ComparedStudy{Name: pair.Name, Notes: pair.notes(exact)}
		factors := namingFactors(pair.Old, pair.New)
		for _, m := range matches[i] {
			row := ComparedRow{Name: m.labels.describe(factors)}
			switch absence := m.absence(); {
			case absence != "":
				row.Differences = []string{absence}
			case exact:
				row.Differences = m.changedNumbers(pair)
			default:
				m.test(&row, c.Limit)
			}
			study.Rows = append(study.Rows, row)
		}
		c.Studies = append(c.Studies, study)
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
	case m.new == nil || m.new.Replications() == 0:
		return "missing from the new results"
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

// namingFactors returns the factors that tell the records' rows apart, and always the band.
func namingFactors(records ...*Record) []Factor {
	var differs [NumFactors]bool
	var first *Labels
	for _, r := range records {
		for i := 0; r != nil && i < len(r.Rows); i++ {
			if first == nil {
				first = &r.Rows[i].Labels
			}
			for f, label := range &r.Rows[i].Labels {
				differs[f] = differs[f] || label != first[f]
			}
		}
	}
	var factors []Factor
	for f := range NumFactors {
		if differs[f] || f == Band {
			factors = append(factors, f)
		}
	}
	return factors
}
