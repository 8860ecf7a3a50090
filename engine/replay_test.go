package engine_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
)

func TestReplayGivesTheVerdictsThatRunCounted(t *testing.T) {
	for _, design := range []string{"design=fixed", "design=random"} {
		study := parse(t, edited(t, mixed, "403", "40"), "n=12", design)
		var file strings.Builder
		rows := len(run(t, study, engine.Options{PerReplication: &file}).Rows)
		misses := 0
		for r, lines := range slices.Collect(slices.Chunk(readCSV(t, file.String()), rows)) {
			replayed, err := engine.Replay(study, int64(r))
			if err != nil {
				t.Fatal(err)
			}
			for i, got := range readCSV(t, csvOf(t, replayed.Record)) {
				want := lines[i]
				if want["replication"] != strconv.Itoa(r+1) || got.labels() != want.labels() || got["covered"] != want["covered"] ||
					got["above"] != want["above"] || got["below"] != want["below"] || !within(got.number("width")/want.number("width"), 1, 1e-5) {
					t.Fatalf("replayed %v\nlisted %v", got, want)
				}
				if holds(replayed.Bands[i]) != (got["covered"] == "1") {
					t.Errorf("replication %d: the drawn band contradicts %v", r, got)
				}
				misses += 1 - int(got.number("covered"))
			}
		}
		if misses == 0 {
			t.Error("no band missed")
		}
	}
}

func holds(band engine.ReplayedBand) bool {
	for _, x := range slices.Concat(band.Points...) {
		_, lower, upper := band.At([]float64{x})
		if target := band.Target([]float64{x}); target < lower || target > upper {
			return false
		}
	}
	return true
}

func TestReplayReachesADistantReplication(t *testing.T) {
	study := parse(t, watched, "n=3")
	far, err := engine.Replay(study, 999_999_999_999)
	if err != nil {
		t.Fatal(err)
	}
	// The same low 32 bits, in case a counter were cut short.
	near, err := engine.Replay(study, 999_999_999_999%(1<<32))
	if err != nil {
		t.Fatal(err)
	}
	if far.Record.Rows[0].Replications() != 1 || slices.Equal(far.Y, near.Y) {
		t.Errorf("got %v and %v", far.Y, near.Y)
	}
}

func TestReplayAsksForOneCell(t *testing.T) {
	_, err := engine.Replay(parse(t, mixed, "n=12"), 0)
	if err == nil || !strings.HasSuffix(err.Error(), "as in --where design=fixed") {
		t.Errorf("got %v", err)
	}
}
