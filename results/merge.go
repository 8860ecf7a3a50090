package results

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/bandsim/bandsim/internal/suggest"
)

// Merge joins the records in dirs, which must hold different replications of
// one study. Unless partial is set, they must together hold all of them. Only a
// few records are in memory at a time.
func Merge(dirs []string, partial bool) (*Record, error) {
	if len(dirs) == 0 {
		return nil, errors.New("there is nothing to merge")
	}
	const maxReaders = 8
	var m merger
	for batch := range slices.Chunk(dirs, min(2*runtime.GOMAXPROCS(0), maxReaders)) {
		records, errs := make([]*Record, len(batch)), make([]error, len(batch))
		var readers errgroup.Group
		for i, dir := range batch {
			readers.Go(func() error {
				records[i], errs[i] = Read(dir)
				return errs[i]
			})
		}
		if readers.Wait() != nil {
			return nil, errors.Join(errs...)
		}
		for i, dir := range batch {
			if err := m.add(dir, records[i]); err != nil {
				return nil, err
			}
		}
	}
	if !partial && !m.whole.Complete() {
		return nil, m.explainGaps()
	}
	return m.whole, nil
}

type merger struct {
	whole *Record
	index map[Labels]int
	parts []part
}

// A part is what a merger remembers of each record, to explain a refusal.
type part struct {
	dir   string
	shard Shard
	span  Range // from the first to the last replication of any row
}

func (p part) String() string {
	if p.shard == (Shard{}) {
		return p.dir
	}
	return fmt.Sprintf("%s (shard %v)", p.dir, p.shard)
}

func (m *merger) add(dir string, r *Record) error {
	this := part{dir, r.Shard, r.span()}
	if m.whole == nil {
		r.Shard, r.shelf = Shard{}, shelf{}
		m.whole, m.index, m.parts = r, r.index(), []part{this}
		return nil
	}
	first := m.parts[0].dir
	if differences := m.differences(r, "in "+first, "in "+dir); len(differences) > 0 {
		return fmt.Errorf("cannot merge %s with %s, as they are not the same study:%s", dir, first, indented(differences))
	}
	for i := range r.Rows {
		row := &m.whole.Rows[m.position(r, i)]
		if both, overlaps := row.Ranges.overlap(r.Rows[i].Ranges); overlaps {
			earlier := slices.IndexFunc(m.parts, func(p part) bool { return p.span.From <= both.From && both.From < p.span.To })
			return fmt.Errorf("%v and %v overlap: both hold replications %v; give each shard once", m.parts[earlier], this, both)
		}
		if err := row.Add(&r.Rows[i].Tally); err != nil {
			return fmt.Errorf("cannot merge %s: %w", dir, err)
		}
	}
	m.parts = append(m.parts, this)
	m.whole.takeHistory(r)
	return nil
}

// position returns where r's row i is in the whole, or -1.
func (m *merger) position(r *Record, i int) int {
	if i < len(m.whole.Rows) && m.whole.Rows[i].Labels == r.Rows[i].Labels {
		return i
	}
	if at, ok := m.index[r.Rows[i].Labels]; ok {
		return at
	}
	return -1
}

func (m *merger) differences(b *Record, inA, inB string) []string {
	a := m.whole
	differences := slices.Concat(otherDraws(a, b, inA, inB), changedMeanings(&a.Factors, &b.Factors, inA, inB))
	for _, setting := range [][3]string{
		{"replications", fmt.Sprint(a.Replications), fmt.Sprint(b.Replications)},
		{"measures", listMeasures(a.Measures), listMeasures(b.Measures)},
		{"precision", fmt.Sprint(a.Precision), fmt.Sprint(b.Precision)},
		{"baseline", suggest.Cut(a.Baseline), suggest.Cut(b.Baseline)},
		{"the number of rows", fmt.Sprint(len(a.Rows)), fmt.Sprint(len(b.Rows))},
	} {
		if setting[1] != setting[2] {
			differences = append(differences, fmt.Sprintf("%s is %s %s but %s %s", setting[0], setting[1], inA, setting[2], inB))
		}
	}
	for i := range b.Rows {
		if m.position(b, i) < 0 {
			return append(differences, fmt.Sprintf("the row %s is %s but not %s", describe(b.Rows[i].Labels, namingFactors(a, b)), inB, inA))
		}
	}
	return differences
}

func listMeasures(m Measures) string {
	list := "[coverage"
	if m.Width {
		list += ", width"
	}
	if m.Profile {
		list += ", profile"
	}
	return list + "]"
}

func (r *Record) span() Range {
	var span Range
	for i := range r.Rows {
		if ranges := r.Rows[i].Ranges; len(ranges) > 0 {
			if span.Count() == 0 {
				span = ranges[0]
			}
			span = Range{min(span.From, ranges[0].From), max(span.To, ranges.end())}
		}
	}
	return span
}

// takeHistory adds when and where another part of the study was run.
func (r *Record) takeHistory(other *Record) {
	r.Seconds += other.Seconds
	if other.Started.Before(r.Started) {
		r.Started = other.Started
	}
	if other.Updated.After(r.Updated) {
		r.Updated = other.Updated
	}
	join := func(list, more string) string {
		items := slices.Concat(strings.Split(list, ", "), strings.Split(more, ", "))
		slices.Sort(items)
		return strings.Join(slices.Compact(items), ", ")
	}
	r.Program, r.Platform = join(r.Program, other.Program), join(r.Platform, other.Platform)
}
