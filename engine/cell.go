package engine

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// A cellWork hands out one cell's replications and collects their counts. Each
// has its own lock, so workers on different cells never meet.
type cellWork struct {
	pool *pool
	cell *scenarios.Cell

	mu      sync.Mutex
	idle    sync.Cond // signalled when running falls to 0
	rows    []results.Row
	queue   []segment
	planned int64 // where the queue's goal ends
	running int   // chunks claimed and not yet committed
	done    bool

	// These are read without the lock, by workers that look for a cell to help.
	unclaimed atomic.Int64 // replications; with a precision, up to the cap
	members   atomic.Int64
	setUp     atomic.Int64 // nanoseconds that a worker's first block took
	perBlock  atomic.Int64 // nanoseconds that later ones take
}

// A chunk is part of a segment, claimed by one worker.
type chunk struct {
	segment
	// turn is its place in the per-replication listing.
	turn int64
}

// init queues what the rows lack, and returns the most that the cell may have to run.
func (c *cellWork) init(p *pool, cell *scenarios.Cell, rows []results.Row) int64 {
	c.pool, c.cell, c.rows, c.idle.L = p, cell, rows, &c.mu
	if c.plan(); c.done {
		return 0
	}
	most := p.record.Shard.Range(p.record.Replications).To - c.planned
	for _, s := range c.queue {
		most += s.Count()
	}
	c.unclaimed.Store(most)
	return most
}

// plan queues the next goal. No chunk may be running: with a precision, the goal
// depends on every count so far.
func (c *cellWork) plan() {
	goal := c.pool.record.Goal(c.rows)
	goal.From = max(goal.From, c.planned)
	c.queue, c.planned = cutSegments(c.rows, goal, c.pool.listing != nil), goal.To
	c.done = len(c.queue) == 0
}

// claim takes up to so many blocks. It reports false once the cell has no more to give.
func (c *cellWork) claim(blocks int64) (chunk, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.queue) == 0 && c.running > 0 && c.unclaimed.Load() > 0 {
		c.idle.Wait() // the running chunks decide whether the precision is reached
	}
	if len(c.queue) == 0 || c.pool.stopped() {
		return chunk{}, false
	}
	next := &c.queue[0]
	if members := c.members.Load(); members > 1 {
		// Shrinking shares let the cell's workers reach its goal together.
		blocks = max(1, min(blocks, next.Count()/vec.Lanes/members))
	}
	claimed := chunk{segment: *next}
	if blockStart := next.From - next.From%vec.Lanes; next.To-blockStart > blocks*vec.Lanes {
		claimed.To = blockStart + blocks*vec.Lanes
		next.From = claimed.To
	} else {
		c.queue = c.queue[1:]
	}
	if c.pool.listing != nil {
		claimed.turn = c.pool.listing.issued.Add(1) - 1
	}
	c.running++
	c.unclaimed.Add(-claimed.Count())
	return claimed, true
}

// commit adds a chunk's tallies to the rows that lacked it. The chunk may have
// been cut short by a stop.
func (c *cellWork) commit(counted segment, tallies []results.Tally) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.running--; c.running == 0 {
		defer c.idle.Broadcast()
	}
	if c.pool.closed.Load() || counted.Count() == 0 {
		return nil
	}
	for i := range c.rows {
		if counted.lacks(i) {
			if err := c.rows[i].Add(&tallies[i]); err != nil {
				return err
			}
		}
	}
	c.pool.done.Add(counted.Count())
	if c.running == 0 && len(c.queue) == 0 && !c.pool.stopped() {
		if c.plan(); c.done {
			c.pool.total.Add(-c.unclaimed.Swap(0))
		}
	}
	return nil
}

// need is the time that each of the cell's workers would have left if one more
// joined them, or 0 if the newcomer would still be setting up by then.
func (c *cellWork) need() float64 {
	blocks := float64(c.unclaimed.Load()) / vec.Lanes
	members := float64(c.members.Load())
	perBlock := float64(c.perBlock.Load())
	if perBlock == 0 { // not timed yet, perhaps because it is slow
		return blocks * float64(time.Millisecond) / (members + 1)
	}
	if members > 0 && blocks*perBlock/members < float64(c.setUp.Load())-perBlock {
		return 0
	}
	return blocks * perBlock / (members + 1)
}
