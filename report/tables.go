package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

// A topic is the quantities that belong in one table, and what its reader has to know.
type topic struct {
	caption, note string
	quantities    []quantity
	rows          []int // those that a table of this topic alone has, if not all
}

// tables returns one table of everything if there is room side by side, and else one for each topic.
func (s *study) tables() []*table {
	if len(s.measured) == 0 {
		return nil
	}
	p := s.projection(s.all, s.varying)
	topics := filter([]topic{s.coverageTopic(len(p.columns) == 0), s.baselineTopic(), s.widthTopic(), s.countTopic()},
		func(t topic) bool { return t.quantities != nil })
	joined := topic{caption: topics[0].caption}
	for _, t := range topics {
		joined.quantities = append(joined.quantities, t.quantities...)
		joined.note = strings.TrimSpace(joined.note + " " + t.note)
	}
	if s.across(s.all, p, len(joined.quantities)) {
		topics = []topic{joined}
	}
	var tables []*table
	for _, topic := range topics {
		rows := s.all
		if topic.rows != nil {
			rows = topic.rows
		}
		tables = append(tables, s.tabulate(rows, p, topic))
	}
	if rows := s.profiled(); rows != nil {
		long := projection{blocks: p.blocks, rows: slices.Concat(p.rows, p.columns)}
		tables = append(tables, s.tabulate(rows, long, s.profileTopic()))
	}
	if rows := s.bandwidthRows(); rows != nil {
		tables = append(tables, s.bandwidthTable(rows))
	}
	return tables
}

func (s *study) tabulate(rows []int, p projection, topic topic) *table {
	t := s.project(rows, p, topic.quantities...)
	t.caption, t.note = topic.caption, topic.note
	return t
}

// whenMeasured returns a quantity that is blank for a row without replications.
func (s *study) whenMeasured(name string, of func(row int) cell) quantity {
	return quantity{name, func(row int) cell {
		if s.Rows[row].Replications() == 0 {
			return cell{}
		}
		return of(row)
	}}
}

func (s *study) coverage(row int) string { return fixed(s.Rows[row].Coverage(), s.decimals) }

func (s *study) coverageCell(row int) cell {
	switch {
	case s.Rows[row].Replications() == 0:
		return cell{text: "not run", tone: toneQuiet}
	case s.standing[row] == belowNominal:
		return cell{s.coverage(row), "-", toneBad}
	case s.standing[row] == aboveNominal:
		return cell{s.coverage(row), "+", toneHigh}
	}
	return cell{text: s.coverage(row)}
}

func (s *study) coverageTopic(withSE bool) topic {
	t := topic{caption: "Coverage (nominal: 1 - " + s.name(results.Alpha) + ").", quantities: []quantity{{"coverage", s.coverageCell}}}
	if !slices.Contains(s.varying, results.Alpha) {
		t.caption = "Coverage (nominal: " + plain(1-s.alpha[0]) + ")."
	}
	t.note = s.monteCarloError() + " " + s.legend()
	if withSE {
		t.quantities = append(t.quantities, s.whenMeasured("se", func(row int) cell {
			return cell{text: fixed(s.Rows[row].SE(), s.decimals+1), tone: toneQuiet}
		}))
	}
	if s.judgement != nil {
		t.quantities[0].name = "ours"
		t.quantities = append(t.quantities, quantity{"paper", s.paperCell}, quantity{"verdict", s.verdictCell})
	}
	return t
}

func (s *study) monteCarloError() string {
	least, greatest := extremes(s.measured, func(row int) float64 { return s.Rows[row].SE() })
	return "Monte Carlo standard error of coverage: " + span(twoDigits(least), twoDigits(greatest)) + "."
}

func (s *study) legend() string {
	return "A trailing - or + marks coverage significantly below or above nominal (" + s.markTest() + ")."
}

func (s *study) markTest() string {
	if len(s.measured) == 1 {
		return fmt.Sprintf("a binomial test at %g%%", 100*markRate)
	}
	return fmt.Sprintf("binomial tests, at %g%% for the %s together", 100*markRate, phrase.Counted(len(s.measured), "row"))
}

func (s *study) paperCell(row int) cell {
	if paper := s.judged(row).Published; paper != nil {
		return cell{text: fixed(paper.Coverage, min(max(paper.Digits, 0), 17))}
	}
	return cell{}
}

func (s *study) verdictCell(row int) cell {
	c := cell{text: string(s.judged(row).Verdict), tone: toneCaution}
	switch s.judged(row).Verdict {
	case results.Agrees:
		c.tone = toneQuiet
	case results.Differs:
		c.tone = toneBad
	}
	return c
}

func (s *study) baselineTopic() topic {
	if s.Baseline == "" {
		return topic{}
	}
	paired := func(name string, format func(diff, se float64) cell) quantity {
		return s.whenMeasured(name, func(row int) cell {
			if s.label(row, results.Band) == s.Baseline {
				return cell{}
			}
			return format(s.Rows[row].Diff())
		})
	}
	return topic{
		caption: "Difference in coverage from the baseline.",
		note:    "diff is the coverage less that of " + s.Baseline + " on the same data sets.",
		rows:    filter(s.all, func(row int) bool { return s.label(row, results.Band) != s.Baseline }),
		quantities: []quantity{
			paired("diff", func(diff, _ float64) cell { return cell{text: signed(diff, s.decimals)} }),
			paired("diff se", func(_, se float64) cell { return cell{text: fixed(se, s.decimals+1), tone: toneQuiet} }),
		},
	}
}

func (s *study) widthTopic() topic {
	var widths []estimate
	relative, infinite := 0.0, false
	for _, row := range s.measured {
		if w := s.widths[row]; !math.IsNaN(w.mean) {
			widths = append(widths, w)
			if w.se/w.mean > relative {
				relative = w.se / w.mean
			}
		}
		infinite = infinite || s.Rows[row].Width.Infinite() > 0
	}
	if !s.Measures.Width || widths == nil && !infinite {
		return topic{}
	}
	t := topic{caption: "Mean width.", note: "Width is the full width, averaged over the region and the replications"}
	if relative > 0 {
		t.note += "; its standard error is at most " + twoDigits(100*relative) + "% of it"
	}
	t.note += "."
	digits := roundingFor(widths)
	t.quantities = []quantity{{"width", func(row int) cell {
		if w := s.widths[row]; !math.IsNaN(w.mean) {
			return cell{text: digits.format(w.mean, w.se)}
		}
		if s.Rows[row].Width.Infinite() > 0 {
			return cell{text: "inf"}
		}
		return cell{}
	}}}
	return t
}

func (s *study) replications(row int) int64 { return s.Rows[row].Replications() }

// countTopic gives each row's replications, unless they are all the same.
func (s *study) countTopic() topic {
	if least, greatest := extremes(s.measured, s.replications); least == greatest {
		return topic{}
	}
	return topic{caption: "Replications.", quantities: []quantity{
		{"replications", func(row int) cell { return cell{text: phrase.Grouped(s.replications(row))} }},
	}}
}

func (s *study) profileTopic() topic {
	byMisses := func(a, b results.Point) int { return int(a.Above + a.Below - b.Above - b.Below) }
	least := func(row int) results.Point { return slices.MinFunc(s.Rows[row].Profile, byMisses) }
	most := func(row int) results.Point { return slices.MaxFunc(s.Rows[row].Profile, byMisses) }
	rate := func(name string, where func(int) results.Point, pick func(above, below float64) float64) quantity {
		return quantity{name, func(row int) cell {
			return cell{text: fixed(pick(s.missRates(row, where(row))), s.decimals+1)}
		}}
	}
	either := func(above, below float64) float64 { return above + below }
	return topic{
		caption: "Misses along x.",
		note: "The least and the most often that the band misses at one point of its profile, where it misses most, " +
			"and how often the truth is above and below it there. The plots and the JSON have every point.",
		quantities: []quantity{
			rate("least", least, either),
			rate("most", most, either),
			{"at x", func(row int) cell {
				profile := s.Rows[row].Profile
				digits := 3
				if spread := math.Abs(profile[len(profile)-1].X - profile[0].X); spread > 0 {
					digits = decimalsFor(spread) + 3
				}
				if digits > 8 {
					return cell{text: strconv.FormatFloat(most(row).X, 'g', 6, 64)}
				}
				return cell{text: fixed(most(row).X, max(0, digits))}
			}},
			rate("above", most, func(above, _ float64) float64 { return above }),
			rate("below", most, func(_, below float64) float64 { return below }),
		},
	}
}

// bandwidthRows returns one row for each cell and band that chose its bandwidth,
// since the choice depends on neither the level nor the interval.
func (s *study) bandwidthRows() []int {
	chosen := filter(s.measured, func(row int) bool { return s.Rows[row].Bandwidth.Chosen.Count() > 0 })
	var rows []int
	for _, group := range s.group(chosen, without(s.varying, results.Alpha, results.Interval)...) {
		rows = append(rows, group[0])
	}
	return rows
}

// bandwidthTable shows the bands as one if they all chose alike, as bands that share a fit do.
func (s *study) bandwidthTable(rows []int) *table {
	topic := s.bandwidthTopic(rows)
	factors := without(s.varying, results.Alpha, results.Interval)
	var firsts []int
	for _, cell := range s.group(rows, without(factors, results.Band)...) {
		chosen := s.Rows[cell[0]].Bandwidth.Chosen
		if slices.ContainsFunc(cell, func(row int) bool { return !s.Rows[row].Bandwidth.Chosen.Equal(chosen) }) {
			return s.tabulate(rows, s.projection(rows, factors), topic)
		}
		firsts = append(firsts, cell[0])
	}
	topic.caption = "Bandwidth chosen for " + some(s.levels(rows, results.Band)) + "."
	return s.tabulate(firsts, s.projection(firsts, without(factors, results.Band)), topic)
}

func (s *study) bandwidthTopic(rows []int) topic {
	if rows == nil {
		return topic{}
	}
	var means []estimate
	for _, row := range rows {
		chosen := &s.Rows[row].Bandwidth.Chosen
		means = append(means, estimate{chosen.Mean(), chosen.SE()})
	}
	digits := roundingFor(means)
	return topic{
		caption: "Chosen bandwidth.",
		note:    "Bandwidth is the mean of those chosen, with their standard deviation in brackets.",
		quantities: []quantity{{"bandwidth", func(row int) cell {
			chosen := &s.Rows[row].Bandwidth.Chosen
			if chosen.Count() == 0 {
				return cell{}
			}
			text := digits.format(chosen.Mean(), chosen.SE())
			if chosen.Count() > 1 {
				text += " (" + fixed(chosen.SD(), max(0, cell{text: text}.fraction()-1)) + ")"
			}
			return cell{text: text}
		}}},
	}
}

// rangeTables stands in for the tables of a large study.
func (s *study) rangeTables() []*table {
	if len(s.measured) == 0 {
		return nil
	}
	factors := []results.Factor{results.Band, results.Alpha}
	ranges := map[int]cell{}
	var rows []int
	for _, group := range s.group(s.measured, factors...) {
		least, greatest := extremes(group, func(row int) float64 { return s.Rows[row].Coverage() })
		rows = append(rows, group[0])
		ranges[group[0]] = cell{text: span(fixed(least, s.decimals), fixed(greatest, s.decimals))}
	}
	t := s.project(rows, projection{rows: factors[:1], columns: factors[1:]}, quantity{"coverage", func(row int) cell { return ranges[row] }})
	t.caption = "Range of coverage (nominal: 1 - alpha)."
	if others := without(s.varying, factors...); others != nil {
		t.caption = "Range of coverage over " + strings.Join(s.names(others), ", ") + " (nominal: 1 - alpha)."
	}
	t.note = s.monteCarloError()
	return []*table{t}
}
