package results

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Each step runs into the same directory. It must print what a fresh run would, and do no more work than it has to.
func TestRunningAgainAddsOnlyWhatIsMissing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	with := func(r *Record, measures Measures, baseline string) *Record {
		r.Measures, r.Baseline = measures, baseline
		return r
	}
	width, both := Measures{Width: true}, Measures{Width: true, Profile: true}
	for _, step := range []struct {
		name  string
		study *Record
		work  int64
		note  string
	}{
		{"first", newStudy(100, 1, "a"), 100, ""},
		{"the same", newStudy(100, 1, "a"), 0, ""},
		{"more replications", newStudy(500, 1, "a"), 400, ""},
		{"a cell and a band more", newStudy(500, 2, "b", "a"), 1500, ""},
		{"a band less", newStudy(600, 2, "b"), 200, "also holds 2 rows"},
		{"the band back", newStudy(600, 2, "a", "b"), 200, ""},
		{"no widths", with(newStudy(700, 2, "a", "b"), Measures{}, ""), 400, ""},
		{"widths back", newStudy(700, 2, "a", "b"), 400, ""},
		{"a profile", with(newStudy(700, 2, "a", "b"), both, ""), 2800, "counting 4 rows afresh"},
		{"a baseline", with(newStudy(700, 2, "a", "b"), width, "a"), 2800, "afresh"},
		{"another baseline", with(newStudy(700, 2, "a", "b"), width, "b"), 2800, "afresh"},
		{"the first baseline", with(newStudy(700, 2, "a", "b"), width, "a"), 0, ""},
		{"the profile again", with(newStudy(700, 2, "a", "b"), both, ""), 0, ""},
	} {
		work, notes := runInto(t, dir, step.study)
		if work != step.work || (notes == "") != (step.note == "") {
			t.Errorf("%s: %d replications, want %d; notes %q", step.name, work, step.work, notes)
		}
		wantText(t, notes, step.note)
		stored, err := Read(dir)
		must(t, err)
		if diff := cmp.Diff(afresh(t, step.study), csvOf(t, stored)); diff != "" {
			t.Errorf("%s: %s", step.name, diff)
		}
	}
}

func TestAskingForFewerDeletesNothing(t *testing.T) {
	dir := t.TempDir()
	more, fewer := newStudy(500, 1, "a"), newStudy(100, 1, "a")
	runInto(t, dir, more)
	_, notes := runInto(t, dir, fewer)
	wantText(t, notes, "more than the 100 replications")
	if csvOf(t, fewer) != csvOf(t, more) || !fewer.Complete() || len(fewer.shelf.Rows) > 0 {
		t.Errorf("got\n%s", csvOf(t, fewer))
	}
}

func TestPrecisionWithANewBandMatchesAFreshRun(t *testing.T) {
	for seed := range uint64(5) {
		dir := t.TempDir()
		for _, r := range []*Record{newStudy(1100, 2, "a"), newStudy(9000, 2, "a"), newStudy(9000, 2, "a", "b")} {
			r.Seed, r.Precision = seed, 0.0075 // met near 1,600, by some bands and not by others
			runInto(t, dir, r)
			if diff := cmp.Diff(afresh(t, r), csvOf(t, r)); diff != "" {
				t.Errorf("seed %d: %s", seed, diff)
			}
		}
	}
}

func TestAnotherStudyIsRefused(t *testing.T) {
	dir := t.TempDir()
	runInto(t, dir, newStudy(30, 1, "a", "kept"))
	runInto(t, dir, newStudy(30, 1, "a"))
	for want, change := range map[string]func(*Record){
		"the seed is 1 there but 2 here":                   func(r *Record) { r.Seed = 2 },
		"the stream version is 1 there but 2 here":         func(r *Record) { r.Stream = 2 },
		`means "meaning of normal" there but "t(3)" here`:  func(r *Record) { r.Factors[Errors][0].Meaning = "t(3)" },
		`means "meaning of kept" there but "scheffe" here`: func(r *Record) { r.Factors[Band][1].Meaning = "scheffe" },
		"a whole study of 30 replications, not shard 1/2":  func(r *Record) { r.Shard = Shard{1, 2} },
	} {
		r := newStudy(30, 1, "a", "kept")
		change(r)
		store, err := Open(dir)
		must(t, err)
		_, err = store.Resume(r)
		wantError(t, err, dir, want)
		must(t, store.Close())
	}
}

func TestAShardKeepsToItsShare(t *testing.T) {
	dir := saved(t, shardOf(t, 30, Shard{2, 3}))
	for _, r := range []*Record{shardOf(t, 30, Shard{1, 3}), shardOf(t, 60, Shard{2, 3})} {
		store, err := Open(dir)
		must(t, err)
		_, err = store.Resume(r)
		wantError(t, err, "holds shard 2/3 of 30 replications")
		must(t, store.Close())
	}
	whole := newStudy(30, 2, "a", "b")
	if work, _ := runInto(t, dir, whole); work != 4*20 || csvOf(t, whole) != afresh(t, whole) {
		t.Errorf("filling the gaps took %d and gave\n%s", work, csvOf(t, whole))
	}
}
