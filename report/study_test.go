package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/results"
)

// The marks must begin just where the binomial tail, summed term by term, falls below half the rate.
func TestMarksFollowTheBinomialTails(t *testing.T) {
	const rate = 0.001
	for _, test := range []struct {
		n     int64
		alpha float64
		slack int64 // misses, where the normal law stands in
	}{{1, 0.05, 0}, {20, 0.5, 0}, {1000, 0.001, 0}, {5000, 0.05, 0}, {100000, 0.1, 0}, {3000000, 0.05, 2}} {
		n := float64(test.n)
		term := func(misses int64) float64 {
			m := float64(misses)
			all, _ := math.Lgamma(n + 1)
			some, _ := math.Lgamma(m + 1)
			rest, _ := math.Lgamma(n - m + 1)
			return math.Exp(all - some - rest + m*math.Log(test.alpha) + (n-m)*math.Log1p(-test.alpha))
		}
		mean, reach := int64(n*test.alpha), int64(10*math.Sqrt(n*test.alpha))+20
		fewest, most := max(0, mean-reach), min(test.n, mean+reach)
		for tail := term(fewest); tail < rate/2; tail += term(fewest) {
			fewest++
		}
		for tail := term(most); tail < rate/2; tail += term(most) {
			most--
		}
		for misses, want := range map[int64]standing{
			fewest - 1 - test.slack: aboveNominal, fewest + test.slack: "", most - test.slack: "", most + 1 + test.slack: belowNominal,
		} {
			if misses >= 0 && misses <= test.n {
				if got := judgeLevel(misses, test.n, test.alpha, rate); got != want {
					t.Errorf("%d misses in %d at alpha %g: %q, want %q", misses, test.n, test.alpha, got, want)
				}
			}
		}
	}
}

func TestMarksAllowForTheNumberOfRows(t *testing.T) {
	for rows, want := range map[int]standing{1: belowNominal, 100: ""} {
		var sizes []string
		for n := range rows {
			sizes = append(sizes, strconv.Itoa(10+n))
		}
		record := crossed(10000, levels{results.N: sizes})
		setCoverage(&record.Rows[0], 0.943) // 3.2 standard errors short
		if got := newStudy(record, "").standing[0]; got != want {
			t.Errorf("among %d rows: %q, want %q", rows, got, want)
		}
	}
}

func TestDigitsFollowTheMonteCarloError(t *testing.T) {
	for replications, want := range map[int64]string{100: "0.95", 1000: "0.950", 10000: "0.950", 100000: "0.9500", 100000000: "0.95000"} {
		if got := newStudy(crossed(replications, nil), "").coverage(0); got != want {
			t.Errorf("%d replications: %s, want %s", replications, got, want)
		}
	}
	digits := roundingFor([]estimate{{1.23456, 0.002}, {2.34567, 0.004}, {3.45678, 0.02}})
	for _, test := range []struct {
		mean, se float64
		want     string
	}{
		{3.45678, 0.02, "3.457"}, {1234.56, 3, "1235"}, {0.0012345, 0.00002, "0.00123"},
		{1.23456e-8, 2e-11, "1.235e-08"}, {2.5, 0, "2.500"}, {2.5, math.NaN(), "2.500"},
	} {
		if got := digits.format(test.mean, test.se); got != test.want {
			t.Errorf("%g with se %g: %s, want %s", test.mean, test.se, got, test.want)
		}
	}
}

// Whatever the layout and whichever rows are excluded, a reader who follows a
// number's block, stub and header must arrive at its row's labels.
func TestProjectionPutsEachRowUnderItsLabels(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		given := levels{}
		var layout results.Layout
		for _, i := range random.Perm(int(results.NumFactors)) {
			f := results.Factor(i)
			for level := range 1 + random.IntN(2)*random.IntN(3) {
				given[f] = append(given[f], fmt.Sprint(f, level))
			}
			if place := random.IntN(5); place < 3 && trial%4 > 0 {
				names := []*[]string{&layout.Blocks, &layout.Rows, &layout.Columns}[place]
				*names = append(*names, f.String())
			}
		}
		record := crossed(100, given)
		record.Table = layout
		record.Rows = slices.Concat(record.Rows[:1], filter(record.Rows[1:], func(results.Row) bool { return random.IntN(4) > 0 }))
		s := newStudy(record, "")
		index := func(row int) cell { return cell{text: strconv.Itoa(row)} }
		quantities := []quantity{{"first", index}, {"second", index}}[:1+trial%2]
		table, seen := s.project(s.all, s.projection(s.all, s.varying), quantities...), 0
		for _, b := range table.blocks {
			for _, l := range b.lines {
				for column, c := range l.cells {
					row, err := strconv.Atoi(c.text)
					if err != nil {
						continue
					}
					seen++
					found := strings.Join(slices.Concat([]string{b.title}, l.stub, table.columns[column]), " ")
					for _, label := range s.labels(row, s.varying) {
						if !strings.Contains(found, label) {
							t.Fatalf("layout %v: row %v is under %q", layout, record.Rows[row].Labels, found)
						}
					}
				}
			}
		}
		if want := len(record.Rows) * len(quantities); seen != want {
			t.Fatalf("layout %v: %d cells, want %d", layout, seen, want)
		}
	}
}

func TestNarrowestBandMustHoldItsLevel(t *testing.T) {
	record := crossed(10000, levels{results.N: {"10", "20"}, results.Band: {"wide", "tight", "short", "oracle", "one-sided"}})
	record.Factors[results.Band][3].Meaning = "{method: tube, variance: known}"
	for band, width := range map[string]float64{"wide": 3, "tight": 2, "short": 1, "oracle": 0.5, "one-sided": math.Inf(1)} {
		for _, row := range bandRows(record, band) {
			setWidth(record, row, width)
		}
	}
	setCoverage(bandRows(record, "short")[0], 0.9)
	got := newStudy(record, "").narrowest()
	for _, want := range []string{"in every row is tight, then wide (50.0% wider).", "tight in 1, short in 1.", "differs: oracle."} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestReplayCommandKeepsTheRunsFilters(t *testing.T) {
	record := crossed(10, levels{results.Errors: {"t(3)", "normal"}})
	record.Scenario.Where = []string{"n=25"}
	want := `simulate replay ./-out --where n=25 --where 'errors=t(3)' --seed 7 --replication 1`
	if got := shellLine(newStudy(record, "-out").replayCommand(0, 0)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
