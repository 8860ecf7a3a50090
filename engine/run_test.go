package engine_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
)

func TestWorkersAndInstructionSetsChangeNothing(t *testing.T) {
	study := parse(t, mixed)
	want := csvOf(t, run(t, study, engine.Options{Workers: 1}))
	for _, workers := range []int{2, 7} {
		sameText(t, fmt.Sprint(workers, " workers"), csvOf(t, run(t, study, engine.Options{Workers: workers})), want)
	}
	for _, level := range []string{"off", "avx2", "avx512", ""} {
		if err := vec.Configure(level); err != nil {
			t.Fatal(err)
		}
		sameText(t, "vector level "+level, csvOf(t, run(t, study, engine.Options{})), want)
	}
}

func TestARowDependsOnNothingElseInTheStudy(t *testing.T) {
	before := run(t, parse(t, mixed), engine.Options{})
	after := run(t, parse(t, edited(t, mixed,
		"n: [12, 20]", "n: [20, 9, 12]\nexclude: [{n: 20, band: third, alpha: 0.05}, {n: 12, band: extra}]",
		`{fixed: i / n, random: "uniform(0, 1)"}`, `{random: "Uniform(0.0, 1)", regular: (i)/n}`,
		"alpha: [0.2, 0.05]", "alpha: [0.05, 0.1, 0.2]",
		"[[0.2, 0.8], [-1, 2]]", "[[-1, 2], range, [0.2, 0.8]]",
		"bands:\n", "bands:\n  extra: {method: bootstrap, weighting: none, resamples: 59}\n",
		"  resampled:", "  third:",
	)), engine.Options{})

	numbers := map[results.Labels]string{}
	_, body, _ := strings.Cut(csvOf(t, after), "\n")
	numbersOf := func(line string) string { return line[strings.Index(line, ",403,"):] }
	for i, line := range strings.Split(strings.TrimSpace(body), "\n") {
		labels := after.Rows[i].Labels
		labels[results.Design] = strings.Replace(labels[results.Design], "regular", "fixed", 1)
		labels[results.Band] = strings.Replace(labels[results.Band], "third", "resampled", 1)
		numbers[labels] = numbersOf(line)
	}
	compared := 0
	_, body, _ = strings.Cut(csvOf(t, before), "\n")
	for i, line := range strings.Split(strings.TrimSpace(body), "\n") {
		if got, kept := numbers[before.Rows[i].Labels]; kept {
			sameText(t, line, got, numbersOf(line))
			compared++
		}
	}
	if excluded := 4; compared != len(before.Rows)-excluded {
		t.Errorf("compared %d of %d rows", compared, len(before.Rows))
	}
}

func TestShardsAddUpToTheWhole(t *testing.T) {
	study := parse(t, mixed, "n=12")
	whole := run(t, study, engine.Options{})
	sum := run(t, study, engine.Options{Shard: results.Shard{Index: 1, Count: 7}})
	for k := 2; k <= 7; k++ {
		shard := run(t, study, engine.Options{Shard: results.Shard{Index: k, Count: 7}})
		for i := range sum.Rows {
			if err := sum.Rows[i].Add(&shard.Rows[i].Tally); err != nil {
				t.Fatal(err)
			}
		}
	}
	sameText(t, "seven shards", csvOf(t, sum), csvOf(t, whole))
}

// Over 200 seeds, the variance of an estimate over its stated variance is χ²/199.
// Each of the four tests is two-sided at 1e-4, and sees an error of a quarter in an se.
func TestEstimatesScatterAsTheirStandardErrorsSay(t *testing.T) {
	study := parse(t, `
replications: 2000
n: 15
alpha: 0.2
baseline: exact
bands: {exact: {method: exact}, pointwise: {method: pointwise}}
`)
	const seeds = 200
	var estimates, variances [3][]float64
	for seed := range uint64(seeds) {
		study.Seed = seed
		rows := run(t, study, engine.Options{Workers: 1}).Rows
		width, widthSE, _ := rows[0].MeanWidth()
		diff, diffSE := rows[1].Diff()
		for k, e := range [][2]float64{{rows[0].Coverage(), rows[0].SE()}, {width, widthSE}, {diff, diffSE}} {
			estimates[k], variances[k] = append(estimates[k], e[0]), append(variances[k], e[1]*e[1])
		}
	}
	for k, name := range []string{"coverage", "width", "diff"} {
		ratio := stat.Variance(estimates[k], nil) / stat.Mean(variances[k], nil)
		if p := (distuv.ChiSquared{K: seeds - 1}).CDF(ratio * (seeds - 1)); !within(p, 0.5, 0.5-0.5e-4) {
			t.Errorf("%s scatters with %.2f times its stated variance", name, ratio)
		}
	}
	if mean := stat.Mean(estimates[0], nil); !within(mean, 0.8, 3.9*math.Sqrt(0.8*0.2/(2000*seeds))) {
		t.Errorf("the exact band covers %.4f of the time, want 0.8", mean)
	}
}

// The standardised errors are N(0, 1), so 4.5 standard errors fail by luck once in 40,000 runs.
func TestDataFollowTheModel(t *testing.T) {
	for _, design := range []string{"i / n", "uniform(0, 1)"} {
		study := parse(t, "n: 20000\ncurve: 5 * x\nsigma: 3\nweights: 1 + 9 * x\ninterval: points(0.5)\nbands: {b: {method: first-y}}\ndesign: "+design)
		data, err := engine.Replay(study, 21)
		if err != nil {
			t.Fatal(err)
		}
		standardised := make([]float64, len(data.Y))
		for i, x := range data.X[0] {
			standardised[i] = (data.Y[i] - 5*x) * math.Sqrt(1+9*x) / 3
			if !within(data.Weights[i], 1+9*x, 1e-12) {
				t.Fatalf("%s: the weight at %g is %g", design, x, data.Weights[i])
			}
		}
		mean, variance := stat.MeanVariance(standardised, nil)
		if !within(mean, 0, 4.5/math.Sqrt(20000)) || !within(variance, 1, 4.5*math.Sqrt(2.0/20000)) {
			t.Errorf("%s: the errors have mean %g and variance %g", design, mean, variance)
		}
	}
}

func TestDefaultWorkersFollowTheAllocation(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for allocated, want := range map[string]int{"": 8, "3": 3, "64": 8, "0": 8, "many": 8} {
		t.Setenv("SLURM_CPUS_PER_TASK", allocated)
		if got := engine.DefaultWorkers(); got != want {
			t.Errorf("with SLURM_CPUS_PER_TASK=%s there are %d workers, want %d", allocated, got, want)
		}
	}
}

func TestEstimateTimesSomeCells(t *testing.T) {
	study := parse(t, "replications: 100\nn: [5, 6, 7]\nbands: {b: {method: scheffe}}")
	cost, err := engine.Estimate(t.Context(), study)
	if err != nil || cost.Timed < 1 || cost.Timed > 3 || cost.Seconds <= 0 {
		t.Errorf("got %+v, %v", cost, err)
	}
}

func BenchmarkRun(b *testing.B) {
	const known = "measures: [coverage]\nweights: i\nalpha: [0.1, 0.05, 0.01]\ninterval: [[0.25, 0.75], [-1, 2]]\nbands: {tube: {method: tube, weighting: known}}\n"
	var hundred []string
	for k := range 100 {
		hundred = append(hundred, fmt.Sprint(10+k))
	}
	list := "[" + strings.Join(hundred, ", ") + "]"
	for name, text := range map[string]string{
		"one-cell":   known + "n: 50\nreplications: 2000000",
		"many-cells": known + "n: " + list + "\nsigma: " + list + "\nreplications: 1000",
	} {
		study := parse(b, text)
		for _, workers := range []int{1, 2, 64} {
			b.Run(fmt.Sprintf("%s/workers=%d", name, workers), func(b *testing.B) {
				for b.Loop() {
					run(b, study, engine.Options{Workers: workers})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(study.Replications)/float64(len(study.Cells)), "ns/replication")
			})
		}
	}
}
