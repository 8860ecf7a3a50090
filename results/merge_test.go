package results

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func shardOf(t *testing.T, replications int64, shard Shard, changes ...func(*Record)) *Record {
	t.Helper()
	r := newStudy(replications, 2, "a", "b")
	r.Shard = shard
	for _, change := range changes {
		change(r)
	}
	finish(t, r)
	return r
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	everything := func(r *Record) { r.Baseline, r.Measures.Profile = "a", true }
	reversed := func(r *Record) { slices.Reverse(r.Rows) }
	whole := shardOf(t, 1001, Shard{}, everything)
	merged, err := Merge([]string{
		saved(t, shardOf(t, 1001, Shard{4, 4}, everything)),
		saved(t, shardOf(t, 1001, Shard{1, 2}, everything, reversed)),
		saved(t, shardOf(t, 1001, Shard{3, 4}, everything)),
	}, false)
	must(t, err)
	if diff := cmp.Diff(whole, merged, cmp.AllowUnexported(Record{})); diff != "" {
		t.Error(diff)
	}
}

func TestMergeNamesTheShardsToRun(t *testing.T) {
	first, last := saved(t, shardOf(t, 100, Shard{1, 4})), saved(t, shardOf(t, 100, Shard{4, 4}))
	stopped := shardOf(t, 100, Shard{3, 4})
	stopped.Rows[2].Tally = *count(stopped, stopped.Rows[2].Labels, Range{50, 60})
	third := saved(t, stopped)
	dirs := []string{first, third, last}

	_, err := Merge(dirs, false)
	wantError(t, err, "replications 26 to 50, 61 to 75 of 100 are missing",
		"shard 2/4 was not given: simulate run study.yaml --seed 1 --replications 100 --shard 2/4 --out DIR",
		"shard 3/4 is unfinished", "--partial")

	partial, err := Merge(dirs, true)
	must(t, err)
	if partial.Complete() || partial.Rows[0].Replications() != 75 || partial.Rows[2].Replications() != 60 {
		t.Errorf("the partial merge is\n%s", csvOf(t, partial))
	}
	_, err = Merge([]string{saved(t, partial)}, false)
	wantError(t, err, "26 to 50, 61 to 75", "add the shards that hold them")
}

func TestMergeRefusesOverlapsAndMixedStudies(t *testing.T) {
	first := saved(t, shardOf(t, 100, Shard{1, 2}))
	for want, second := range map[string]*Record{
		"(shard 2/4) overlap: both hold replications 26 to 50": shardOf(t, 100, Shard{2, 4}),
		"replications is 100 in":                               shardOf(t, 200, Shard{2, 2}),
		"the seed is 1 in":                                     shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Seed = 2 }),
		"the stream version":                                   shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Stream = 2 }),
		`but "x^2" in`:                                         shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Factors[Curve][0].Meaning = "x^2" }),
		"measures is [coverage, width] in":                     shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Measures.Width = false }),
		"baseline is":                                          shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Baseline = "a" }),
		"the number of rows is 4 in":                           shardOf(t, 100, Shard{2, 2}, func(r *Record) { r.Rows = r.Rows[:2] }),
		"the row n=1 band=c is in":                             newStudy(100, 2, "a", "c"),
	} {
		_, err := Merge([]string{first, saved(t, second)}, true)
		wantError(t, err, first, want)
	}
}

func TestMergingIntoStoredResultsLosesNothing(t *testing.T) {
	longer := shardOf(t, 200, Shard{})
	store, err := Open(saved(t, longer))
	must(t, err)
	merged := shardOf(t, 100, Shard{})
	_, err = store.Resume(merged)
	must(t, err)
	must(t, store.Close())
	if diff := cmp.Diff(csvOf(t, longer), csvOf(t, merged)); diff != "" {
		t.Error(diff)
	}
}

func BenchmarkMergeThousandShardsOfThousandRows(b *testing.B) {
	const shards = 1000
	dirs := make([]string, shards)
	for k := range dirs {
		r := newStudy(4*shards, 200, "a", "b", "c", "d", "e")
		r.Shard = Shard{k + 1, shards}
		finish(b, r)
		dirs[k] = saved(b, r)
	}
	for b.Loop() {
		_, err := Merge(dirs, false)
		must(b, err)
	}
}
