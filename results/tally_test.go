package results

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func TestErrorsOfACoverage(t *testing.T) {
	// The limits are those of R's prop.test(covered, replications, correct = FALSE).
	for _, c := range []struct {
		covered, replications int64
		se, lower, upper      float64
	}{
		{81, 263, math.Sqrt(83.0 * 184 / (267 * 267 * 267)), 0.2552885, 0.3662096},
		{0, 20, math.Sqrt(2.0 * 22 / (24 * 24 * 24)), 0, 0.1611252},
		{20, 20, math.Sqrt(2.0 * 22 / (24 * 24 * 24)), 0.8388748, 1},
	} {
		tally := binomial(c.covered, c.replications)
		lower, upper := tally.Wilson()
		if math.Abs(tally.SE()-c.se) > 1e-12 || math.Abs(lower-c.lower) > 1e-7 || math.Abs(upper-c.upper) > 1e-7 {
			t.Errorf("%+v: se %v, limits %v and %v", c, tally.SE(), lower, upper)
		}
	}
}

func TestDiffIsTheMeanOfPairedDifferences(t *testing.T) {
	pairs := slices.Concat(slices.Repeat([]float64{1}, 30), slices.Repeat([]float64{-1}, 10), make([]float64, 160))
	mean, sd := stat.PopMeanStdDev(pairs, nil)
	tally := Tally{Ranges: Ranges{{0, 200}}, Wins: 30, Losses: 10}
	if diff, se := tally.Diff(); math.Abs(diff-mean) > 1e-15 || math.Abs(se-sd/math.Sqrt(200)) > 1e-15 {
		t.Errorf("diff %v and se %v", diff, se)
	}
}

func TestRangesActAsASet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var tally Tally
		var held [60]bool
		for range 12 {
			from := rapid.Int64Range(0, 50).Draw(t, "from")
			r := Range{from, from + rapid.Int64Range(1, 8).Draw(t, "count")}
			overlaps := slices.Contains(held[r.From:r.To], true)
			if err := tally.Add(&Tally{Ranges: Ranges{r}}); overlaps != (err != nil) {
				t.Fatalf("adding %v to %v: %v", r, tally.Ranges, err)
			}
			for i := r.From; i < r.To && !overlaps; i++ {
				held[i] = true
			}
		}
		missing := tally.Ranges.Missing(Range{5, 55})
		for i := range int64(len(held)) {
			one := Range{i, i + 1}
			if tally.Ranges.holds(one) != held[i] || missing.holds(one) != (!held[i] && 5 <= i && i < 55) {
				t.Fatalf("replication %d: set %v, missing %v", i, tally.Ranges, missing)
			}
		}
		for i := 1; i < len(tally.Ranges); i++ {
			if tally.Ranges[i-1].To >= tally.Ranges[i].From {
				t.Fatalf("%v are not joined", tally.Ranges)
			}
		}
	})
}

func TestFailuresAreBoundedAndIgnoreOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		causes := rapid.SliceOfN(rapid.IntRange(0, 25), 20, 80).Draw(t, "causes")
		var inOrder Tally
		replications := make([]int, len(causes))
		for i, cause := range causes {
			replications[i] = i
			inOrder.Fail(int64(i), fmt.Sprintf("%c", 'a'+cause))
		}
		var halves [2]Tally
		for k, i := range rapid.Permutation(replications).Draw(t, "order") {
			halves[k%2].Fail(int64(i), fmt.Sprintf("%c", 'a'+causes[i]))
		}
		if err := halves[0].Add(&halves[1]); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(inOrder.Failures, halves[0].Failures); diff != "" {
			t.Fatal(diff)
		}
		if len(inOrder.Failures) > maxCauses+1 || inOrder.Failed() != int64(len(causes)) ||
			inOrder.Failures[0].First != int64(slices.Index(causes, slices.Min(causes))) {
			t.Fatalf("failures %v", inOrder.Failures)
		}
	})
}

func TestShardsShareEqually(t *testing.T) {
	for _, replications := range []int64{1, 7, 1000, 100_003, math.MaxInt64} {
		for _, shards := range []int{1, 3, 16, 1000} {
			next := int64(0)
			for k := 1; k <= shards; k++ {
				r := Shard{k, shards}.Range(replications)
				if extra := r.Count() - replications/int64(shards); r.From != next || extra < 0 || extra > 1 {
					t.Fatalf("shard %d/%d of %d is %v", k, shards, replications, r)
				}
				next = r.To
			}
			if next != replications {
				t.Errorf("%d shards of %d end at %d", shards, replications, next)
			}
		}
	}
}

func TestParseShard(t *testing.T) {
	if shard, err := ParseShard("02/10"); shard != (Shard{2, 10}) || err != nil {
		t.Errorf("got %v, %v", shard, err)
	}
	for _, text := range []string{"", "2", "0/3", "4/3", "1/0", "-1/-1", "1/2/3", "1.5/3"} {
		_, err := ParseShard(text)
		wantError(t, err, "K from 1 to M")
	}
}

func TestPrecisionStopsAtTheFirstCountThatReachesIt(t *testing.T) {
	r := newStudy(100_000, 1, "a", "b")
	r.Precision = 0.005 // at a coverage of 0.9 this takes 3,600
	finish(t, r)
	if got := r.Rows[0].Replications(); got != 4000 || !r.Complete() {
		t.Errorf("stopped at %d", got)
	}

	// An interruption past 3,600 is precise enough, but is not a count of the series.
	for i := range r.Rows {
		r.Rows[i].Tally = *count(r, r.Rows[i].Labels, Range{0, 3990})
	}
	if goal := r.Goal(r.Rows); goal.To != 4000 || r.Complete() {
		t.Errorf("after an interruption the goal is %v", goal)
	}

	capped := newStudy(1100, 1, "a")
	capped.Precision = 0.005
	finish(t, capped)
	if got := capped.Rows[0].Replications(); got != 1100 {
		t.Errorf("with a cap of 1100 it stopped at %d", got)
	}

	r.Shard = Shard{1, 2}
	wantError(t, r.Validate(), "precision cannot be used with shards")
}

func TestCSV(t *testing.T) {
	r := newStudy(263, 1, "a", "=b,c", "d")
	r.Baseline = "a"
	r.Published = &Published{Rows: []PublishedRow{{Labels: Labels{Band: "a"}, Coverage: 0.4, Digits: 2, Replications: 1000}}}
	r.Rows[0].Tally = Tally{Ranges: Ranges{{0, 263}}, Covered: 81, Above: 100, Below: 90, Width: *momentsOf(1, 2, 4)}
	r.Rows[1].Tally = Tally{Ranges: Ranges{{0, 20}}, Losses: 5, Width: *momentsOf(math.Inf(1))}
	r.Rows[1].Fail(3, "singular")
	want := `n,design,curve,sigma,weights,errors,interval,band,alpha,replications,covered,failed,coverage,se,lower,upper,above,below,width,width_se,diff,diff_se,published,z,verdict
1,even,0,1,1,normal,"[0, 1]",a,0.1,263,81,0,0.307985,0.028326,0.255289,0.366210,100,90,2.33333,0.881917,,,0.400000,-2.59,agrees
1,even,0,1,1,normal,"[0, 1]","'=b,c",0.1,20,0,1,0.000000,0.056417,0.000000,0.161125,0,0,,,-0.250000,0.096825,,,
1,even,0,1,1,normal,"[0, 1]",d,0.1,0,0,0,,,,,0,0,,,,,,,
`
	if diff := cmp.Diff(want, csvOf(t, r)); diff != "" {
		t.Error(diff)
	}
}
