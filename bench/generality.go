//go:build unix

package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// variant is a workload with some keys changed. If it has a bar, an observation
// may cost at most that many times what it does in the workload. A very small n, and
// a kernel's n with a large prime factor, are known to pass 1.5 and are only reported.
type variant struct {
	changes string // separated by semicolons
	bar     float64
}

func band(options string) string { return "bands: {b: {" + options + "}}" }

var variants = map[string][]variant{
	"known": {
		{"n: 10", 0}, {"n: 25", 1.5}, {"n: 83", 1.5}, {"n: 500", 4}, {"weights: exp(3 * x)", 1.5}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.02 * sin(3 * x)", 1.5},
		{"errors: contaminated(1/3, 3)", 0}, {"errors: t(5)", 0}, {"errors: laplace", 0}, {"errors: logistic", 0}, {"errors: uniform", 0},
		{"errors: exponential", 0}, {"errors: gamma(2)", 0}, {"errors: lognormal(0.5)", 0}, {"errors: abs-normal(1.5)", 0},
		{"errors: abs-uniform(2)", 0}, {"errors: ar1(0.5)", 0}, {"errors: empirical(errors.csv, e)", 0},
		{"design: uniform(0, 1)", 0}, {"design: normal(0.5, 0.3); curve: 1 + x; weights: exp(x)", 0},
		{band("method: exact, weighting: known") + "; design: uniform(0, 1)", 0},
		{band("method: tube, weighting: known, fit: polynomial(3)"), 0},
		{band("method: tube, weighting: known, fit: polynomial(3)") + "; design: uniform(0, 1)", 0},
		{band("method: sup-t, weighting: none, covariance: hc3"), 0},
	},
	"smoothed": {
		{"n: 10", 0}, {"n: 25", 1.5}, {"n: 83", 1.5}, {"n: 500", 4}, {"weights: exp(3 * x)", 1.5}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.002 * sin(3 * x)", 1.5},
		{band("method: faraway-sun, weighting: parametric"), 0}, {"design: uniform(0, 1)", 0},
	},
	"bootstrap": {
		{"n: 10", 1.5}, {"n: 33", 1.5}, {"n: 200", 4}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.2 * sin(3 * x)", 1.5},
		{"design: uniform(0, 1)", 0}, {band("method: bootstrap, fit: polynomial(2)"), 0},
		{band("method: wild"), 0}, {band("method: wild") + "; measures: [coverage, width]", 0}, {band("method: wild, weighting: smoothed"), 0},
	},
	"kernel": {
		{"n: 50", 1.5}, {"n: 100", 1.5}, {"n: 375", 1.5}, {"n: 512", 1.5}, {"n: 202", 0}, {"n: 401", 3}, {"n: 4000", 4}, {"curve: exp(-32 * (x - 0.5)^2)", 1.5},
		{band("method: eubank-speckman, fit: gasser-muller") + "; n: 100", 0}, {band("method: tube, fit: local(1)") + "; n: 100", 0},
	},
}

func (b *bench) generality() {
	b.write("errors.csv", []byte("e\n-3\n-1\n0\n0.5\n1\n2\n7\n"))
	rows := []string{"workload\tµs a replication\tns an observation\tover the workload's\tchange"}
	for _, name := range workloads {
		base := b.workload(name).times(0.1)
		for _, v := range variants[name] {
			s, rounds := base.with(strings.Split(v.changes, "; ")...), 7
			n := float64(s.number("n"))
			s = s.times(float64(base.number("n")) / n)
			if v.bar == 0 && !strings.HasPrefix(v.changes, "n:") {
				s, rounds = s.times(0.5), 1
			}
			micros, ratio := b.relative(rounds, s, base)
			ratio *= float64(base.number("n")) / n
			rows = append(rows, fmt.Sprintf("%s\t%.3f\t%.2f\t%.2f\t%s", name, micros, 1000*micros/n, ratio, v.changes))
			if v.bar > 0 {
				b.atMost(name+" with "+v.changes+": the relative cost of an observation", ratio, v.bar)
			}
		}
	}
	b.table("Other scenarios of the same kinds, on one core. A ratio is the median over alternating runs.", rows)

	kernel := b.workload("kernel")
	large, ratio := b.relative(3, kernel.with("n: 8000").times(0.025), kernel.with("n: 800").times(0.25))
	b.table("The periodic kernel at large n, set-up included.", []string{"µs at n = 8,000\tover n = 800", fmt.Sprintf("%.1f\t%.1f", large, ratio)})
	b.atMost("the kernel at n = 8,000 over n = 800", ratio, 20)
}

// relative gives a scenario's least µs a replication, and its median ratio to the base's.
// They run in turn, since a shared machine's speed drifts.
func (b *bench) relative(rounds int, s, base scenario) (micros, ratio float64) {
	micros = math.Inf(1)
	ratios := make([]float64, rounds)
	for i := range ratios {
		own := b.micros(1, s, "")
		micros, ratios[i] = min(micros, own), own/b.micros(1, base, "")
	}
	slices.Sort(ratios)
	return micros, ratios[rounds/2]
}
