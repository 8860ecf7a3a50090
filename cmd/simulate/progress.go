package main

import (
	"fmt"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/phrase"
)

const (
	barDelay    = 300 * time.Millisecond // a shorter run shows no bar
	barSteps    = 1000
	logInterval = 10 * time.Second
)

// A progressMeter shows a run's progress on standard error: as a bar on a
// terminal, and elsewhere as a whole line every ten seconds.
type progressMeter struct {
	stderr  io.Writer
	name    string
	columns int // of the terminal, or 0
	now     func() time.Time

	started, logged time.Time
	bar             *progressbar.ProgressBar
}

func newProgressMeter(stderr io.Writer, name string) *progressMeter {
	now := time.Now()
	return &progressMeter{stderr: stderr, name: name, columns: terminalWidth(stderr), now: time.Now, started: now, logged: now}
}

// update shows p if it is time to. A meter that cannot be drawn must not stop
// the run, so its errors are dropped.
func (m *progressMeter) update(p engine.Progress) {
	now := m.now()
	elapsed := now.Sub(m.started)
	share := float64(p.Done) / float64(max(p.Total, 1))
	switch {
	case m.columns == 0 && now.Sub(m.logged) >= logInterval:
		m.logged = now
		printMessage(m.stderr, fmt.Sprintf("%s: %d%%, %s of %s replications, %s",
			m.name, int(100*share), phrase.Grouped(p.Done), phrase.Grouped(p.Total), pace(p, elapsed)))
	case m.columns > 0 && elapsed >= barDelay:
		if m.bar == nil {
			m.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(m.stderr),
				progressbar.OptionSetWidth(min(30, max(m.columns-50, 1))), progressbar.OptionShowDescriptionAtLineEnd(),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
		}
		_ = m.bar.Set(min(int(share*barSteps), barSteps-1))
		m.bar.Describe(pace(p, elapsed))
	}
}

// clear removes the bar, so that the results start on a clean line.
func (m *progressMeter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

// pace gives the rate so far and the time left at that rate.
func pace(p engine.Progress, elapsed time.Duration) string {
	if p.Done == 0 {
		return "starting"
	}
	rate := float64(p.Done) / elapsed.Seconds()
	left := roughly(float64(p.Total-p.Done) / rate)
	switch {
	case rate >= 1e6:
		return fmt.Sprintf("%.1f million/s, %s left", rate/1e6, left)
	case rate >= 10:
		return fmt.Sprintf("%s/s, %s left", phrase.Grouped(int64(rate)), left)
	}
	return fmt.Sprintf("%.2g/s, %s left", rate, left)
}

// roughly writes a time in seconds in the unit that suits it.
func roughly(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 0.1:
		return "0.1 s"
	case seconds < 10:
		return fmt.Sprintf("%.1f s", seconds)
	case seconds < 2*minute:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f h", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}
