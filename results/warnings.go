package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
)

// Warnings returns what a reader should know before trusting the numbers, and
// what to do about it. Labels in them are not escaped.
func (r *Record) Warnings() []string {
	return slices.Concat(r.warnOfShortfall(), r.warnOfFailures(), r.warnOfBandwidths())
}

func (r *Record) warnOfShortfall() []string {
	var warnings []string
	if r.Shard.Count > 1 {
		warnings = append(warnings, fmt.Sprintf("this is shard %v, with replications %v of %d; simulate merge joins the shards",
			r.Shard, Ranges(nil).Missing(r.Shard.Range(r.Replications)), r.Replications))
	}
	if unfinished := r.unfinishedRows(); unfinished > 0 {
		return append(warnings, fmt.Sprintf("the results are partial: replications are missing in %d of %s; running again with the same --out continues a saved run",
			unfinished, plural(len(r.Rows), "row")))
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
			plural(imprecise, "row"), r.Replications, worst, r.Precision))
	}
	return warnings
}

// warnOfFailures gives one warning for each band and cause.
func (r *Record) warnOfFailures() []string {
	type kind struct{ band, cause string }
	type seen struct {
		row   *Row
		first Failure
		rows  int
	}
	var order []kind
	kinds := map[kind]*seen{}
	for i := range r.Rows {
		for _, f := range r.Rows[i].Failures {
			k := kind{r.Rows[i].Labels[Band], f.Cause}
			if kinds[k] == nil {
				order = append(order, k)
				kinds[k] = &seen{row: &r.Rows[i], first: f}
			}
			kinds[k].rows++
		}
	}
	const shown = 10
	var warnings []string
	for _, k := range order[:min(len(order), shown)] {
		s := kinds[k]
		elsewhere := ""
		if s.rows > 1 {
			elsewhere = fmt.Sprintf(" (and in %s)", plural(s.rows-1, "other row"))
		}
		warnings = append(warnings, fmt.Sprintf("band %s failed in %d of %d replications%s%s, which count as not covered: %s. To see the first: %s",
			k.band, s.first.Count, s.row.Replications(), r.place(s.row), elsewhere, k.cause, r.replayCommand(s.row, s.first.First)))
	}
	if len(order) > shown {
		warnings = append(warnings, fmt.Sprintf("the record lists %s of failure", plural(len(order)-shown, "more kind")))
	}
	return warnings
}

// cellFactors returns the factors that choose among the scenario's cells, whether or not all were run.
func (r *Record) cellFactors() []Factor {
	var factors []Factor
	for f := range Interval {
		filtered := slices.ContainsFunc(r.Scenario.Where, func(filter string) bool {
			name, _, _ := strings.Cut(filter, "=")
			return strings.EqualFold(strings.TrimSpace(name), f.String())
		})
		if filtered || len(r.Factors[f]) > 1 {
			factors = append(factors, f)
		}
	}
	return factors
}

// place returns " at n=25 errors=normal", or nothing if there is only one cell.
func (r *Record) place(row *Row) string {
	if factors := r.cellFactors(); len(factors) > 0 {
		return " at " + row.Labels.describe(factors)
	}
	return ""
}

func (r *Record) replayCommand(row *Row, replication int64) string {
	command := "simulate replay " + escape.Shell(r.Scenario.Name)
	for _, f := range r.cellFactors() {
		command += " --where " + escape.Shell(f.String()+"="+row.Labels[f])
	}
	return fmt.Sprintf("%s --seed %d --replication %d", command, r.Seed, replication+1)
}

// warnOfBandwidths names, for each band, the row whose bandwidth is most often at an end of its grid.
func (r *Record) warnOfBandwidths() []string {
	const often = 0.1
	atEnds := func(row *Row) float64 {
		return float64(row.Bandwidth.Lowest+row.Bandwidth.Highest) / float64(max(row.Bandwidth.Chosen.Count(), 1))
	}
	worst := map[string]*Row{}
	for i := range r.Rows {
		row := &r.Rows[i]
		if before := worst[row.Labels[Band]]; atEnds(row) > often && (before == nil || atEnds(row) > atEnds(before)) {
			worst[row.Labels[Band]] = row
		}
	}
	// Bands that share a fit share its bandwidths, and so one warning.
	var findings []string
	bands := map[string][]string{}
	for _, level := range r.Factors[Band] {
		row := worst[level.Label]
		if row == nil {
			continue
		}
		percent := 100 / float64(row.Bandwidth.Chosen.Count())
		finding := fmt.Sprintf("the lowest in %.0f%% and the highest in %.0f%% of replications%s",
			float64(row.Bandwidth.Lowest)*percent, float64(row.Bandwidth.Highest)*percent, r.place(row))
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
