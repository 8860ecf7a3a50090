package results

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func differences(old, now *Record, exact bool) string {
	var all []string
	for _, row := range Compare([]Pair{{Old: old, New: now}}, exact).studies[0].rows {
		all = append(all, row.differences...)
	}
	return strings.Join(all, "\n")
}

// alarmChance sums the chance of every pair of counts at which the test of coverage raises an alarm.
func alarmChance(p, q float64, ofP, ofQ int64, limit float64) float64 {
	likely := func(p float64, n int64) map[int64]float64 {
		law := distuv.Binomial{N: float64(n), P: p}
		chances := map[int64]float64{}
		for k := max(0, int64(law.Mean()-7*law.StdDev())-15); k <= min(n, int64(law.Mean()+7*law.StdDev())+15); k++ {
			chances[k] = law.Prob(float64(k))
		}
		return chances
	}
	chance, second := 0.0, likely(q, ofQ)
	for a, chanceA := range likely(p, ofP) {
		for b, chanceB := range second {
			if both := chanceA * chanceB; both > 1e-13 && (shares{a, ofP, b, ofQ}).differ(limit) {
				chance += both
			}
		}
	}
	return chance
}

func TestCoverageAlarmsAtNoMoreThanTheStatedRate(t *testing.T) {
	for _, c := range []struct {
		p        float64
		old, new int64
		least    float64 // share of the stated rate that must be used
	}{
		{0.9, 10_000, 10_000, 0.7},
		{0.99, 100_000, 1000, 0.2},
		{0.999, 100_000, 200, 0}, // z alone is wrong here by a factor of 200
		{0.5, 10, 10, 0},
	} {
		const tests = 100
		if used := tests * alarmChance(c.p, c.p, c.old, c.new, zLimit(tests)) / FalseAlarmRate; used > 1 || used < c.least {
			t.Errorf("%+v: alarms at %v times the stated rate", c, used)
		}
	}
}

func TestTheDetectableShiftIsCaughtNineTimesInTen(t *testing.T) {
	r := newStudy(10_000, 1, "a")
	r.Rows[0].Tally = binomial(5000, 10_000)
	c := Compare([]Pair{{Old: r, New: r}}, false)
	if power := alarmChance(0.5, 0.5+c.studies[0].rows[0].coverageShift, 10_000, 10_000, c.limit); math.Abs(power-0.9) > 0.01 {
		t.Errorf("power %v", power)
	}
}

func TestAShiftOfOneHundredthIsCaughtAmongAThousandRows(t *testing.T) {
	old, now := newStudy(100_000, 1000, "a"), newStudy(100_000, 1000, "a")
	law := distuv.Binomial{N: 100_000, P: 0.95, Src: rand.NewPCG(1, 1)}
	for i := range old.Rows {
		old.Rows[i].Tally, now.Rows[i].Tally = binomial(int64(law.Rand()), 100_000), binomial(int64(law.Rand()), 100_000)
	}
	// A false alarm has a chance of 0.1%, and missing the shift far less.
	law.P -= 0.01
	now.Rows[500].Tally = binomial(int64(law.Rand()), 100_000)
	c := Compare([]Pair{{Old: old, New: now}}, false)
	if study := c.studies[0]; study.differing() != 1 || len(study.rows[500].differences) != 1 || !c.Differs() {
		t.Errorf("differences:\n%s", differences(old, now, false))
	}
}

func TestSkewedWidthsAlarmAtNoMoreThanTheStatedRate(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	sample := func(count int64, scale float64) *Row {
		row := &Row{Tally: binomial(count, count)}
		for range count {
			row.Width.Add(scale * random.ExpFloat64())
		}
		return row
	}
	alarms := func(trials int, old, now int64, scale float64) (alarms int) {
		for range trials {
			var row comparedRow
			match{old: sample(old, 1), new: sample(now, scale)}.test(&row, zLimit(1))
			alarms += len(row.differences)
		}
		return alarms
	}
	// At the stated rate 10 are expected, and more than 25 has a chance of 2e-5. Welch's test gives about 100.
	if got := alarms(10_000, 400, 20, 1); got > 25 {
		t.Errorf("%d false alarms", got)
	}
	if got := alarms(20, 10_000, 10_000, 1.12); got < 20 {
		t.Errorf("a shift of 8 standard errors was caught %d times in 20", got)
	}
}

// The values are R's -qt(pnorm(-limit), df).
func TestStudentLimit(t *testing.T) {
	for _, c := range []struct {
		limit float64
		df    int64
		want  float64
	}{
		{3.29, 1, 635.4285632},
		{7, 1, 2.487160231e+11},
		{5, 2, 1320.710564},
		{4, 30, 4.645124699},
		{5, 10000, 5.003251838},
		{5, 99999, 5.000325022},
		{6.2, 1000000, 6.200061133},
		{5, 1000000000000, 5},
	} {
		if got := studentLimit(c.limit, c.df); !(math.Abs(got/c.want-1) < 1e-8) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestAChangeOfWidthIsCaughtInALargeStudy(t *testing.T) {
	const replications = 1 << 17
	widths := func(mean float64) *Record {
		r := newStudy(replications, 1000, "a")
		moments := momentsOf(slices.Repeat([]float64{mean - 0.2, mean + 0.2}, replications/2)...)
		for i := range r.Rows {
			r.Rows[i].Tally = binomial(replications/2, replications)
			r.Rows[i].Width = *moments
		}
		return r
	}
	old, now := widths(1), widths(1)
	now.Rows[500].Width = widths(1.01).Rows[500].Width // 13 standard errors
	wantText(t, differences(old, now, false), "width 1 -> 1.01")
}

func TestWhatCountsAsADifference(t *testing.T) {
	base := newStudy(1000, 1, "a", "b")
	for i := range base.Rows {
		base.Rows[i].Tally = binomial(900, 1000)
		base.Rows[i].Width = *momentsOf(2, 2, 2)
	}
	for _, c := range []struct {
		name          string
		change        func(*Record)
		tested, exact string
	}{
		{"nothing", func(*Record) {}, "", ""},
		{"order", func(r *Record) { r.Rows[0], r.Rows[1] = r.Rows[1], r.Rows[0] }, "", ""},
		{"one verdict", func(r *Record) { r.Rows[0].Covered++ }, "", "covered 900 -> 901"},
		{"a side", func(r *Record) { r.Rows[0].Below++ }, "", "below 0 -> 1"},
		{"last digits", func(r *Record) { r.Rows[0].Width = *momentsOf(2+1e-8, 2+1e-8, 2+1e-8) }, "", ""},
		{"constant width", func(r *Record) { r.Rows[0].Width = *momentsOf(2.001, 2.001) }, "width 2 -> 2.001", "width 2 -> 2.001"},
		{"no width", func(r *Record) { r.Rows[0].Width = Moments{} }, "width is missing", "width 2 -> none"},
		{"failure", func(r *Record) { r.Rows[1].Fail(3, "singular") }, "new failures: 0 of 1000 -> 1 of 1000 (singular)", "failed 0 -> 1"},
		{"row lost", func(r *Record) { r.Rows = r.Rows[:1] }, "missing from the new", "missing from the new"},
		{"row empty", func(r *Record) { r.Rows[0].Tally = Tally{} }, "missing from the new", "missing from the new"},
		{"row gained", func(r *Record) { r.Rows[0].Labels[Band] = "c" }, "missing from the old", "missing from the old"},
		{"stopped", func(r *Record) { r.Rows[0].Ranges[0].To = 990 }, "unfinished", "replications 1000 -> 990"},
	} {
		changed := base.Clone()
		c.change(changed)
		for exact, want := range map[bool]string{false: c.tested, true: c.exact} {
			if got := differences(base, changed, exact); !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("%s, exact %v: got %q, want %q", c.name, exact, got, want)
			}
		}
	}
}

func TestKnownFailuresAndInfiniteWidthsAreTestedByTheirRate(t *testing.T) {
	withTrouble := func(count int64) *Record {
		r := newStudy(1000, 1, "a")
		r.Rows[0].Tally = binomial(500, 1000)
		for i := range int64(1000) {
			if i < count {
				r.Rows[0].Fail(i, "singular")
				r.Rows[0].Width.Add(math.Inf(1))
			} else {
				r.Rows[0].Width.Add(1)
			}
		}
		return r
	}
	if got := differences(withTrouble(10), withTrouble(15), false); got != "" {
		t.Errorf("sampling error is a difference: %s", got)
	}
	wantText(t, differences(withTrouble(10), withTrouble(60), false), "new failures: 10 of 1000 -> 60", "infinite widths: 10 of 1000 -> 60")
}

func TestDirectoriesOfStudiesAndJUnit(t *testing.T) {
	old, now := t.TempDir(), t.TempDir()
	const hostile = "<b> & \"c\"\x1b[31m"
	for _, dir := range []string{filepath.Join(old, "both"), filepath.Join(now, "both"), filepath.Join(old, "lost")} {
		runInto(t, dir, newStudy(100, 1, "a", hostile))
	}
	_, err := ReadPairs(old, filepath.Join(now, "both"))
	wantError(t, err, "is a directory of studies")
	_, err = ReadPairs(old, t.TempDir())
	wantError(t, err, "holds no results.json")
	pairs, err := ReadPairs(old, now)
	must(t, err)
	c := Compare(pairs, false)

	var text, junit strings.Builder
	must(t, c.WriteText(&text))
	wantText(t, text.String(), "both: no difference in 2 rows", "lost: differences in 2 of 2 rows", `\x1b[31m: missing`,
		"4 tests at a family-wise false-alarm rate of 0.1%", "detectable shift in coverage")
	must(t, c.WriteJUnit(&junit))
	var report junitReport
	must(t, xml.Unmarshal([]byte(junit.String()), &report))
	if report.Tests != 4 || report.Failures != 2 || report.Suites[0].Cases[1].Name != `band=<b> & "c"\x1b[31m` ||
		report.Suites[0].Cases[1].Failure != nil || report.Suites[1].Cases[0].Failure == nil {
		t.Errorf("JUnit:\n%s", junit.String())
	}
}
