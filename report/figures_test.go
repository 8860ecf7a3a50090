package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/results"
)

func TestFiguresSuitTheStudy(t *testing.T) {
	fixtures := allFixtures()
	fixtures["words"] = crossed(100, levels{results.Errors: {"normal", "1", "2"}})
	fixtures["numbers"] = crossed(100, levels{results.Errors: {"-0.3", "0", "0.6"}})
	for name, want := range map[string]string{
		"one":     "dots",
		"words":   "dots",
		"numbers": "coverage",
		"empty":   "",
		"partial": "coverage dots",
		"paper":   "coverage dots published nested-loop",
		"full":    "coverage width width-coverage profile-1 profile-2",
		"large": "coverage-1 coverage-2 coverage-3 coverage-4 width-1 width-2 width-3 width-4 " +
			"width-coverage-1 width-coverage-2 width-coverage-3 width-coverage-4 nested-loop",
	} {
		var names []string
		for _, f := range newStudy(fixtures[name], "").figures() {
			names = append(names, f.name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

func TestNoPanelIsEmptyAndBandsKeepTheirColours(t *testing.T) {
	fixtures := allFixtures()
	// Without a width, the first band is missing from some plots only.
	for _, row := range bandRows(fixtures["full"], "scheffe") {
		row.Width.Add(math.Inf(1))
	}
	for name, record := range fixtures {
		styles := map[string]plot.Style{}
		for _, f := range newStudy(record, "").figures() {
			for _, panel := range f.chart.Panels {
				if !slices.ContainsFunc(panel.Series, func(s plot.Series) bool { return len(s.X) > 0 }) {
					t.Errorf("%s, %s: panel %q is empty", name, f.name, panel.Title)
				}
			}
			for _, key := range f.chart.Legend {
				if before, ok := styles[key.Label]; ok && before.Color != key.Style.Color {
					t.Errorf("%s, %s: %s changed colour", name, f.name, key.Label)
				}
				styles[key.Label] = key.Style
			}
		}
	}
}

func TestFiguresShowTheRecordsNumbers(t *testing.T) {
	charts := map[string]*plot.Chart{}
	for _, record := range []*results.Record{paperStudy(), plainFullStudy()} { // the second's charts replace the first's
		for _, f := range newStudy(record, "").figures() {
			charts[f.name] = f.chart
		}
	}
	kernel := func(name string, panel int) plot.Series { return charts[name].Panels[panel].Series[2] }
	noted := charts["published"].Panels[0].Series[4]
	for name, pair := range map[string][2][]float64{
		"n":           {kernel("coverage", 0).X, {20, 50, 200}},
		"coverage":    {kernel("coverage", 0).Y, {0.875, 0.92, 0.9425}},
		"error bar":   {{kernel("coverage", 0).Lower[0], kernel("coverage", 0).Upper[0]}, {0.86837, 0.88134}},
		"nominal":     {{charts["coverage"].Panels[0].Rules[0].At}, {0.95}},
		"width":       {kernel("width", 0).Y, {0.89443, 0.56569, 0.28284}},
		"trade-off":   {{kernel("width-coverage", 0).X[0], kernel("width-coverage", 0).Y[0]}, {0.89443, 0.875}},
		"profile":     {{kernel("profile-1", 0).Y[0], kernel("profile-1", 1).Y[0], kernel("profile-1", 2).Y[0]}, {0.0693, 0.0462, 0.0231}},
		"noted":       {slices.Concat(noted.X, noted.Y), {0.9, 0.8712}},
		"nested loop": {charts["nested-loop"].Panels[0].Series[0].Y[4:6], {0.8712, 0.8712}},
	} {
		if diff := cmp.Diff(pair[1], pair[0], cmpopts.EquateApprox(0, 1e-5)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestEveryRowIsInACoveragePlot(t *testing.T) {
	var bands []string
	for i := range 19 {
		bands = append(bands, fmt.Sprint("band ", i))
	}
	for _, given := range []levels{
		{results.Band: bands, results.N: {"10", "20"}},
		{results.Errors: bands, results.Band: bands[:2], results.Alpha: {"0.1", "0.05", "0.01"}},
		{results.Errors: bands[:5], results.Weights: bands[:4], results.Curve: bands[:3]},
	} {
		record, points := crossed(100, given), 0
		figures := newStudy(record, "").figures()
		kind, _, _ := strings.Cut(figures[0].name, "-")
		for _, f := range figures {
			for _, panel := range f.chart.Panels {
				for _, series := range panel.Series {
					if strings.HasPrefix(f.name, kind) {
						points += len(series.X)
					}
				}
			}
			if len(f.chart.Panels) > maxPanels {
				t.Errorf("%s has %d panels", f.name, len(f.chart.Panels))
			}
		}
		if points != len(record.Rows) {
			t.Errorf("%v: %d points for %d rows", given, points, len(record.Rows))
		}
	}
}
