package slurm

import (
	"slices"
	"strings"
	"testing"
)

func TestListOf(t *testing.T) {
	for want, numbers := range map[string][]int{"2": {2}, "1-3": {1, 2, 3}, "1,3-4,9": {1, 3, 4, 9}} {
		if got := listOf(numbers); got != want {
			t.Errorf("listOf(%v) = %q, want %q", numbers, got, want)
		}
	}
}

func TestOptionsThatDefeatThePlanAreRefused(t *testing.T) {
	for options, want := range map[string]string{
		"--time=5 -p short --mem 2G -c4 --wait-all-nodes=1 --export=NONE --account a -d afterok:1": "",
		"--array=1-9":      "--shards",
		"-a1-9":            "--shards",
		"--out=x.log":      "--output",
		"-W":               "--wait",
		"short":            "not an option",
		"--time=5 job.sh":  "not an option",
		"-p short job.sh":  "not an option",
		"--hold -- job.sh": "not an option",
	} {
		err := checkOptions(strings.Fields(options))
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", options, err, want)
		}
	}
}

func TestTheQueueIsReadOnTheClusterThatTookTheJobs(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "north")
	if !slices.Contains(environment(), "SLURM_CLUSTERS=north") {
		t.Error("squeue would ask the local cluster")
	}
}

func TestNoRequeueInTheEnvironmentIsHeeded(t *testing.T) {
	t.Setenv("SBATCH_NO_REQUEUE", "1")
	if arguments := new(Plan).mergeArguments(nil); slices.Contains(arguments, "--requeue") {
		t.Errorf("sbatch %q", arguments)
	}
}
