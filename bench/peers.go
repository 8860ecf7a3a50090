//go:build unix

package main

import (
	"fmt"
	"math"
	"math/bits"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// againstPeers times each peer in turn with our own runs of its workload, so that
// both meet the machine in the same states.
func (b *bench) againstPeers() {
	main := []string{"workload\tours\tPython\t\tR\tfastest peer/ours\tfloor\tours/floor"}
	other := []string{"workload\twith widths\tover the peer without\tavx2\tpeer/avx2\toff\tpeer/off"}
	for _, name := range workloads {
		s := b.workload(name)
		_, r := b.peer("Rscript", "peers.R", name)
		tool, python, ours, avx2 := "", math.Inf(1), math.Inf(1), math.Inf(1)
		for range 3 {
			var took float64
			tool, took = b.peer(b.python, "peers.py", name)
			python, ours, avx2 = min(python, took), min(ours, b.micros(3, s.times(0.25), "")), min(avx2, b.micros(2, s.times(0.25), "avx2"))
		}
		fastest, floor := min(python, r), floor(s)
		main = append(main, fmt.Sprintf("%s\t%.3f\t%.3f\t%s\t%.1f\t%.1f\t%.3f\t%.1f", name, ours, python, tool, r, fastest/ours, floor, ours/floor))

		widths := b.micros(3, s.with("measures: [coverage, width]").times(0.25), "")
		off := b.micros(3, s.times(0.1), "off")
		other = append(other, fmt.Sprintf("%s\t%.3f\t%.2f\t%.3f\t%.1f\t%.3f\t%.1f", name, widths, widths/fastest, avx2, fastest/avx2, off, fastest/off))
		b.atLeast(name+": the fastest peer over ours", fastest/ours, 3)
		b.atLeast(name+": the fastest peer over ours on AVX2", fastest/avx2, 2)
		b.atMost(name+": ours with widths over the fastest peer without", widths/fastest, 2)
	}
	b.table("CPU µs a replication on one core, best of several runs. Ours is the whole process; the peers leave out set-up.\n"+
		"The floor is drawing the errors and shuffling every resample; a bootstrap verdict needs only some resamples.", main)
	b.table("The same with widths, and with SIMULATE_VECTOR set.", other)
}

// peer runs one workload of a script, which prints: workload, tool, µs, coverage.
func (b *bench) peer(interpreter, script, workload string) (tool string, micros float64) {
	text, err := files.ReadFile("peers/" + script)
	if b.fail(err); b.err != nil {
		return "", math.NaN()
	}
	command := exec.Command(interpreter, b.write(script, text), workload)
	// These two, where a machine sets them, pin OpenBLAS to a slow kernel.
	command.Env = slices.DeleteFunc(append(os.Environ(), "OPENBLAS_NUM_THREADS=1"), func(entry string) bool {
		return strings.HasPrefix(entry, "OPENBLAS_CORETYPE=") || strings.HasPrefix(entry, "OPENBLAS_L2_SIZE=")
	})
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err == nil {
		_, err = fmt.Sscan(string(output), &workload, &tool, &micros)
	}
	if err != nil {
		b.fail(fmt.Errorf("%s %s: %w\nOn Debian the peers need: apt-get install python3-numpy python3-scipy python3-numba libopenblas0-pthread r-base-core", interpreter, script, err))
	}
	return tool, micros
}

// floor is the µs that a replication's random numbers take alone.
func floor(s scenario) float64 {
	const resamples = 499
	n := s.number("n")
	var stream rng.Stream
	errors := vec.NewBlock(n)
	micros := quickest(func() { stream.Normal(errors) }) / vec.Lanes
	if !strings.Contains(string(s), "method: bootstrap") {
		return micros
	}
	pool, words := make([]uint8, n*resamples), make([]vec.Words, n*resamples/vec.Lanes)
	return micros + quickest(func() {
		stream.Words(words)
		for i := range len(words) * vec.Lanes {
			j, _ := bits.Mul64(words[i/vec.Lanes][i%vec.Lanes], uint64(i+1))
			pool[i], pool[j] = pool[j], pool[i]
		}
	})
}

// quickest is the µs that a call takes, in the best of some batches.
func quickest(call func()) float64 {
	const batches, calls = 20, 500
	least := math.Inf(1)
	for range batches {
		start := time.Now()
		for range calls {
			call()
		}
		least = min(least, time.Since(start).Seconds()*1e6/calls)
	}
	return least
}
