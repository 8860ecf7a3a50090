package main

import (
	"strings"
	"testing"
	"time"

	"github.com/bandsim/bandsim/engine"
)

// meterOutput runs a meter through 25 seconds of a run that would take 100.
func meterOutput(columns int) string {
	var stderr strings.Builder
	m := newProgressMeter(&stderr, "study.yaml")
	m.columns = columns
	for tenths := range int64(250) {
		m.now = func() time.Time { return m.started.Add(time.Duration(tenths) * time.Second / 10) }
		m.update(engine.Progress{Done: 500 * tenths, Total: 500_000})
	}
	m.clear()
	return stderr.String()
}

func TestALogGetsALineEveryTenSeconds(t *testing.T) {
	const want = "study.yaml: 10%, 50,000 of 500,000 replications, 5,000/s, 90 s left\n" +
		"study.yaml: 20%, 100,000 of 500,000 replications, 5,000/s, 80 s left\n"
	if got := meterOutput(0); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestATerminalGetsABarThatIsCleared(t *testing.T) {
	got := meterOutput(80)
	if !strings.Contains(got, " 20% |") || !strings.Contains(got, "5,000/s, 80 s left") || strings.Contains(got, "\n") || !strings.HasSuffix(got, "   \r") {
		t.Errorf("the bar ends in %q", got[max(0, len(got)-300):])
	}
}
