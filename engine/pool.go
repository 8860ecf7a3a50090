package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// A chunk should take about chunkTime: long enough to hide the cell's lock, and
// short enough to keep saves fresh and the last workers from finishing alone.
const (
	chunkTime   = 5 * time.Millisecond
	chunkGrowth = 16 // the most that a chunk may exceed the one before, as a ratio
)

// A pool runs a study's cells on several goroutines. While there are cells that
// nobody has started, each worker takes one for itself and so sets it up once.
// After that, workers help wherever most is left.
type pool struct {
	study   *scenarios.Study
	record  *results.Record
	workers int
	cells   []cellWork
	listing *listing // nil without a per-replication file
	memory  *memory

	stopping context.Context
	stop     context.CancelFunc
	firstErr atomic.Pointer[error]
	closed   atomic.Bool // the rows may no longer be changed

	_           [128]byte // keeps the counters out of the flags' cache line
	started     atomic.Int64
	done, total atomic.Int64
}

func newPool(ctx context.Context, study *scenarios.Study, record *results.Record, options Options) (*pool, error) {
	p := &pool{
		study: study, record: record, workers: cmp.Or(options.Workers, DefaultWorkers()),
		cells: make([]cellWork, len(study.Cells)),
	}
	p.memory = newMemory(p.workers)
	if options.PerReplication != nil {
		if row := rowBeyond(record); row != nil {
			return nil, fmt.Errorf("%s holds replications %v, more than are asked for, so the per-replication file would not add up to the table; ask for as many, or run without the directory",
				options.Dir, row.Ranges)
		}
		var err error
		if p.listing, err = newListing(options.PerReplication); err != nil {
			return nil, err
		}
	}
	var total int64
	for i, rows := range record.Cells() {
		total += min(p.cells[i].init(p, &study.Cells[i], rows), math.MaxInt64-total)
	}
	p.total.Store(total)
	p.stopping, p.stop = context.WithCancel(ctx)
	return p, nil
}

// start sets the workers going. The channel is closed when all have returned.
func (p *pool) start() <-chan struct{} {
	var workers sync.WaitGroup
	for range p.workers {
		workers.Go(p.work)
	}
	finished := make(chan struct{})
	go func() {
		workers.Wait()
		close(finished)
	}()
	return finished
}

func (p *pool) work() {
	if p.listing != nil {
		// The listing is in the order of the cells, so all workers keep to that order.
		for i := 0; i < len(p.cells) && !p.stopped(); i++ {
			p.serve(&p.cells[i])
		}
		return
	}
	for c := p.nextCell(); c != nil && !p.stopped(); c = p.nextCell() {
		p.serve(c)
	}
}

func (p *pool) nextCell() *cellWork {
	if i := p.started.Add(1) - 1; i < int64(len(p.cells)) {
		return &p.cells[i]
	}
	var neediest *cellWork
	most := 0.0
	for i := range p.cells {
		if need := p.cells[i].need(); need > most {
			neediest, most = &p.cells[i], need
		}
	}
	return neediest
}

// serve runs chunks of one cell until it has no more.
func (p *pool) serve(c *cellWork) {
	if c.unclaimed.Load() == 0 {
		return
	}
	c.members.Add(1)
	defer c.members.Add(-1)
	// Memory comes before any claim, so that nobody waits for a chunk whose worker waits for memory.
	r, reserved := p.admit(c)
	defer p.memory.release(reserved)
	if r == nil {
		return
	}
	mostBlocks := int64(math.MaxInt32)
	if p.listing != nil {
		r.lines = newLines(c.rows)
		mostBlocks = max(1, maxChunkLines/vec.Lanes/int64(len(c.rows)))
	}
	for blocks, first := int64(1), true; ; first = false {
		claimed, ok := c.claim(blocks)
		if !ok {
			return
		}
		start := time.Now()
		counted, err := r.run(p.stopping, claimed.segment)
		perBlock := max(1, int64(time.Since(start))/((claimed.Count()+vec.Lanes-1)/vec.Lanes))
		if err != nil {
			p.fail(err)
		}
		p.deliver(c, r, chunk{counted, claimed.turn})
		if first {
			c.setUp.Store(perBlock)
		} else {
			c.perBlock.Store(perBlock)
		}
		blocks = max(1, min(int64(chunkTime)/perBlock, chunkGrowth*blocks, mostBlocks))
	}
}

// admit sets up a runner once there is memory for it, and returns the bytes
// reserved. The runner is nil if the run has stopped or the cell is done by then.
func (p *pool) admit(c *cellWork) (r *runner, reserved int64) {
	// Only a runner knows its size. One that is larger than its data alone is
	// dropped while it waits for the rest, and built again.
	for size := vec.DataBytes(c.cell.N()); ; size = r.bytes() {
		reserved, err := p.memory.reserve(p.stopping, size)
		if err != nil || p.stopped() || c.unclaimed.Load() == 0 {
			return nil, reserved
		}
		if r, err = newRunner(p.study, c.cell); err != nil {
			p.fail(err)
			return nil, reserved
		}
		if r.bytes() <= max(size, p.memory.share) {
			return r, reserved
		}
		p.memory.release(reserved)
	}
}

// deliver commits a chunk, after listing it if there is a listing.
func (p *pool) deliver(c *cellWork, r *runner, counted chunk) {
	if p.listing != nil {
		p.listing.await(counted.turn)
		defer p.listing.pass()
		if !p.closed.Load() {
			if err := p.listing.write(r.lines.text); err != nil {
				p.fail(err)
			}
		}
	}
	if err := c.commit(counted.segment, r.tallies); err != nil {
		p.fail(err)
	}
}

func (p *pool) stopped() bool { return p.stopping.Err() != nil }

// fail stops the run. The first error stands.
func (p *pool) fail(err error) {
	p.firstErr.CompareAndSwap(nil, &err)
	p.stop()
}

func (p *pool) failure() error {
	if err := p.firstErr.Load(); err != nil {
		return *err
	}
	return nil
}

// close makes sure that no worker, even one that is still busy, touches the rows
// or the listing again.
func (p *pool) close() {
	p.stop()
	if p.listing != nil {
		p.listing.mu.Lock()
		defer p.listing.mu.Unlock()
	}
	p.closed.Store(true)
}

// complete reports whether a closed pool ran everything. Taking each cell's lock
// also waits for a commit that began before the close.
func (p *pool) complete() bool {
	complete := true
	for i := range p.cells {
		c := &p.cells[i]
		c.mu.Lock()
		complete = complete && c.done
		c.mu.Unlock()
	}
	// A stop may have come just as the last chunk did.
	return complete || p.listing == nil && p.record.Complete()
}

func (p *pool) progress() Progress { return Progress{p.done.Load(), p.total.Load()} }

// snapshot copies the record, locking one cell at a time.
func (p *pool) snapshot() *results.Record {
	record := *p.record
	record.Rows = make([]results.Row, 0, len(p.record.Rows))
	for i := range p.cells {
		c := &p.cells[i]
		c.mu.Lock()
		for j := range c.rows {
			record.Rows = append(record.Rows, results.Row{Labels: c.rows[j].Labels, Tally: c.rows[j].Clone()})
		}
		c.mu.Unlock()
	}
	return &record
}
