package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

// Warnings returns what the reader of a report in the given format should know
// before trusting the numbers, and what to do about it. Bands that failed are
// among them only for CSV and JSON, since the other formats list those themselves.
// Labels are not escaped.
func Warnings(record *results.Record, format Format, options Options) []string {
	var failures []string
	if (format == CSV || format == JSON) && anyFailed(record) {
		failures = newStudy(record, options.Study).warnOfFailures()
	}
	return slices.Concat(warnOfShortfall(record), failures, warnOfBandwidths(record))
}

func (s *study) warnOfFailures() []string {
	var warnings []string
	for _, item := range s.failures().items {
		if item.command == nil { // it counts those that are not shown
			warnings = append(warnings, item.text)
		} else {
			warnings = append(warnings, "a band could not be built, which counts as not covered. "+item.text+" "+shellLine(item.command))
		}
	}
	return warnings
}

func warnOfShortfall(r *results.Record) []string {
	var warnings []string
	if r.Shard.Count > 1 {
		warnings = append(warnings, fmt.Sprintf("this is shard %v, with replications %v of %d; simulate merge joins the shards",
			r.Shard, results.Ranges(nil).Missing(r.Shard.Range(r.Replications)), r.Replications))
	}
	if unfinished := unfinishedRows(r); unfinished > 0 {
		return append(warnings, fmt.Sprintf("the results are partial: replications are missing in %d of %s; running again with the same --out continues a saved run",
			unfinished, phrase.Counted(len(r.Rows), "row")))
	}
	imprecise, worst := 0, 0.0
	for i := range r.Rows {
		if se := r.Rows[i].SE(); r.Precision > 0 && se > r.Precision {
			imprecise++
			worst = max(worst, se)
		}
	}
	if imprecise > 0 {
		warnings = append(warnings, fmt.Sprintf("%s reached the cap of %d replications with an se of up to %.2g, above the precision of %g; raise replications",
			phrase.Counted(imprecise, "row"), r.Replications, worst, r.Precision))
	}
	return warnings
}

func unfinishedRows(r *results.Record) (count int) {
	for _, cell := range r.Cells() {
		goal := r.Goal(cell)
		for i := range cell {
			if len(cell[i].Ranges.Missing(goal)) > 0 {
				count++
			}
		}
	}
	return count
}

// warnOfBandwidths names, for each band, the row whose bandwidth is most often at an end of its grid.
func warnOfBandwidths(r *results.Record) []string {
	const often = 0.1
	atEnds := func(row *results.Row) float64 {
		return float64(row.Bandwidth.Lowest+row.Bandwidth.Highest) / float64(max(row.Bandwidth.Chosen.Count(), 1))
	}
	worst := map[string]*results.Row{}
	for i := range r.Rows {
		row := &r.Rows[i]
		if before := worst[row.Labels[results.Band]]; atEnds(row) > often && (before == nil || atEnds(row) > atEnds(before)) {
			worst[row.Labels[results.Band]] = row
		}
	}
	// Bands that share a fit share its bandwidths, and so one warning.
	var findings []string
	bands := map[string][]string{}
	for _, level := range r.Factors[results.Band] {
		row := worst[level.Label]
		if row == nil {
			continue
		}
		percent := 100 / float64(row.Bandwidth.Chosen.Count())
		finding := fmt.Sprintf("the lowest in %.0f%% and the highest in %.0f%% of replications%s",
			float64(row.Bandwidth.Lowest)*percent, float64(row.Bandwidth.Highest)*percent, cellOf(r, row))
		if bands[finding] == nil {
			findings = append(findings, finding)
		}
		bands[finding] = append(bands[finding], level.Label)
	}
	for i, finding := range findings {
		findings[i] = fmt.Sprintf("the bandwidth chosen for %s is often at an end of its grid (%s), so coverage there depends on the grid; compare with a fixed bandwidth",
			strings.Join(bands[finding], ", "), finding)
	}
	return findings
}

// cellOf returns " at n=25 errors=normal", or nothing if the scenario has only one cell.
func cellOf(r *results.Record, row *results.Row) string {
	place := ""
	for f := range results.Interval {
		if chooses(r, f) {
			place += " " + f.String() + "=" + row.Labels[f]
		}
	}
	if place == "" {
		return ""
	}
	return " at" + place
}
