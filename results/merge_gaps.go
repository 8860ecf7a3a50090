package results

import (
	"fmt"
	"slices"
	"sort"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/phrase"
)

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
		lines = append(lines, "and "+phrase.Counted(more, "more shard"))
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
