package results

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The program wrote testdata/format-1, and users have records like it. Never
// write it again: when the format changes, add a directory beside it.
func TestARecordOfFormatOneOpens(t *testing.T) {
	r, err := Read("testdata/format-1")
	must(t, err)
	want, err := os.ReadFile("testdata/format-1/results.csv")
	must(t, err)
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), csvOf(t, r)); diff != "" {
		t.Error(diff)
	}
	kernel := &r.Rows[4]
	if r.Seed != 18446744073709551 || len(r.Scenario.Files) != 2 || len(r.shelf.Rows) != 6 || len(r.Expectations()[0].Rows) != 1 ||
		len(kernel.Profile) == 0 || kernel.Bandwidth.Chosen.Count() != 300 || kernel.Bandwidth.Highest == 0 || r.Rows[3].Failures[0].First != 4 {
		t.Errorf("part of the record was lost: %+v", r)
	}
}
