package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// A job is a task or a merge that is in the queue.
type job struct {
	id     string // for a task, its array's
	shard  int    // 0 for a merge
	ending bool   // it has been told to stop, and may still hold its shard's lock
}

// command runs one of Slurm's programs and returns what it prints.
func command(ctx context.Context, name string, arguments ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, arguments...)
	cmd.Env = environment()
	var complaint strings.Builder
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH; run this where Slurm's sbatch, squeue and scancel are, or use --dry-run to see the scripts", name)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(out), nil
}

// sbatch submits a job and returns its number. With --parsable that is the last line, up to any ";cluster".
func sbatch(ctx context.Context, arguments []string) (string, error) {
	out, err := command(ctx, "sbatch", arguments...)
	if err != nil {
		return "", err
	}
	out = strings.TrimSpace(out)
	id, _, _ := strings.Cut(out[strings.LastIndexByte(out, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("sbatch printed %.200q and no job number", out)
	}
	return id, nil
}

// queued returns the user's jobs that run the plan's scripts.
func (p *Plan) queued(ctx context.Context) ([]job, error) {
	out, err := command(ctx, "squeue", "--me", "--all", "--array", "--noheader", "--format=%F|%K|%T|%o")
	if err != nil {
		return nil, err
	}
	var jobs []job
	for line := range strings.Lines(out) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		if len(fields) < 4 || fields[3] != p.path(shardScriptName) && fields[3] != p.path(mergeScriptName) {
			continue
		}
		j := job{id: fields[0], ending: fields[2] == "COMPLETING"}
		if fields[3] == p.path(shardScriptName) {
			if j.shard, err = strconv.Atoi(fields[1]); err != nil {
				return nil, fmt.Errorf("squeue printed %.200q, which has no task number", line)
			}
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

// watch asks for the queue until done accepts it: often at first, and then
// seldom, as a controller is shared by many. It sits out a short outage.
func (p *Plan) watch(ctx context.Context, done func([]job) bool) ([]job, error) {
	const longestPause, maxFailures = 20 * time.Second, 20
	failures := 0
	for pause := 250 * time.Millisecond; ; pause = min(pause+pause/5, longestPause) {
		jobs, err := p.queued(ctx)
		if err != nil {
			failures++
		} else {
			failures = 0
		}
		if err == nil && done(jobs) || failures == maxFailures {
			return jobs, err
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}
