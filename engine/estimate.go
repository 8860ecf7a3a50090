package engine

import (
	"cmp"
	"context"
	"math/bits"
	"time"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// A Cost is how long a study should take.
type Cost struct {
	// Seconds is the time on one worker, at the cap if the study has a precision.
	Seconds float64
	// Timed is the number of cells that were timed. If it is 0, the first took too
	// long, and Seconds is what the study would take were every block that slow.
	Timed int
}

const (
	estimateBudget = 500 * time.Millisecond // after which no further cell is timed
	timePerCell    = 4 * time.Millisecond
)

// Estimate times a few blocks of each cell, or in a large study of as many cells
// as fit in half a second, and scales that up. It returns what it has when ctx ends.
func Estimate(ctx context.Context, study *scenarios.Study) (Cost, error) {
	type timing struct {
		seconds float64
		err     error
	}
	start, cells := time.Now(), len(study.Cells)
	timed, sum := 0, 0.0
	// Counting with reversed bits spreads the first few cells over the whole study.
	width := bits.Len(uint(cells - 1))
	for k := uint(0); k < 1<<width && (timed == 0 || time.Since(start) < estimateBudget); k++ {
		i := int(bits.Reverse(k) >> (bits.UintSize - width))
		if i >= cells {
			continue
		}
		result := make(chan timing, 1)
		go func() {
			seconds, err := timeCell(ctx, study, &study.Cells[i])
			result <- timing{seconds, err}
		}()
		var t timing
		select {
		case t = <-result:
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			break
		}
		if t.err != nil {
			return Cost{}, t.err
		}
		timed, sum = timed+1, sum+t.seconds
	}
	if timed == 0 {
		blocks := max(1, float64(study.Replications)/vec.Lanes)
		return Cost{Seconds: time.Since(start).Seconds() * blocks * float64(cells)}, nil
	}
	return Cost{Seconds: sum / float64(timed) * float64(cells), Timed: timed}, nil
}

// timeCell returns the seconds that a cell's set-up and replications should take.
func timeCell(ctx context.Context, study *scenarios.Study, cell *scenarios.Cell) (float64, error) {
	start := time.Now()
	r, err := newRunner(study, cell)
	if err != nil {
		return 0, err
	}
	var next int64
	timeBlocks := func(blocks int64) (time.Duration, error) {
		start, from := time.Now(), next
		next += blocks * vec.Lanes
		_, err := r.run(ctx, segment{Range: results.Range{From: from, To: next}})
		return time.Since(start), cmp.Or(err, ctx.Err())
	}
	_, err = timeBlocks(1)
	setUp := time.Since(start)
	for blocks := int64(1); err == nil; blocks *= 2 {
		var took time.Duration
		// A small cell is not worth timing for longer than it would run.
		if took, err = timeBlocks(blocks); err == nil && (took >= timePerCell/2 || next >= r.study.Replications) {
			rest := float64(max(0, r.study.Replications-vec.Lanes))
			return setUp.Seconds() + took.Seconds()*rest/float64(blocks*vec.Lanes), nil
		}
	}
	return 0, err
}
