package results

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sort"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/bandsim/bandsim/internal/escape"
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
		{"measures", a.Measures.list(), b.Measures.list()},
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
			return append(differences, fmt.Sprintf("the row %s is %s but not %s", b.Rows[i].Labels.describe(namingFactors(a, b)), inB, inA))
		}
	}
	return differences
}

func (m Measures) list() string {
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

// explainGaps names the shards to run, or the replications if the parts were not cut one way.
func (m *merger) explainGaps() error {
	const orPartial = "or merge what there is with --partial"
	r := m.whole
	var gaps Ranges // the replications that some row lacks
	for _, cell := range r.Cells() {
		goal := r.Goal(cell)
		for i := range cell {
			for _, gap := range cell[i].Ranges.Missing(goal) {
				for _, fresh := range gaps.Missing(gap) {
					gaps.insert(fresh)
				}
			}
		}
	}
	count := m.shardCount()
	if count == 0 {
		return fmt.Errorf("replications %v of %d are missing; add the shards that hold them, %s", gaps, r.Replications, orPartial)
	}

	var shards Ranges // numbered from 0, like replications
	holding := func(replication int64) int64 {
		return int64(sort.Search(count, func(k int) bool { return Shard{k + 1, count}.Range(r.Replications).To > replication }))
	}
	for _, gap := range gaps {
		for _, fresh := range shards.Missing(Range{holding(gap.From), holding(gap.To-1) + 1}) {
			shards.insert(fresh)
		}
	}
	const shown = 10
	var lines []string
	for _, run := range shards {
		for k := run.From; k < run.To && len(lines) < shown; k++ {
			lines = append(lines, m.explainGap(Shard{int(k) + 1, count}))
		}
	}
	if more := int(shards.Count()) - len(lines); more > 0 {
		lines = append(lines, "and "+plural(more, "more shard"))
	}
	return fmt.Errorf("replications %v of %d are missing:%s\nrun these and merge again, %s", gaps, r.Replications, indented(lines), orPartial)
}

// shardCount returns the number of shards that the study was cut into, or 0 if the parts do not agree.
func (m *merger) shardCount() int {
	count := 0
	for _, p := range m.parts {
		if count != 0 && p.shard.Count != 0 && p.shard.Count != count {
			return 0
		}
		count = max(count, p.shard.Count)
	}
	return count
}

func (m *merger) explainGap(shard Shard) string {
	r := m.whole
	state, dir := "was not given", "DIR"
	if i := slices.IndexFunc(m.parts, func(p part) bool { return p.shard == shard }); i >= 0 {
		state, dir = "is unfinished", escape.Shell(m.parts[i].dir)
	}
	command := "simulate run " + escape.Shell(r.Scenario.Name)
	for _, filter := range r.Scenario.Where {
		command += " --where " + escape.Shell(filter)
	}
	return fmt.Sprintf("shard %v %s: %s --seed %d --replications %d --shard %v --out %s", shard, state, command, r.Seed, r.Replications, shard, dir)
}
