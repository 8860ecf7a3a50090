//go:build tools

package scenarios_test

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/bandsim/bandsim/results"
)

// The ranges are those of an independent implementation. Two least, or greatest,
// values differ by no more than the furthest pair of cells, so with 4.5 combined
// standard errors on each of 168 cells the false alarm rate is below 0.2%.
func TestRobustBandsHaveTheKnownRanges(t *testing.T) {
	const replications = 20_000
	coverages := map[string][]float64{}
	record := runBuiltin(t, "robust-bands", replications)
	checkAdvice(t, record)
	for _, row := range record.Rows {
		band := row.Labels[results.Band]
		coverages[band] = append(coverages[band], row.Coverage())
	}
	for band, known := range map[string]struct{ least, greatest, replications float64 }{
		"faraway-sun":    {0.876, 0.983, 40_000},
		"sup-t":          {0.870, 0.946, 40_000},
		"sup-t-weighted": {0.859, 0.903, 40_000},
		"tube":           {0.896, 0.966, 40_000},
		"tube-weighted":  {0.889, 0.928, 40_000},
		"wild":           {0.893, 0.937, 8_000},
		"wild-weighted":  {0.892, 0.912, 8_000},
	} {
		ours := coverages[band]
		if len(ours) != 24 {
			t.Fatalf("%s has %d settings, want 24", band, len(ours))
		}
		for want, got := range map[float64]float64{known.least: slices.Min(ours), known.greatest: slices.Max(ours)} {
			const rounding = 0.0005
			se := math.Sqrt(want * (1 - want) * (1.0/replications + 1/known.replications))
			if math.Abs(got-want) > 4.5*se+rounding {
				t.Errorf("%s: an end of the range is %.4f, want %.3f with a standard error of %.4f", band, got, want, se)
			}
		}
	}
}

// checkAdvice holds the table of docs/choosing-a-band.md to the run that it
// quotes, allowing for other random numbers.
func checkAdvice(t *testing.T, record *results.Record) {
	t.Helper()
	page, err := os.ReadFile("../docs/choosing-a-band.md")
	if err != nil {
		t.Fatal(err)
	}
	widths, coverages := map[string][]float64{}, map[string][]float64{}
	for _, row := range record.Rows {
		band := row.Labels[results.Band]
		width, _, _ := row.MeanWidth()
		widths[band], coverages[band] = append(widths[band], width), append(coverages[band], row.Coverage())
	}
	lines := regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\|[^|]+"+`\| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|`).FindAllStringSubmatch(string(page), -1)
	if len(lines) != len(widths) {
		t.Fatalf("the page has %d bands and the study %d", len(lines), len(widths))
	}
	for _, line := range lines {
		band, logs, greatest := line[1], 0.0, 0.0
		for i, width := range widths[band] {
			ratio := width / widths["wild-weighted"][i]
			logs, greatest = logs+math.Log(ratio), max(greatest, ratio)
		}
		typical := math.Exp(logs / float64(len(widths[band])))
		for k, got := range []float64{slices.Min(coverages[band]), slices.Max(coverages[band]), typical, greatest} {
			if shown, err := strconv.ParseFloat(line[2+k], 64); err != nil || math.Abs(got/shown-1) > 0.015 {
				t.Errorf("%s: the page shows %s where the run gives %.3f", band, line[2+k], got)
			}
		}
	}
}
