package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// Options says how a study is run. The zero value runs all of it, on every
// processor, and writes nothing.
type Options struct {
	// Workers is the number of goroutines that simulate; 0 means [DefaultWorkers].
	// No result depends on it.
	Workers int
	// Shard limits the run to one share of each cell's replications.
	Shard results.Shard
	// Dir is a results directory. The run computes only what is missing there,
	// and saves to it every two seconds.
	Dir string
	// Afresh computes everything, whatever Dir holds. A record that is there is
	// replaced only once the run is complete, and never by a smaller one.
	Afresh bool
	// PerReplication receives a CSV with a line for each replication of each row,
	// by cell and then by replication. Replications that Dir holds are computed
	// again for it, so that it always adds up to the finished record.
	PerReplication io.Writer
	// Progress is called about ten times a second, and Note with each remark on
	// what Dir held. Both are called from the goroutine that called Run.
	Progress func(Progress)
	Note     func(string)
	// Program is the version of the calling program, for the record.
	Program string
}

// Progress counts the data sets that a run has analysed, of those that it has
// to. In a study with a precision, Total falls as cells stop short of the cap.
type Progress struct{ Done, Total int64 }

// ErrStopped is wrapped by the error of a run whose context ended first.
var ErrStopped = errors.New("stopped early")

const (
	progressInterval = 100 * time.Millisecond
	saveInterval     = 2 * time.Second
	// stopGrace is how long a stopped run waits for blocks that are under way.
	stopGrace = 300 * time.Millisecond
)

// Run simulates a study and returns its record.
//
// If ctx ends first, Run saves and returns what has been counted, with an error
// that wraps [ErrStopped]. It does so within a second: a worker in the middle of
// a slow block is left to finish that block, whose result is dropped. After any
// other error the record is nil.
func Run(ctx context.Context, study *scenarios.Study, options Options) (record *results.Record, err error) {
	if record, err = Describe(study, options); err != nil {
		return nil, err
	}
	saver, err := openSaver(record, options)
	if err != nil {
		return nil, err
	}
	defer func() {
		if closing := saver.close(); closing != nil {
			record, err = nil, closing
		}
	}()
	p, err := newPool(ctx, study, record, options)
	if err != nil {
		return nil, err
	}
	defer p.stop()
	if err := saver.checkpoint(p); err != nil {
		return nil, err
	}

	failure := supervise(p, saver, options.Progress)
	complete := p.complete()
	if err := saver.finish(complete); failure == nil {
		failure = err
	}
	switch {
	case failure != nil:
		return nil, failure
	case !complete:
		return record, fmt.Errorf("%w: %w", ErrStopped, context.Cause(ctx))
	}
	return record, nil
}

// supervise starts the workers, and reports and saves until they are done or
// have been stopped. After it, nothing changes the record.
func supervise(p *pool, saver *saver, report func(Progress)) error {
	defer p.close()
	finished := p.start()
	progress := time.NewTicker(progressInterval)
	defer progress.Stop()
	save := time.NewTicker(saveInterval)
	defer save.Stop()
	for {
		select {
		case <-finished:
			return p.failure()
		case <-p.stopping.Done():
			select {
			case <-finished:
			case <-time.After(stopGrace):
			}
			return p.failure()
		case <-progress.C:
			if report != nil {
				report(p.progress())
			}
		case <-save.C:
			if err := saver.checkpoint(p); err != nil {
				p.fail(err)
			}
		}
	}
}
