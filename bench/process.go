//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// scenario is the text of a scenario file.
type scenario string

func (b *bench) workload(name string) scenario {
	text, err := files.ReadFile(name + ".yaml")
	b.fail(err)
	return scenario(text)
}

// with replaces top-level keys, each given as "key: value", or adds them.
func (s scenario) with(entries ...string) scenario {
	for _, entry := range entries {
		key, _, _ := strings.Cut(entry, ":")
		s = scenario(entry + "\n" + regexp.MustCompile(`(?m)^`+key+`:.*\n(  .*\n)*`).ReplaceAllString(string(s), ""))
	}
	return s
}

// number reads a top-level key that holds one.
func (s scenario) number(key string) int {
	n, _ := strconv.Atoi(regexp.MustCompile(`(?m)^` + key + `: (\d+)`).FindStringSubmatch(string(s))[1])
	return n
}

func (s scenario) times(factor float64) scenario {
	return s.with(fmt.Sprint("replications: ", int(factor*float64(s.number("replications")))))
}

// cost is what a whole process took: seconds, and its peak memory in MB.
type cost struct{ cpu, wall, memory float64 }

// measure runs simulate so many times, and gives the least of each figure.
func (b *bench) measure(times int, environment []string, arguments ...string) cost {
	least := cost{math.Inf(1), math.Inf(1), math.Inf(1)}
	for ; times > 0 && b.err == nil; times-- {
		var messages strings.Builder
		command := exec.Command(b.simulate, arguments...)
		command.Env, command.Stderr = append(os.Environ(), environment...), &messages
		start := time.Now()
		if err := command.Run(); err != nil {
			b.fail(fmt.Errorf("simulate %s: %w\n%s", strings.Join(arguments, " "), err, &messages))
			break
		}
		state := command.ProcessState
		memory := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
		if runtime.GOOS != "darwin" {
			memory *= 1024 // elsewhere it is in kilobytes
		}
		least = cost{min(least.cpu, (state.UserTime() + state.SystemTime()).Seconds()), min(least.wall, time.Since(start).Seconds()), min(least.memory, memory)}
	}
	return least
}

func (b *bench) write(name string, content []byte) string {
	path := filepath.Join(b.dir, name)
	b.fail(os.WriteFile(path, content, 0o600))
	return path
}

// runs measures a scenario with so many workers, on as many threads.
func (b *bench) runs(times int, s scenario, workers int, vector string) cost {
	count := strconv.Itoa(workers)
	return b.measure(times, []string{"GOMAXPROCS=" + count, "SIMULATE_VECTOR=" + vector},
		"run", b.write("scenario.yaml", []byte(s)), "--workers", count, "--format", "csv", "--quiet")
}

// micros is the CPU time of a replication on one core, start-up included.
func (b *bench) micros(times int, s scenario, vector string) float64 {
	return b.runs(times, s, 1, vector).cpu * 1e6 / float64(s.number("replications"))
}
