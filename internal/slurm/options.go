package slurm

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

// reserved lists the options of sbatch that would defeat the plan, and what to do instead.
var reserved = []struct{ long, short, instead string }{
	{"--array", "-a", "use --shards, and --max-running to limit the tasks at one time"},
	{"--output", "-o", "the logs go to slurm/logs in the results directory"},
	{"--error", "-e", "the logs go to slurm/logs in the results directory"},
	{"--chdir", "-D", "the jobs run in the results directory"},
	{"--wrap", "", "the scripts are written for you"},
	{"--wait", "-W", "put --wait before the --"},
	{"--test-only", "", "use --dry-run"},
	{"--quiet", "-Q", "the jobs' numbers are needed"},
	{"--clusters", "-M", "set SLURM_CLUSTERS to one cluster, which squeue also follows"},
}

// checkOptions refuses reserved options, which sbatch also knows by any
// beginning, and stray words, which it would run as the script.
func checkOptions(options []string) error {
	mayBeValue := false
	for _, option := range options {
		if !strings.HasPrefix(option, "-") || option == "--" {
			if !mayBeValue || option == "--" {
				return fmt.Errorf("%s is not an option of sbatch; write options as --time=2:00:00", suggest.Cut(option))
			}
			mayBeValue = false
			continue
		}
		name, _, hasValue := strings.Cut(option, "=")
		for _, r := range reserved {
			if len(name) > 3 && strings.HasPrefix(r.long, name) || r.short != "" && strings.HasPrefix(option, r.short) {
				return fmt.Errorf("sbatch's %s cannot be given here: %s", r.long, r.instead)
			}
		}
		mayBeValue = !hasValue
	}
	return nil
}

// environment is ours, less the variables that stand for reserved options,
// that filter the queue, or that describe a job which we are inside.
func environment() []string {
	dropped := []string{"SBATCH_ARRAY_INX=", "SBATCH_ERROR=", "SBATCH_WAIT=", "SQUEUE_", "SCANCEL_", "SLURM_CPUS_PER_TASK="}
	settings := slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return slices.ContainsFunc(dropped, func(prefix string) bool { return strings.HasPrefix(setting, prefix) })
	})
	// Only sbatch reads the first, and squeue and scancel must look where the jobs went.
	if clusters := os.Getenv("SBATCH_CLUSTERS"); clusters != "" && os.Getenv("SLURM_CLUSTERS") == "" {
		settings = append(settings, "SLURM_CLUSTERS="+clusters)
	}
	return settings
}
