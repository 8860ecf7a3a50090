package naiman

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/internal/critical"
)

func mustCompute(t *testing.T, bound critical.Tail) *Table {
	t.Helper()
	table, err := compute(bound)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// testdata/constants.csv is from an independent implementation, to six decimals.
func TestConstantsMatchAnIndependentImplementation(t *testing.T) {
	text, err := os.ReadFile("testdata/constants.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, lines := mustCompute(t, critical.Naiman).Rows, strings.Fields(string(text))[1:]
	if len(rows) != 18 || len(lines) != 18 {
		t.Fatalf("%d rows and %d expected ones; want 18", len(rows), len(lines))
	}
	var worst float64
	for _, line := range lines {
		var want Row
		if _, err := fmt.Sscan(strings.ReplaceAll(line, ",", " "), &want.Alpha, &want.Delta, &want.DF, &want.Length, &want.Naiman, &want.Exact, &want.Scheffe, &want.Pointwise); err != nil {
			t.Fatal(err)
		}
		got := rows[slices.IndexFunc(rows, func(r Row) bool { return r.Alpha == want.Alpha && r.Delta == want.Delta && r.DF == want.DF })]
		off := max(math.Abs(got.Length-want.Length), math.Abs(got.Naiman-want.Naiman), math.Abs(got.Exact-want.Exact),
			math.Abs(got.Scheffe-want.Scheffe), math.Abs(got.Pointwise-want.Pointwise))
		if worst = max(worst, off); !(off < 1e-5) {
			t.Errorf("got %+v; want %s", got, line)
		}
	}
	t.Logf("largest difference %.1e", worst)
}

func TestVerdicts(t *testing.T) {
	table := mustCompute(t, critical.Naiman)
	if got, want := table.Summary(), "33 agree, 0 close, 21 noted, 0 differ; the largest difference is 0.031."; got != want {
		t.Errorf("got %q; want %q", got, want)
	}
}

// The tube formula is Naiman's bound without its minimum.
func TestAWrongBoundDiffers(t *testing.T) {
	table := mustCompute(t, critical.Tube)
	var text strings.Builder
	if err := table.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	if table.Count(Differs) == 0 || !strings.Contains(text.String(), "!  differs") {
		t.Errorf("no entry differs:\n%s", &text)
	}
}

func TestTextShowsOursBesideThePrint(t *testing.T) {
	var text strings.Builder
	if err := mustCompute(t, critical.Naiman).WriteText(&text); err != nil {
		t.Fatal(err)
	}
	t.Log("\n" + text.String())
	for _, want := range []string{" 0.10    0.0   10    1.026  1.026      0.965  0.996 a     0.66   0.66\n", "a  0.996 is probably a misprint", "inferred"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("the text lacks %q", want)
		}
	}
	for line := range strings.Lines(text.String()) {
		if len(line) > 81 {
			t.Errorf("a line is wider than 80 columns: %s", line)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.ErrUnsupported }

func TestAFailedWriteIsReported(t *testing.T) {
	if err := new(Table).WriteText(fullDisk{}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}
