package engine

import (
	"context"
	"math"
	"runtime/debug"

	"golang.org/x/sync/semaphore"
)

// memory bounds what the workers hold together. Where n is so large that they
// do not all fit, fewer run at once; one always may.
type memory struct {
	budget int64
	// share is what every worker may hold without asking, so that small cells take no common lock.
	share int64
	free  *semaphore.Weighted
}

// newMemory allows 2 GiB, or half of GOMEMLIMIT if that is set: the collector
// needs as much again.
func newMemory(workers int) *memory {
	budget := int64(2 << 30)
	if limit := debug.SetMemoryLimit(-1); limit != math.MaxInt64 {
		budget = max(limit/2, 1)
	}
	return &memory{budget: budget, share: budget / int64(workers), free: semaphore.NewWeighted(budget)}
}

// reserve waits until size bytes are free, and returns what is to be released.
func (m *memory) reserve(ctx context.Context, size int64) (int64, error) {
	if size <= m.share {
		return 0, nil
	}
	size = min(size, m.budget)
	if err := m.free.Acquire(ctx, size); err != nil {
		return 0, err
	}
	return size, nil
}

func (m *memory) release(reserved int64) {
	if reserved > 0 {
		m.free.Release(reserved)
	}
}
