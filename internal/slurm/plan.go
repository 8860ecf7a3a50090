// Package slurm runs a study as a Slurm job array, one shard to a task, followed
// by a job that merges the shards.
//
// The jobs read nothing but the results directory, which holds:
//
//	slurm/study/             the study, as a record with nothing counted
//	slurm/simulate           a copy of the program, until the merge succeeds
//	slurm/shard.sh, merge.sh the batch scripts
//	slurm/M-shards-of-R/K/   the results of shard K
//	slurm/logs/              shard-K.log and merge.log
//
// Nothing remembers what was submitted. The shards say what is finished and the
// queue says what is under way, so giving the command again is always safe.
package slurm

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/bandsim/bandsim/results"
)

// MaxShards is far above the 1,000 tasks that Slurm allows an array by default.
const MaxShards = 100_000

// A Plan is a study to run on the cluster.
type Plan struct {
	Study      *results.Record // with nothing counted
	Dir        string          // the results directory
	Shards     int
	MaxRunning int      // tasks at one time; 0 for no limit
	Program    string   // the path of simulate
	Options    []string // further options of sbatch, for both jobs
}

// prepare checks the plan and makes Dir absolute.
func (p *Plan) prepare() error {
	sharded := *p.Study
	sharded.Shard = results.Shard{Index: 1, Count: p.Shards}
	if err := sharded.Validate(); err != nil {
		return err
	}
	if int64(p.Shards) > p.Study.Replications {
		return fmt.Errorf("%d shards are more than the %d replications to share among them", p.Shards, p.Study.Replications)
	}
	dir, err := filepath.Abs(p.Dir)
	if err != nil {
		return err
	}
	// Jobs are recognised in the queue by their scripts' paths, one to a line.
	if p.Dir = withoutLinks(dir); strings.ContainsFunc(p.Dir, unicode.IsControl) {
		return fmt.Errorf("the path %q has a control character, which Slurm cannot list; choose another directory", p.Dir)
	}
	return checkOptions(p.Options)
}

// withoutLinks resolves the symbolic links in as much of an absolute path as exists.
func withoutLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(withoutLinks(parent), filepath.Base(path))
	}
	return path
}

func (p *Plan) path(parts ...string) string {
	return filepath.Join(p.Dir, "slurm", filepath.Join(parts...))
}

// shardsName differs between ways of cutting the study, whose shards must not mix.
func (p *Plan) shardsName() string {
	return fmt.Sprintf("%d-shards-of-%d", p.Shards, p.Study.Replications)
}

func (p *Plan) shardDir(k int) string { return p.path(p.shardsName(), strconv.Itoa(k)) }

func (p *Plan) shardLog(task string) string { return p.path("logs", "shard-"+task+".log") }

func (p *Plan) mergeLog() string { return p.path("logs", "merge.log") }

// describes reports whether a record is of exactly this study.
func (p *Plan) describes(r *results.Record) bool {
	a, b := p.Study.Scenario, r.Scenario
	return r.Seed == p.Study.Seed && r.Stream == p.Study.Stream && r.Replications == p.Study.Replications &&
		a.Text == b.Text && slices.Equal(a.Where, b.Where) && maps.EqualFunc(a.Files, b.Files, bytes.Equal)
}

// finished reports whether dir holds all of one shard of this study, or all the study.
func (p *Plan) finished(dir string, shard results.Shard) bool {
	r, err := results.Read(dir)
	return err == nil && p.describes(r) && r.Shard == shard && r.Complete()
}

// unfinished returns the shards that still have work to do.
func (p *Plan) unfinished() []int {
	var shards []int
	for k := 1; k <= p.Shards; k++ {
		if !p.finished(p.shardDir(k), results.Shard{Index: k, Count: p.Shards}) {
			shards = append(shards, k)
		}
	}
	return shards
}

// resume returns the study with what dir holds of it, or the refusal that a job
// would meet hours later. It changes no results.
func (p *Plan) resume(dir string, shard results.Shard) (*results.Record, error) {
	store, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	record := p.Study.Clone()
	record.Shard = shard
	_, err = store.Resume(record)
	return record, errors.Join(err, store.Close())
}

// finishWithoutJobs reports whether the directory holds all that the study asks
// for. If so it saves the record as a run would, since its rows or title may be new.
func (p *Plan) finishWithoutJobs(say func(string)) (finished bool, err error) {
	store, err := results.Open(p.Dir)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	record := p.Study.Clone()
	notes, err := store.Resume(record)
	if err != nil || !record.Complete() {
		return false, err
	}
	say(p.Dir + " already holds the whole study.")
	for _, note := range notes {
		say("Note: " + note + ".")
	}
	return true, store.Save(record)
}
