package results

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// TestMain fixes the seed of the property tests; -rapid.seed still chooses another.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t testing.TB, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in:\n%s", part, got)
		}
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one with %q", parts)
	}
	wantText(t, err.Error(), parts...)
}

// newStudy describes a study with one cell for each n from 1 to cells.
func newStudy(replications int64, cells int, bands ...string) *Record {
	r := &Record{
		Stream: 1, Program: "test", Platform: "test", Started: time.Unix(0, 0).UTC(), Updated: time.Unix(0, 0).UTC(),
		Seed: 1, Replications: replications, Measures: Measures{Width: true},
		Scenario: Scenario{Name: "study.yaml", Text: "n: 1\n", Files: map[string][]byte{"x.csv": {0xff, 0}}},
	}
	for n := 1; n <= cells; n++ {
		for _, band := range bands {
			r.Rows = append(r.Rows, Row{Labels: Labels{strconv.Itoa(n), "even", "0", "1", "1", "normal", "[0, 1]", band, "0.1"}})
		}
	}
	for f := range NumFactors {
		seen := map[string]bool{}
		for i := range r.Rows {
			if label := r.Rows[i].Labels[f]; !seen[label] {
				seen[label] = true
				r.Factors[f] = append(r.Factors[f], Level{Label: label, Meaning: "meaning of " + label})
			}
		}
	}
	r.Factors[Alpha][0].Value = new(0.1)
	return r
}

// finish counts what r lacks, as the engine would, and returns how many replications of rows that took.
func finish(t testing.TB, r *Record) (work int64) {
	t.Helper()
	for !r.Complete() {
		for _, cell := range r.Cells() {
			goal := r.Goal(cell)
			for i := range cell {
				for _, missing := range cell[i].Ranges.Missing(goal) {
					must(t, cell[i].Add(count(r, cell[i].Labels, missing)))
					work += missing.Count()
				}
			}
		}
	}
	return work
}

// count invents replications that depend only on the seed, the labels and their numbers.
func count(r *Record, labels Labels, replications Range) *Tally {
	draw := func(band string, replication int64) *rand.Rand {
		key := r.Seed
		for _, c := range labels[N] + band {
			key = 131*key + uint64(c)
		}
		return rand.New(rand.NewPCG(key, uint64(replication)*0x9e3779b97f4a7c15))
	}
	t := &Tally{Ranges: Ranges{replications}}
	if r.Measures.Profile {
		t.Profile = []Point{{X: 0}, {X: 0.5}}
	}
	for i := replications.From; i < replications.To; i++ {
		random := draw(labels[Band], i)
		covered := random.Float64() < 0.9
		if covered {
			t.Covered++
		} else if t.Above++; r.Measures.Profile {
			t.Profile[i%2].Above++
		}
		if r.Measures.Width {
			t.Width.Add(random.ExpFloat64())
		}
		if r.Baseline != "" && covered != (draw(r.Baseline, i).Float64() < 0.9) {
			if covered {
				t.Wins++
			} else {
				t.Losses++
			}
		}
	}
	return t
}

// runInto resumes, finishes and saves r, as "run --out" does.
func runInto(t testing.TB, dir string, r *Record) (work int64, notes string) {
	t.Helper()
	store, err := Open(dir)
	must(t, err)
	said, err := store.Resume(r)
	must(t, err)
	work = finish(t, r)
	must(t, store.Save(r))
	must(t, store.Close())
	return work, strings.Join(said, "\n")
}

// saved writes r as it is to a new directory.
func saved(t testing.TB, r *Record) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	store, err := Open(dir)
	must(t, err)
	must(t, store.Save(r))
	must(t, store.Close())
	return dir
}

func csvOf(t testing.TB, r *Record) string {
	t.Helper()
	var text strings.Builder
	must(t, r.WriteCSV(&text))
	return text.String()
}

func encoded(t testing.TB, r *Record) []byte {
	t.Helper()
	var text strings.Builder
	must(t, r.encode(&text))
	return []byte(text.String())
}

// afresh returns the CSV of one uninterrupted run of r's study.
func afresh(t testing.TB, r *Record) string {
	t.Helper()
	fresh := *r
	fresh.Rows = slices.Clone(r.Rows)
	for i := range fresh.Rows {
		fresh.Rows[i].Tally = Tally{}
	}
	finish(t, &fresh)
	return csvOf(t, &fresh)
}

func binomial(covered, replications int64) Tally {
	return Tally{Ranges: Ranges{{0, replications}}, Covered: covered}
}

// richRecord uses every part of the format.
func richRecord(t testing.TB) *Record {
	t.Helper()
	r := newStudy(40, 2, "a", "=<b> \"α\",\n")
	r.Title, r.Source, r.Seed, r.Baseline, r.Measures.Profile = "Title", "Source", 1<<64-1, "a", true
	r.Table = Layout{Rows: []string{"n"}, Columns: []string{"band"}}
	r.Published = &Published{Rows: []PublishedRow{{Labels: Labels{N: "1"}, Coverage: 0.9, Digits: 3, Replications: 1000, Note: "note"}}}
	r.Expect = []Statement{{Says: "holds", Where: Selection{Band: {"a"}}, AtLeast: new(0.5)}}
	finish(t, r)
	row := &r.Rows[0]
	row.Ranges = append(row.Ranges, Range{50, 52})
	row.Fail(51, "singular")
	row.Below = 1
	row.Bandwidth.Chosen.Add(0.25)
	row.Bandwidth.Chosen.Add(0.5)
	row.Bandwidth.Lowest, row.Bandwidth.Highest = 1, 1
	r.shelf = r.everything()
	r.Rows = r.Rows[:3]
	r.shelf = r.shelf.without(r)
	return r
}
