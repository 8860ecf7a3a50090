//go:build tools && linux

package main

import (
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// TestSlurm needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
func TestSlurm(t *testing.T) {
	startSlurm(t)
	study := studyFile(t, studyToInterrupt)
	submit := func(dir string, more ...string) []string {
		return append([]string{"slurm", study, "--shards", "3", "--out", dir}, more...)
	}

	for name, base := range map[string]string{"odd path": `it's 100%a "$HOME" %j; *`, "backslash": `a\b %a`} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), base)
			wantOutput(t, 0, "simulate", submit(dir, "--replications", "5000", "--wait", "--", "--time=5")...)
			wantSameAsOneRun(t, dir, study, 5000)
			if logs, err := os.ReadDir(filepath.Join(dir, "slurm", "logs")); err != nil || len(logs) != 4 {
				t.Errorf("logs %v (%v)", logs, err)
			}
		})
	}

	t.Run("a cancelled task is submitted again, and the study extended", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "out")
		array, merge := jobsOf(t, wantOutput(t, 0, "simulate", submit(dir, "--", "--hold")...))
		wantOutput(t, 0, "scancel", array+"_2")
		wantOutput(t, 0, "scontrol", "release", array+"_1,"+array+"_3,"+merge)
		waitUntil(t, "the queue is empty", func() bool { return wantOutput(t, 0, "squeue", "--noheader") == "" })
		wantMatch(t, fileText(t, filepath.Join(dir, "slurm", "logs", "merge.log")), "shard 2/3 was not given")

		wantMatch(t, wantOutput(t, 0, "simulate", submit(dir, "--wait")...), "shards 2 of 3")
		wantSameAsOneRun(t, dir, study, 10_000)
		wantOutput(t, 0, "simulate", submit(dir, "--replications", "12000", "--wait")...)
		wantSameAsOneRun(t, dir, study, 12_000)
	})

	t.Run("tasks in the queue are kept, and their study too", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "out")
		array, _ := jobsOf(t, wantOutput(t, 0, "simulate", submit(dir, "--", "--hold")...))
		wantMatch(t, wantOutput(t, 0, "simulate", submit(dir)...), "The merge is still in the queue")
		wantMatch(t, wantOutput(t, 2, "simulate", submit(dir, "--replications", "20000")...), "has jobs in the queue.*scancel "+array)
		wantMatch(t, wantOutput(t, 2, "simulate", submit(dir, "--seed", "2")...), "the seed is 1 there")

		wantOutput(t, 0, "scancel", array+"_2")
		wantMatch(t, wantOutput(t, 0, "simulate", submit(dir)...), "shards 2 of 3")
		wantOutput(t, 0, "scontrol", "release", array+"_1,"+array+"_3")
		wantOutput(t, 0, "simulate", submit(dir, "--wait")...)
		wantSameAsOneRun(t, dir, study, 10_000)
	})

	t.Run("a running task saves when it is cancelled, and resumes", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "100%a")
		shard, log := filepath.Join(dir, "slurm", "1-shards-of-1000000000", "1"), filepath.Join(dir, "slurm", "logs", "shard-1.log")
		var stored int64
		for round := 1; round <= 2; round++ {
			waiting := exec.CommandContext(t.Context(), "simulate", "slurm", study, "--shards", "1", "--replications", "1e9", "--out", dir, "--wait")
			var output strings.Builder
			waiting.Stdout, waiting.Stderr = &output, &output
			if err := waiting.Start(); err != nil {
				t.Fatal(err)
			}
			waitUntil(t, "the task has added to its shard", func() bool { return storedReplications(t, shard) > stored })
			wantOutput(t, 0, "scancel", "--name=simulate")
			if err := waiting.Wait(); waiting.ProcessState.ExitCode() != 2 {
				t.Fatalf("--wait: %v\n%s", err, &output)
			}
			wantMatch(t, output.String(), "shard 1/1 did not finish; its log is "+regexp.QuoteMeta(log))
			// One message is Slurm's and the other the program's.
			if text := fileText(t, log); strings.Count(text, "CANCELLED") != round || strings.Count(text, "stopped early") != round {
				t.Errorf("log after %d runs:\n%s", round, text)
			}
			stored = storedReplications(t, shard)
		}
	})

	t.Run("a requeued task continues, and the merge waits for it", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "out")
		shard, log := filepath.Join(dir, "slurm", "1-shards-of-1000000000", "1"), filepath.Join(dir, "slurm", "logs", "shard-1.log")
		array, merge := jobsOf(t, wantOutput(t, 0, "simulate", "slurm", study, "--shards", "1", "--replications", "1e9", "--out", dir))
		waitUntil(t, "the task has saved", func() bool { return storedReplications(t, shard) > 0 })
		wantOutput(t, 0, "scontrol", "requeue", array)
		waitUntil(t, "the task has started again", func() bool { return strings.Count(fileText(t, log), "started on") == 2 })
		stored := storedReplications(t, shard)
		waitUntil(t, "the task has added to its shard", func() bool { return storedReplications(t, shard) > stored })
		wantMatch(t, wantOutput(t, 0, "squeue", "--noheader", "--format=%T", "--jobs="+merge), "PENDING")
		wantOutput(t, 0, "scancel", merge, array)
		waitUntil(t, "the queue is empty", func() bool { return wantOutput(t, 0, "squeue", "--noheader") == "" })
	})

	t.Run("sbatch refuses", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "out")
		wantMatch(t, wantOutput(t, 2, "simulate", submit(dir, "--", "--partition=none")...), "sbatch failed.*invalid partition")
	})
}

func startSlurm(t *testing.T) {
	t.Helper()
	// munged wants every directory above its socket open to all, which t.TempDir's are not.
	dir, err := os.MkdirTemp("/tmp", "slurm-test-")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Chmod(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SLURM_CONF", filepath.Join(dir, "slurm.conf"))
	t.Setenv("SLURM_TEST_PORT", strconv.Itoa(freePorts(t)))
	const script = "../../scripts/slurm-up.sh"
	t.Cleanup(func() {
		wantOutput(t, 0, script, "stop", dir)
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	wantOutput(t, 0, script, "start", dir)
}

// freePorts returns the first of two neighbouring free ports.
func freePorts(t *testing.T) int {
	t.Helper()
	free := func(port int) bool {
		listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port))
		return err == nil && listener.Close() == nil
	}
	for port := 16817; port < 16900; port += 2 {
		if free(port) && free(port+1) {
			return port
		}
	}
	t.Fatal("no free ports")
	return 0
}

// wantOutput runs a program, checks its exit code, and returns all that it printed.
func wantOutput(t *testing.T, code int, program string, args ...string) string {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.WaitDelay = time.Second // a daemon may keep the pipe open
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code && !errors.Is(err, exec.ErrWaitDelay) {
		t.Fatalf("%s %q: %v, want exit code %d\n%s", program, args, err, code, output)
	}
	return string(output)
}

func wantMatch(t *testing.T, text, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).MatchString(text) {
		t.Errorf("no match for %q in:\n%s", pattern, text)
	}
}

func jobsOf(t *testing.T, output string) (array, merge string) {
	t.Helper()
	jobs := regexp.MustCompile(`Submitted job (\d+)`).FindAllStringSubmatch(output, -1)
	if len(jobs) != 2 {
		t.Fatalf("want two jobs in:\n%s", output)
	}
	return jobs[0][1], jobs[1][1]
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func waitUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
