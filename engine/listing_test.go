package engine_test

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
)

func list(t *testing.T, text string, options engine.Options) (*results.Record, string) {
	t.Helper()
	var file strings.Builder
	options.PerReplication = &file
	return run(t, parse(t, text), options), file.String()
}

var listed = strings.NewReplacer("403", "203", "  smoothed:", "  '=a, \"b\"':").Replace(mixed)

func TestThePerReplicationFileAddsUpToTheTable(t *testing.T) {
	for _, text := range []string{listed, "replications: 5000\nprecision: 0.0125\nn: [3, 4]\ninterval: points(0.5)\nbands: {b: {method: refuses}}"} {
		record, file := list(t, text, engine.Options{Workers: 7})
		_, alone := list(t, text, engine.Options{Workers: 1})
		sameText(t, "seven workers", file, alone)
		sameText(t, "the table", csvOf(t, record), csvOf(t, run(t, parse(t, text), engine.Options{})))

		sums := map[results.Labels]map[string]float64{}
		for _, line := range readCSV(t, file) {
			sum := sums[line.labels()]
			if sum == nil {
				sum = map[string]float64{}
				sums[line.labels()] = sum
			}
			if sum["replications"]++; line.number("replication") != sum["replications"] {
				t.Fatalf("%v is out of order", line)
			}
			for _, column := range []string{"covered", "failed", "above", "below", "width"} {
				if x := line.number(column); !math.IsNaN(x) {
					sum[column] += x
				}
			}
		}
		for _, row := range readCSV(t, csvOf(t, record)) {
			sum := sums[row.labels()]
			for _, column := range []string{"replications", "covered", "failed", "above", "below"} {
				if sum[column] != row.number(column) {
					t.Errorf("%v: the file's %s add up to %g", row, column, sum[column])
				}
			}
			if width := sum["width"] / (sum["replications"] - sum["failed"]); !within(width/row.number("width"), 1, 1e-5) {
				t.Errorf("%v: the file's mean width is %g", row, width)
			}
		}
	}
}

func TestAResumedRunListsEveryReplication(t *testing.T) {
	fresh, want := list(t, listed, engine.Options{})
	options := engine.Options{Dir: filepath.Join(t.TempDir(), "out"), Workers: 3}
	run(t, parse(t, edited(t, listed, "203", "77"), "band=known"), options)
	for range 2 {
		resumed, got := list(t, listed, options)
		sameText(t, "the file", got, want)
		sameText(t, "the table", csvOf(t, resumed), csvOf(t, fresh))
	}
	options.PerReplication = new(strings.Builder)
	if _, err := engine.Run(t.Context(), parse(t, edited(t, listed, "203", "77")), options); err == nil || !strings.Contains(err.Error(), "would not add up") {
		t.Errorf("asking for fewer gave %v", err)
	}
}

var errFull = errors.New("disk full")

type fillingWriter struct{ room int }

func (w *fillingWriter) Write(p []byte) (int, error) {
	if w.room -= len(p); w.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestAFailedWriteEndsTheRun(t *testing.T) {
	for _, room := range []int{0, 50_000} {
		if _, err := engine.Run(t.Context(), parse(t, listed), engine.Options{Workers: 4, PerReplication: &fillingWriter{room}}); !errors.Is(err, errFull) {
			t.Errorf("with room for %d bytes: %v", room, err)
		}
	}
}
