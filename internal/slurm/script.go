package slurm

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/results"
)

const (
	shardScriptName = "shard.sh"
	mergeScriptName = "merge.sh"
)

// Paths go in the scripts' commands and on sbatch's command line, never in
// #SBATCH lines, whose quoting is not the shell's.
func (p *Plan) shardScript() string {
	return fmt.Sprintf(`#!/bin/sh
# One shard of the study. Run again, it continues from its last save.
set -eu
cd %s
exec >>"logs/shard-$SLURM_ARRAY_TASK_ID.log" 2>&1
echo "job $SLURM_JOB_ID started on $(uname -n) at $(date)"
# A cluster need not confine a job to the processors that it was given.
export SLURM_CPUS_PER_TASK="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-}}"
# With exec, the signal before a time limit or preemption reaches the program, which saves.
exec ./simulate run ./study --shard "$SLURM_ARRAY_TASK_ID/%d" --out "%s/$SLURM_ARRAY_TASK_ID" --format csv >/dev/null
`, escape.Shell(p.path()), p.Shards, p.shardsName())
}

func (p *Plan) mergeScript() string {
	return fmt.Sprintf(`#!/bin/sh
# Joins the shards, or names those that are unfinished.
set -eu
cd %s
exec >>logs/merge.log 2>&1
echo "job $SLURM_JOB_ID started on $(uname -n) at $(date)"
if ! ./simulate merge %s/* --out %s; then
	echo "Giving the simulate slurm command again submits what is missing."
	exit 2
fi
rm -f ./simulate
`, escape.Shell(p.path()), p.shardsName(), escape.Shell(p.Dir))
}

// arrayArguments returns sbatch's arguments for the given shards.
func (p *Plan) arrayArguments(shards []int) []string {
	array := "--array=" + listOf(shards)
	if p.MaxRunning > 0 {
		array += "%" + strconv.Itoa(p.MaxRunning)
	}
	return p.arguments("simulate", shardScriptName, array, "--output="+logPattern(p.path("logs"), "shard-%a.log"))
}

// mergeArguments returns sbatch's arguments for a merge that follows the given arrays.
func (p *Plan) mergeArguments(arrays []string) []string {
	own := []string{"--output=" + logPattern(p.path("logs"), "merge.log")}
	if len(arrays) > 0 {
		// Under afterok one cancelled task would leave the merge in the queue for
		// ever. Under afterany it runs, fails, and says which shards are missing.
		own = append(own, "--dependency=afterany:"+strings.Join(arrays, ":"))
	}
	return p.arguments("simulate-merge", mergeScriptName, own...)
}

// arguments puts the user's options after our defaults and before what must hold, since the last one wins.
func (p *Plan) arguments(name, script string, own ...string) []string {
	defaults := []string{"--job-name=" + name, "--requeue", "--open-mode=append"}
	if _, set := os.LookupEnv("SBATCH_NO_REQUEUE"); set { // which the command line would override
		defaults = slices.Delete(defaults, 1, 2)
	}
	return slices.Concat(
		defaults,
		p.Options,
		[]string{"--parsable", "--chdir=" + p.path()},
		own,
		[]string{p.path(script)})
}

// logPattern returns the --output for a file pattern in dir. Slurm expands % in
// the whole path. A backslash anywhere turns that off and is itself dropped, so
// then only the script's own redirection writes the log.
func logPattern(dir, pattern string) string {
	if strings.Contains(dir, `\`) {
		return os.DevNull
	}
	return strings.ReplaceAll(dir, "%", "%%") + "/" + pattern
}

// listOf writes increasing numbers as Slurm does: "1-3,7".
func listOf(numbers []int) string {
	var runs []string
	for start, i := 0, 1; i <= len(numbers); i++ {
		if i < len(numbers) && numbers[i] == numbers[i-1]+1 {
			continue
		}
		run := strconv.Itoa(numbers[start])
		if i-start > 1 {
			run += "-" + strconv.Itoa(numbers[i-1])
		}
		runs, start = append(runs, run), i
	}
	return strings.Join(runs, ",")
}

// DryRun prints the scripts and the commands that would submit them. It writes
// no file, and does not ask Slurm what is already in the queue.
func (p *Plan) DryRun(w io.Writer) error {
	if err := p.prepare(); err != nil {
		return err
	}
	if results.Exists(p.Dir) {
		stored, err := p.resume(p.Dir, results.Shard{})
		if err != nil {
			return err
		}
		if stored.Complete() {
			_, err := fmt.Fprintf(w, "# %s already holds the whole study; nothing would be submitted.\n", p.Dir)
			return err
		}
	}
	var text strings.Builder
	show := func(arguments []string, script string) {
		text.WriteString("# sbatch")
		for _, argument := range arguments {
			text.WriteString(" " + escape.Terminal(escape.Shell(argument)))
		}
		text.WriteString("\n" + script)
	}
	var arrays []string
	if shards := p.unfinished(); len(shards) > 0 {
		show(p.arrayArguments(shards), p.shardScript()+"\n")
		arrays = []string{"ARRAY_JOB"}
	}
	show(p.mergeArguments(arrays), p.mergeScript())
	_, err := io.WriteString(w, text.String())
	return err
}
