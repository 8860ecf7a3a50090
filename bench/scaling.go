//go:build unix

package main

import (
	"fmt"
	"math"
	"strings"
)

// smallCells is a study of 10,000 cells of 1,000 replications.
func smallCells() scenario {
	var sizes, sigmas []string
	for i := range 100 {
		sizes, sigmas = append(sizes, fmt.Sprint(10+i)), append(sigmas, fmt.Sprint(1+i))
	}
	return scenario(fmt.Sprintf("replications: 1000\nn: [%s]\nsigma: [%s]\n%s\n", strings.Join(sizes, ", "), strings.Join(sigmas, ", "), band("method: tube")))
}

func (b *bench) scaling() {
	rows := []string{"study\t1 worker\t2 workers\tspeed-up\tCPU, 64 workers"}
	for i, s := range []scenario{b.workload("known").times(0.5), smallCells()} {
		name := []string{"one cell", "10,000 small cells"}[i]
		one, two, many := math.Inf(1), math.Inf(1), b.runs(2, s, 64, "").cpu
		for range 8 {
			one, two = min(one, b.runs(1, s, 1, "").wall), min(two, b.runs(1, s, 2, "").wall)
		}
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.2f\t%.2f\t%.2f", name, one, two, one/two, many))
		b.atLeast(name+": two workers' speed-up", one/two, 1.8)
	}
	b.table("Seconds for the whole process, with as many threads as workers; best of runs taken in turn.", rows)
}

func (b *bench) memory() {
	rows := []string{"workload\tas it is\tten times the replications"}
	for _, name := range workloads {
		s := b.workload(name)
		usual, longer := b.runs(1, s, 2, "").memory, b.runs(1, s.times(10), 2, "").memory
		rows = append(rows, fmt.Sprintf("%s\t%.0f\t%.0f", name, usual, longer))
		b.atMost(name+": peak MB", max(usual, longer), 100)
		b.atMost(name+": peak memory at ten times the replications, over the usual", longer/usual, 1.2)
	}
	b.table("Peak memory in MB, with two workers.", rows)

	rows = []string{"studies\tseconds\tpeak MB"}
	for i, studies := range [][]string{nil, {"faraway-sun-1", "faraway-sun-2", "faraway-sun-3"}} {
		name := []string{"all", "Faraway and Sun's three"}[i]
		took := b.measure(3, []string{"GOMAXPROCS=2"}, append([]string{"reproduce"}, studies...)...)
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.0f", name, took.wall, took.memory))
		b.atMost("reproduce, "+name+": seconds", took.wall, []float64{5, 3}[i])
		b.atMost("reproduce, "+name+": peak MB", took.memory, 300)
	}
	b.table("simulate reproduce on two cores.", rows)
}
