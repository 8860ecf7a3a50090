package engine

import (
	"runtime/debug"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

func TestTheLoopDoesNotAllocate(t *testing.T) {
	for name, text := range map[string]string{
		"least squares": "weights: i\nbaseline: a\nbands: {a: {method: tube, weighting: known}, b: {method: faraway-sun, weighting: smoothed}}",
		"random design": "design: normal(0, 1)\nweights: exp(x)\ncurve: x\nerrors: t(5)\nbands: {a: {method: tube, weighting: known}}",
		"resampling":    "errors: gamma(2)\nbands: {a: {method: bootstrap, resamples: 39}, b: {method: wild, resamples: 39}}",
		"kernel":        "design: i / n\ninterval: design\nbands: {a: {method: eubank-speckman, fit: periodic-kernel}}",
	} {
		t.Run(name, func(t *testing.T) {
			study, err := scenarios.Parse(name, []byte("n: 30\n"+text), nil)
			if err != nil {
				t.Fatal(err)
			}
			r, err := newRunner(study, &study.Cells[0])
			if err != nil {
				t.Fatal(err)
			}
			// AllocsPerRun first makes a call that it does not count, which builds the tables.
			allocations := testing.AllocsPerRun(3, func() {
				if _, err := r.run(t.Context(), segment{Range: results.Range{To: 800}}); err != nil {
					t.Fatal(err)
				}
			})
			if allocations > 0 {
				t.Errorf("%g allocations in 50 blocks", allocations)
			}
		})
	}
}

func TestSegmentsAreWhatEachRowLacks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const size = 12
		held := rapid.SliceOfN(rapid.SliceOfN(rapid.Bool(), size, size), 1, 4).Draw(t, "held")
		goal := results.Range{From: rapid.Int64Range(0, size).Draw(t, "from"), To: rapid.Int64Range(0, size).Draw(t, "to")}
		rows := make([]results.Row, len(held))
		for i := range rows {
			for r := range int64(size) {
				if held[i][r] {
					if err := rows[i].Add(&results.Tally{Ranges: results.Ranges{{From: r, To: r + 1}}}); err != nil {
						t.Fatal(err)
					}
				}
			}
		}
		segments := cutSegments(rows, goal, false)
		for i := range rows {
			for r := range int64(size) {
				queued := slices.ContainsFunc(segments, func(s segment) bool { return s.From <= r && r < s.To && s.lacks(i) })
				if want := goal.From <= r && r < goal.To && !held[i][r]; queued != want {
					t.Fatalf("row %d, replication %d: queued is %v", i, r, queued)
				}
			}
		}
	})
}

func TestWorkersWaitForMemory(t *testing.T) {
	study, err := scenarios.Parse("large", []byte("replications: 50\nn: 40000\nbands: {b: {method: scheffe}}"), nil)
	if err != nil {
		t.Fatal(err)
	}
	record, err := Describe(study, Options{})
	if err != nil {
		t.Fatal(err)
	}
	previous := debug.SetMemoryLimit(100 << 20) // room for one worker of 40 MB
	p, err := newPool(t.Context(), study, record, Options{Workers: 64})
	debug.SetMemoryLimit(previous)
	if err != nil {
		t.Fatal(err)
	}
	r, reserved := p.admit(&p.cells[0])
	if r == nil || p.memory.free.TryAcquire(reserved) {
		t.Fatalf("a second worker fits beside one of %d bytes", reserved)
	}
	p.memory.release(reserved)

	<-p.start()
	if p.close(); !p.complete() || !p.memory.free.TryAcquire(p.memory.budget) {
		t.Errorf("the run is incomplete or has kept memory: %v", p.failure())
	}
}
