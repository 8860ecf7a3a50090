package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/results"
)

// Submit queues the shards that are neither finished nor under way, and a merge
// to follow them. It tells say what it does.
func (p *Plan) Submit(ctx context.Context, say func(string)) (err error) {
	if err := p.prepare(); err != nil {
		return err
	}
	if finished, err := p.finishWithoutJobs(say); finished || err != nil {
		return err
	}
	if _, err := p.queued(ctx); err != nil {
		return err // before anything is written
	}

	// The study's lock keeps two submissions apart. The jobs only read it.
	study, err := results.Open(p.path("study"))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, study.Close()) }()
	if _, err := study.Resume(p.Study.Clone()); err != nil {
		return err
	}
	jobs, err := p.watch(ctx, func(jobs []job) bool {
		return !slices.ContainsFunc(jobs, func(j job) bool { return j.ending })
	})
	if err != nil {
		return err
	}
	shards, err := p.toSubmit(jobs)
	if err != nil {
		return err
	}
	if len(jobs) == 0 {
		if err := p.install(study); err != nil {
			return err
		}
	}
	return p.enqueue(ctx, shards, jobs, say)
}

// toSubmit returns the shards that need a task.
func (p *Plan) toSubmit(jobs []job) ([]int, error) {
	if len(jobs) > 0 && !p.installed() {
		ids := strings.Join(numbers(jobs, func(job) bool { return true }), " ")
		return nil, fmt.Errorf("%s has jobs in the queue for another study, or other shards or replications; wait for them, or end them with: scancel %s", p.Dir, ids)
	}
	underWay := map[int]bool{}
	for _, j := range jobs {
		underWay[j.shard] = true
	}
	shards := slices.DeleteFunc(p.unfinished(), func(k int) bool { return underWay[k] })
	for _, k := range shards {
		if results.Exists(p.shardDir(k)) {
			if _, err := p.resume(p.shardDir(k), results.Shard{Index: k, Count: p.Shards}); err != nil {
				return nil, err
			}
		}
	}
	return shards, nil
}

// installed reports whether the directory's study and scripts are this plan's.
func (p *Plan) installed() bool {
	script, err := os.ReadFile(p.path(shardScriptName))
	if err != nil || string(script) != p.shardScript() {
		return false
	}
	study, err := results.Read(p.path("study"))
	return err == nil && p.describes(study)
}

// install writes all that the jobs read. The program is copied because it may
// be rebuilt while they wait, or lie where the nodes cannot see it, as under go run.
func (p *Plan) install(study *results.Store) error {
	program, err := os.ReadFile(p.Program)
	if err != nil {
		return fmt.Errorf("cannot copy the program for the jobs: %w", err)
	}
	if err := study.Checkpoint(p.Study); err != nil {
		return err
	}
	return errors.Join(
		os.MkdirAll(p.path("logs"), 0o777),
		writeExecutable(p.path("simulate"), program),
		writeExecutable(p.path(shardScriptName), []byte(p.shardScript())),
		writeExecutable(p.path(mergeScriptName), []byte(p.mergeScript())))
}

// writeExecutable renames the file into place, since one that is running cannot be written.
func writeExecutable(path string, content []byte) error {
	if err := os.WriteFile(path+".new", content, 0o777); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

func (p *Plan) enqueue(ctx context.Context, shards []int, jobs []job, say func(string)) error {
	arrays := numbers(jobs, func(j job) bool { return j.shard > 0 })
	merges := numbers(jobs, func(j job) bool { return j.shard == 0 })
	if len(arrays) > 0 {
		say("Shards are still in the queue as job " + strings.Join(arrays, ", ") + ".")
	}
	if len(shards) == 0 && len(merges) > 0 {
		say("The merge is still in the queue as job " + strings.Join(merges, ", ") + ".")
		return nil
	}
	if len(shards) > 0 {
		id, err := sbatch(ctx, p.arrayArguments(shards))
		if err != nil {
			return err
		}
		say(fmt.Sprintf("Submitted job %s: shards %s of %d.", id, listOf(shards), p.Shards))
		arrays = append(arrays, id)
	}
	// An earlier merge would not wait for the new tasks. If it cannot be
	// cancelled, it has ended or will end by naming them as missing.
	if len(merges) > 0 {
		if _, err := command(ctx, "scancel", merges...); err != nil {
			say("The earlier merge was left alone: " + err.Error())
		}
	}
	id, err := sbatch(ctx, p.mergeArguments(arrays))
	if err != nil {
		return fmt.Errorf("%w\nthe merge was not submitted; give the same command again", err)
	}
	say(fmt.Sprintf("Submitted job %s: the merge into %s.", id, p.Dir))
	return nil
}

// numbers returns the chosen jobs' numbers, once each.
func numbers(jobs []job, chosen func(job) bool) []string {
	var ids []string
	for _, j := range jobs {
		if chosen(j) {
			ids = append(ids, j.id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Wait returns when the jobs of a submitted plan have left the queue. Unless the
// directory then holds the whole study, its error gives the logs of those that failed.
func (p *Plan) Wait(ctx context.Context) error {
	if p.finished(p.Dir, results.Shard{}) {
		return nil
	}
	if _, err := p.watch(ctx, func(jobs []job) bool { return len(jobs) == 0 }); err != nil {
		return err
	}
	if p.finished(p.Dir, results.Shard{}) {
		return nil
	}
	const shown = 10
	var failures []string
	shards := p.unfinished()
	for _, k := range shards[:min(len(shards), shown)] {
		failures = append(failures, fmt.Sprintf("shard %d/%d %s", k, p.Shards, fate(p.shardLog(strconv.Itoa(k)))))
	}
	switch {
	case len(shards) > shown:
		failures = append(failures, "nor did shards "+listOf(shards[shown:]))
	case len(shards) == 0:
		failures = append(failures, "the merge "+fate(p.mergeLog()))
	}
	return fmt.Errorf("the study is unfinished:\n  %s\ngive the same command again to continue it", strings.Join(failures, "\n  "))
}

func fate(log string) string {
	if _, err := os.Stat(log); err != nil {
		return "did not start, or could not write its log, " + log
	}
	return "did not finish; its log is " + log
}
