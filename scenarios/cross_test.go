package scenarios

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const crossed = `n: {small: 10, large: 20}
errors: [normal, "contaminated(0.1, 3)"]
alpha: [0.1, 0.05]
interval: [[0.25, 0.75], design]
bands:
  tube: {method: tube, side: [both, upper]}
  bonferroni: {method: bonferroni}
`

func TestExcludeNamesAnyFactor(t *testing.T) {
	s := mustParse(t, crossed+`exclude:
  - {band: bonferroni, interval: [.25, .75]}
  - {n: 10}
  - {errors: "contaminated(0.1,3)", band: [tube, bonferroni]}
  - {alpha: .10, band: "tube[side=upper]", interval: [[0.25, 0.75], design]}
`)
	wantStrings(t, rowsOf(s, N, Errors, Interval, Band, Alpha),
		"large normal [0.25, 0.75] tube[side=both] 0.1",
		"large normal [0.25, 0.75] tube[side=both] 0.05",
		"large normal [0.25, 0.75] tube[side=upper] 0.05",
		"large normal design tube[side=both] 0.1",
		"large normal design tube[side=both] 0.05",
		"large normal design tube[side=upper] 0.05",
		"large normal design bonferroni 0.1",
		"large normal design bonferroni 0.05")
}

func TestWhere(t *testing.T) {
	s := mustParse(t, crossed+"exclude: {band: bonferroni, interval: [0.25, 0.75]}")
	before := rowsOf(s, N, Band)
	narrowed, err := s.Where("N = LARGE", "errors=contaminated(0.1, 3)", "interval=[.25,.75]", "interval=design", "alpha=5e-2", "band=bonferroni,tube[side=upper]")
	if err != nil {
		t.Fatal(err)
	}
	wantStrings(t, rowsOf(narrowed, N, Interval, Band, Alpha),
		"large [0.25, 0.75] tube[side=upper] 0.05", "large design tube[side=upper] 0.05", "large design bonferroni 0.05")
	wantStrings(t, rowsOf(s, N, Band), before...)
	if len(narrowed.Filters) != 6 || s.Filters != nil {
		t.Errorf("got the filters %q, and %q in the original", narrowed.Filters, s.Filters)
	}
	for conditions, want := range map[string]string{
		"n=15":                                 "which has small, large",
		"n=small,huge":                         `"huge"`,
		"n=small,alpha=0.1":                    "its own --where",
		"n=":                                   "matches no label",
		"n":                                    "as in n=25",
		"error=normal":                         "did you mean errors?",
		"band=bonferroni interval=[0.25,0.75]": "no row",
	} {
		if _, err := s.Where(strings.Fields(conditions)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", conditions, err, want)
		}
	}
}

func TestGroupsHoldEachRowOnce(t *testing.T) {
	whole := mustParse(t, "n: 20\nalpha: [0.1, 0.05, 0.01]\ninterval: [range, design, [0, 1]]\nbands: {b: {method: [tube, scheffe, pointwise]}}").Cells[0]
	if groups := whole.Groups(); len(groups) != 1 {
		t.Errorf("a whole cell has %d groups", len(groups))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		share := random.Float64()
		cell, _ := whole.keeping(func(Row) bool { return random.Float64() < share })
		var got, want []string
		for row := range cell.Rows() {
			want = append(want, fmt.Sprint(row[Interval], row[Band], row[Alpha]))
		}
		for _, g := range cell.Groups() {
			for _, interval := range g.Intervals {
				for _, band := range g.Bands {
					for _, alpha := range g.Alphas {
						got = append(got, fmt.Sprint(interval, band, alpha))
					}
				}
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("the groups hold %q, want %q", got, want)
		}
	}
}

func TestExpect(t *testing.T) {
	s := mustParse(t, crossed+"exclude: {band: bonferroni}\nexpect:\n- {says: Holds, where: {band: tube, n: [20], alpha: 0.10}, at-least: 1 - 0.1}\n- {says: All, at-most: 1}")
	first, second := s.Expect[0], s.Expect[1]
	if got := fmt.Sprint(first.Where); got != "[[large] [] [] [] [] [] [] [tube[side=both] tube[side=upper]] [0.1]]" {
		t.Errorf("the first is about %s", got)
	}
	if *first.AtLeast != 0.9 || first.AtMost != nil || second.AtLeast != nil || *second.AtMost != 1 || second.Says != "All" {
		t.Errorf("got %+v", s.Expect)
	}
}
