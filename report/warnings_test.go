package report

import (
	"strings"
	"testing"

	"github.com/bandsim/bandsim/results"
)

func TestWarningsSayWhatToDo(t *testing.T) {
	r := crossed(100, levels{results.N: {"1", "2"}, results.Band: {"a", "b"}})
	if warnings := Warnings(r, CSV, Options{}); len(warnings) > 0 {
		t.Errorf("needless warnings %q", warnings)
	}
	r.Precision = 0.005
	wantWarnings(t, r, "4 rows reached the cap of 100", "raise replications")
	r.Precision = 0.05
	if warnings := Warnings(r, CSV, Options{}); len(warnings) > 0 {
		t.Errorf("needless warnings at a precision that was reached: %q", warnings)
	}

	r.Precision = 0
	r.Rows[0].Ranges[0].To = 99
	r.Rows[3].Fail(41, "singular fit")
	r.Rows[3].Fail(6, "singular fit")
	r.Rows[1].Bandwidth.Chosen.Add(1, 1, 2, 3)
	r.Rows[1].Bandwidth.Lowest = 2
	wantWarnings(t, r,
		"missing in 1 of 4 rows",
		"b: singular fit. It failed in 2 of 100 replications at n = 2",
		"simulate replay 'my study.yaml' --where n=2 --where band=b --seed 7 --replication 7",
		"chosen for b is often at an end of its grid (the lowest in 50% and the highest in 0% of replications at n=1)")
}

func wantWarnings(t *testing.T, r *results.Record, parts ...string) {
	t.Helper()
	got := strings.Join(Warnings(r, CSV, Options{Study: "my study.yaml"}), "\n")
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in:\n%s", part, got)
		}
	}
}

// JSON has its warnings as a field, for programs, and is left out.
func TestAFailureIsShownOnce(t *testing.T) {
	r := failedStudy()
	for _, format := range []Format{Text, CSV, Markdown, LaTeX, HTML} {
		for _, options := range []Options{{}, {Brief: true}} {
			shown := render(t, r, format, options) + strings.Join(Warnings(r, format, options), "\n")
			if count := strings.Count(shown, "the fit is singular"); count != 1 {
				t.Errorf("%s with %+v gives the cause %d times", format, options, count)
			}
		}
	}
}
