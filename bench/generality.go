//go:build unix

package main

import (
	"fmt"
	"strings"
)

// variant is a workload with some keys changed. If it has a bar, an observation
// may cost at most that many times what it does in the workload.
type variant struct {
	changes string // separated by semicolons
	bar     float64
}

func band(options string) string { return "bands: {b: {" + options + "}}" }

var variants = map[string][]variant{
	"known": {
		{"n: 37", 1.5}, {"n: 83", 1.5}, {"n: 500", 4}, {"weights: exp(3 * x)", 1.5}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.02 * sin(3 * x)", 1.5},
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
		{"n: 37", 1.5}, {"n: 83", 1.5}, {"n: 500", 4}, {"weights: exp(3 * x)", 1.5}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.002 * sin(3 * x)", 1.5},
		{band("method: faraway-sun, weighting: parametric"), 0}, {"design: uniform(0, 1)", 0},
	},
	"bootstrap": {
		{"n: 15", 1.5}, {"n: 33", 1.5}, {"n: 200", 4}, {"curve: 2 - 3 * x", 1.5}, {"curve: x + 0.2 * sin(3 * x)", 1.5},
		{"design: uniform(0, 1)", 0}, {band("method: bootstrap, fit: polynomial(2)"), 0},
		{band("method: wild"), 0}, {band("method: wild") + "; measures: [coverage, width]", 0}, {band("method: wild, weighting: smoothed"), 0},
	},
	"kernel": {
		{"n: 300", 1.5}, {"n: 512", 1.5}, {"n: 630", 1.5}, {"n: 401", 3}, {"n: 4000", 4}, {"curve: exp(-32 * (x - 0.5)^2)", 1.5},
		{band("method: eubank-speckman, fit: gasser-muller") + "; n: 100", 0}, {band("method: tube, fit: local(1)") + "; n: 100", 0},
	},
}

func (b *bench) generality() {
	b.write("errors.csv", []byte("e\n-3\n-1\n0\n0.5\n1\n2\n7\n"))
	rows := []string{"workload\tchange\tµs a replication\tns an observation\tover the workload's"}
	for _, name := range workloads {
		base, usual := b.workload(name).times(0.25), 0.0
		for _, v := range append([]variant{{}}, variants[name]...) {
			s := base
			if v.changes != "" {
				s = s.with(strings.Split(v.changes, "; ")...)
			}
			n := float64(s.number("n"))
			s, times := s.times(min(float64(base.number("n"))/n, 1)), 3
			if v.bar == 0 && v.changes != "" {
				s, times = s.times(0.2), 2
			}
			micros := b.micros(times, s, "")
			if v.changes == "" {
				usual = micros / n
			}
			rows = append(rows, fmt.Sprintf("%s\t%s\t%.3f\t%.2f\t%.2f", name, v.changes, micros, 1000*micros/n, micros/n/usual))
			if v.bar > 0 {
				b.atMost(name+" with "+v.changes+": the relative cost of an observation", micros/n/usual, v.bar)
			}
		}
	}
	b.table("Other scenarios of the same kinds, on one core.", rows)

	kernel := b.workload("kernel")
	small, large := b.micros(2, kernel.with("n: 800").times(0.25), ""), b.micros(2, kernel.with("n: 8000").times(0.025), "")
	b.table("The periodic kernel at large n, set-up included.", []string{"n = 800\tn = 8,000\tratio", fmt.Sprintf("%.1f µs\t%.1f µs\t%.1f", small, large, large/small)})
	b.atMost("the kernel at n = 8,000 over n = 800", large/small, 20)
}
