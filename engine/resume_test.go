package engine_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
)

var watchedMethods atomic.Int64

// watch returns a scenario whose first-y band calls hook with the number of data
// sets that it has seen. Each call makes a method of its own, since a stopped run
// may leave a worker to finish its block during a later test.
func watch(t *testing.T, text string, hook func(seen int64)) string {
	t.Helper()
	name := fmt.Sprint("watched-", watchedMethods.Add(1))
	var seen atomic.Int64
	err := bands.Register(name, "for tests", func(s bands.Sample) (bands.Band, error) {
		hook(seen.Add(1))
		return around(s.Y[0]), nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return edited(t, text, "first-y", name)
}

const watched = `
replications: 3000
n: [3, 4]
interval: points(0.5)
bands:
  watched: {method: first-y}
`

// runUntilDone stops and resumes a study after every so many data sets.
func runUntilDone(t *testing.T, text string, every int64, workers int) (record *results.Record, stops int) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	var stop atomic.Pointer[context.CancelFunc]
	text = watch(t, text, func(seen int64) {
		if seen%every == 0 {
			(*stop.Load())()
		}
	})
	for ; ; stops++ {
		ctx, cancel := context.WithCancel(t.Context())
		stop.Store(&cancel)
		record, err := engine.Run(ctx, parse(t, text), engine.Options{Dir: dir, Workers: workers})
		cancel()
		if err == nil {
			return record, stops
		}
		if !errors.Is(err, engine.ErrStopped) || !errors.Is(err, context.Canceled) || record.Complete() {
			t.Fatalf("got %v", err)
		}
		stored, err := results.Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		sameText(t, "the saved record", csvOf(t, stored), csvOf(t, record))
	}
}

func TestStopsChangeNothing(t *testing.T) {
	want := csvOf(t, run(t, parse(t, watched), engine.Options{}))
	got, stops := runUntilDone(t, watched, 700, 3)
	sameText(t, "after stops", csvOf(t, got), want)
	if stops < 3 {
		t.Errorf("the run was stopped only %d times", stops)
	}
}

func TestAStopDoesNotWaitForASlowBlock(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	returned := make(chan struct{})
	defer close(returned)
	text := watch(t, watched, func(seen int64) {
		if seen == 17 {
			cancel()
			<-returned
		}
	})
	record, err := engine.Run(ctx, parse(t, text), engine.Options{Workers: 1})
	if !errors.Is(err, engine.ErrStopped) || record.Rows[0].Replications() != 16 || record.Rows[1].Replications() != 0 {
		t.Fatalf("got %v and %+v", err, record)
	}
}

func TestARunSavesAsItGoes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	saved := make(chan struct{})
	text := watch(t, watched, func(seen int64) {
		if seen == 17 {
			select {
			case <-saved:
			case <-time.After(time.Minute):
				t.Error("the first block was never saved")
			}
		}
	})
	waiting := true
	run(t, parse(t, text), engine.Options{Dir: dir, Workers: 1, Progress: func(p engine.Progress) {
		if stored, err := results.Read(dir); err != nil || p.Total != 6000 {
			t.Errorf("%v, with progress %+v", err, p)
		} else if waiting && stored.Rows[0].Replications() == 16 {
			waiting = false
			close(saved)
		}
	}})
}

func TestAnExtendedRunEqualsAFreshOne(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	text := edited(t, mixed, "403", "101", "[12, 20]", "[12]", "[0.2, 0.05]", "[0.2]", "  resampled:", "#  resampled:")
	for _, change := range [][]string{
		nil,
		{"101", "150"},
		{"#  resampled:", "  resampled:"},
		{"[12]", "[20, 12]", "150", "200"},
		{"[0.2]", "[0.2, 0.05]", "200", "251"},
		{"baseline: known", "baseline: smoothed"},
	} {
		text = edited(t, text, change...)
		got := run(t, parse(t, text), engine.Options{Dir: dir, Workers: 3})
		sameText(t, fmt.Sprint("after ", change), csvOf(t, got), csvOf(t, run(t, parse(t, text), engine.Options{})))
	}
}

func TestOnlyWhatIsMissingIsComputed(t *testing.T) {
	options := engine.Options{Dir: filepath.Join(t.TempDir(), "out")}
	var seen atomic.Int64
	text := watch(t, watched, func(int64) { seen.Add(1) })
	more := edited(t, text, "3000", "3005")
	for _, step := range []struct {
		text string
		want int64
	}{
		{text, 6000},
		{text, 0},
		{more, 10},
		{more + "  other: {method: first-y}", 0},
		{text, 0},
	} {
		seen.Store(0)
		if run(t, parse(t, step.text), options); seen.Load() != step.want {
			t.Errorf("%d data sets were analysed, want %d, for%s", seen.Load(), step.want, step.text)
		}
	}
}

func TestAfreshRecomputesAndLosesNothing(t *testing.T) {
	options := engine.Options{Dir: filepath.Join(t.TempDir(), "out"), Afresh: true, Workers: 1}
	var seen atomic.Int64
	ctx, cancel := context.WithCancel(t.Context())
	text := watch(t, watched, func(int64) {
		if seen.Add(1) == 12100 {
			cancel()
		}
	})
	want := csvOf(t, run(t, parse(t, text), options))
	if run(t, parse(t, text), options); seen.Load() != 12000 {
		t.Errorf("two runs analysed %d data sets, want 12000", seen.Load())
	}
	if _, err := engine.Run(ctx, parse(t, text), options); !errors.Is(err, engine.ErrStopped) {
		t.Errorf("a stopped run gave %v", err)
	}
	if _, err := engine.Run(t.Context(), parse(t, edited(t, text, "3000", "100")), options); err == nil || !strings.Contains(err.Error(), "would lose") {
		t.Errorf("a shorter run gave %v", err)
	}
	stored, err := results.Read(options.Dir)
	if err != nil {
		t.Fatal(err)
	}
	sameText(t, "the stored record", csvOf(t, stored), want)
}

func TestPrecision(t *testing.T) {
	// At sigma 1 the band covers 68% of the time: an se of 0.008 takes 3,400 replications.
	// At sigma 0.3 it nearly always covers, which the first 1,000 settle.
	text := edited(t, watched, "replications: 3000", "replications: 100000\nprecision: 0.008", "n: [3, 4]", "n: 3\nsigma: [1, 0.3]")
	record := run(t, parse(t, text), engine.Options{Workers: 1})
	if a, b := record.Rows[0].Replications(), record.Rows[1].Replications(); a != 4000 || b != 1000 {
		t.Fatalf("the cells stopped at %d and %d, want 4000 and 1000", a, b)
	}
	want := csvOf(t, record)
	for _, workers := range []int{2, 7} {
		sameText(t, "more workers", csvOf(t, run(t, parse(t, text), engine.Options{Workers: workers})), want)
	}
	stopped, _ := runUntilDone(t, text, 450, 3)
	sameText(t, "after stops", csvOf(t, stopped), want)

	options := engine.Options{Dir: filepath.Join(t.TempDir(), "out")}
	if capped := run(t, parse(t, edited(t, text, "100000", "3500")), options); capped.Rows[0].Replications() != 3500 {
		t.Errorf("the cap of 3500 gave %d replications", capped.Rows[0].Replications())
	}
	sameText(t, "a raised cap", csvOf(t, run(t, parse(t, text), options)), want)
	text = edited(t, text, "bands:\n", "alpha: 0.5\nbands:\n  half: {method: pointwise}\n")
	options.Dir += "2"
	run(t, parse(t, text, "band=watched"), options)
	sameText(t, "an added band", csvOf(t, run(t, parse(t, text), options)), csvOf(t, run(t, parse(t, text), engine.Options{})))

	_, err := engine.Run(t.Context(), parse(t, text), engine.Options{Shard: results.Shard{Index: 1, Count: 2}})
	if err == nil || !strings.Contains(err.Error(), "shard") {
		t.Errorf("precision with shards gave %v", err)
	}
}
