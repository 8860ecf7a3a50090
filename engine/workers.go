package engine

import (
	"os"
	"runtime"
	"strconv"
)

// MaxWorkers is the most that [Options.Workers] may be.
const MaxWorkers = 4096

// DefaultWorkers returns the number of processors that the program may use.
// That is GOMAXPROCS, which Go derives from the CPU affinity and the cgroup
// quota, or SLURM_CPUS_PER_TASK where that is smaller: a cluster need not
// enforce what it allocates.
func DefaultWorkers() int {
	workers := min(runtime.GOMAXPROCS(0), MaxWorkers)
	if allocated, err := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")); err == nil && allocated > 0 {
		return min(workers, allocated)
	}
	return workers
}
