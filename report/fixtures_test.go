package report

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/bandsim/bandsim/results"
)

type levels map[results.Factor][]string

// crossed returns a record of every combination of the levels, whose coverages are all nominal.
func crossed(replications int64, given levels) *results.Record {
	record := &results.Record{
		Title: "A study", Seed: 7, Replications: replications, Program: "v1.0.0", Platform: "linux/amd64",
		Updated: time.Date(2026, 1, 2, 3, 4, 0, 0, time.UTC), Seconds: 1.5,
		Scenario: results.Scenario{Name: "study.yaml", Text: "n: 25\n"},
		Rows:     []results.Row{{}},
	}
	defaults := results.Labels{"25", "(i - 0.5) / n", "0", "1", "1", "normal", "range", "tube", "0.05"}
	for f := range results.NumFactors {
		labels := given[f]
		if labels == nil {
			labels = []string{defaults[f]}
		}
		var rows []results.Row
		for _, row := range record.Rows {
			for _, label := range labels {
				row.Labels[f] = label
				rows = append(rows, row)
			}
		}
		record.Rows = rows
		for _, label := range labels {
			level := results.Level{Label: label, Meaning: label}
			if value, err := strconv.ParseFloat(label, 64); err == nil && (f == results.N || f == results.Sigma || f == results.Alpha) {
				level.Value = &value
			}
			record.Factors[f] = append(record.Factors[f], level)
		}
	}
	for i := range record.Rows {
		row := &record.Rows[i]
		row.Ranges = results.Ranges{{From: 0, To: replications}}
		setCoverage(row, 1-numberOf(row, results.Alpha))
	}
	return record
}

// numberOf returns the number that a row's label spells, or 0.
func numberOf(row *results.Row, f results.Factor) float64 {
	number, _ := strconv.ParseFloat(row.Labels[f], 64)
	return number
}

func setCoverage(row *results.Row, coverage float64) {
	row.Covered = int64(math.Round(coverage * float64(row.Replications())))
}

// setWidth gives a row the mean width, with a standard error of 1% of it.
func setWidth(record *results.Record, row *results.Row, width float64) {
	record.Measures.Width = true
	row.Width = results.Moments{}
	row.Width.Add(0.99 * width)
	row.Width.Add(1.01 * width)
}

func bandRows(record *results.Record, band string) []*results.Row {
	var rows []*results.Row
	for i := range record.Rows {
		if record.Rows[i].Labels[results.Band] == band {
			rows = append(rows, &record.Rows[i])
		}
	}
	return rows
}

// paperStudy has a layout, a published table with each verdict, and statements.
func paperStudy() *results.Record {
	record := crossed(100000, levels{
		results.N: {"25", "50"}, results.Weights: {"constant", "linear", "quadratic", "valley"},
		results.Interval: {"[0.25, 0.75]", "[-1, 2]"}, results.Alpha: {"0.1", "0.05"},
	})
	record.Title, record.Source = "Known weights", "An author (1995), Table 1"
	record.Table = results.Layout{Blocks: []string{"n", "errors"}, Rows: []string{"alpha"}, Columns: []string{"weights", "interval"}}
	record.Published = &results.Published{Tolerance: 0.01, Reason: "The paper omits the bandwidth"}
	for i := range record.Rows {
		row := &record.Rows[i]
		record.Published.Rows = append(record.Published.Rows,
			results.PublishedRow{Labels: row.Labels, Coverage: 1 - numberOf(row, results.Alpha), Digits: 3, Replications: 100000})
		row.Covered += int64(i%7*20 - 60)
	}
	setCoverage(&record.Rows[2], 0.9091)
	setCoverage(&record.Rows[8], 0.8712)
	record.Published.Rows[8].Note = "Probably a misprint"
	setCoverage(&record.Rows[31], 0.9834)
	record.Expect = []results.Statement{
		{Says: "Linear weights hold the level", AtLeast: new(0.9), Where: results.Selection{results.Weights: {"linear"}}},
		{Says: "No band is very conservative", AtMost: new(0.97)},
	}
	return record
}

// fullStudy measures everything, under the given three band labels and two error laws.
func fullStudy(bands, errors []string) *results.Record {
	record := crossed(10000, levels{results.N: {"20", "50", "200"}, results.Errors: errors, results.Band: bands})
	record.Baseline, record.Measures.Profile = bands[0], true
	for i := range record.Rows {
		row, band := &record.Rows[i], i%3
		n := numberOf(row, results.N)
		setCoverage(row, 0.95+[]float64{0.02, 0, -1.5 / n}[band])
		setWidth(record, row, (6-float64(band))/math.Sqrt(n))
		if band > 0 {
			row.Wins, row.Losses = 10, 10+record.Rows[i-band].Covered-row.Covered
		}
		for j := range 21 {
			misses := int64((10 + (j-12)*(j-12)) * (band + 1))
			row.Profile = append(row.Profile, results.Point{X: float64(j) / 20, Above: misses, Below: misses / 2})
		}
		if band == 2 {
			row.Bandwidth.Chosen.Add(0.20)
			row.Bandwidth.Chosen.Add(0.22)
		}
	}
	record.Rows[5].Fail(41, "the weights are not positive")
	return record
}

func plainFullStudy() *results.Record {
	return fullStudy([]string{"scheffe", "exact", "kernel"}, []string{"normal", "t(3)"})
}

// hostileLabels would each break some format if written as they are.
func hostileLabels() []string {
	return []string{
		`<script>alert(1)</script> & "x" </svg></td>`,
		`=1+2 50% a_b|c \input{x} $#^~ --`,
		"[α ≤ σ² Ωé 中] *b* `c`",
		"\x1b[31mred\x1b]0;t\a\u009b\u202e\nnext\xff",
		`(- 1. it's \`,
	}
}

func hostileStudy() *results.Record {
	labels := hostileLabels()
	all := strings.Join(labels, " ")
	record := fullStudy(labels[:3], labels[3:])
	record.Title, record.Source = all, all
	record.Scenario = results.Scenario{Name: all, Text: all, Files: map[string][]byte{all: nil}}
	record.Rows[0].Fail(3, all)
	record.Expect = []results.Statement{{Says: all, AtLeast: new(0.5)}}
	record.Published = &results.Published{Tolerance: 0.001, Reason: all,
		Rows: []results.PublishedRow{{Labels: record.Rows[0].Labels, Coverage: 0.5, Digits: 2, Replications: 1000, Note: all}}}
	return record
}

func longLabelStudy() *results.Record {
	long := "a label that goes on about the method and its settings for far longer than anyone would print, "
	record := fullStudy(
		[]string{long + "first", strings.Repeat("unbroken", 14), "bootstrap[template=hyperbolic][scale=equal-tailed][resamples=999]"},
		[]string{long + "light tails", long + "heavy tails"})
	record.Title = strings.Repeat(long, 3) + "end"
	return record
}

// partialStudy has one row that is unfinished and one that was not begun.
func partialStudy() *results.Record {
	record := crossed(10000, levels{results.N: {"10", "20", "30"}})
	record.Rows[1].Ranges = results.Ranges{{From: 0, To: 1600}}
	setCoverage(&record.Rows[1], 0.95)
	record.Rows[2].Tally = results.Tally{}
	return record
}

func emptyStudy() *results.Record {
	record := paperStudy()
	for i := range record.Rows {
		record.Rows[i].Tally = results.Tally{}
	}
	return record
}

// failedStudy has a band that could never be built, and one of no width.
func failedStudy() *results.Record {
	record := crossed(3, levels{results.N: {"10", "20", "30"}, results.Band: {"broken", "exact"}})
	for _, row := range bandRows(record, "broken") {
		row.Covered = 0
		for replication := range int64(3) {
			row.Fail(replication, "the fit is singular")
		}
	}
	for _, row := range bandRows(record, "exact") {
		setWidth(record, row, 0)
	}
	return record
}

func largeStudy() *results.Record {
	record := crossed(5000, levels{
		results.N: {"50", "100", "200", "300", "400", "600", "800"}, results.Curve: {"first", "second"},
		results.Sigma: {"0.05", "0.1", "0.2"}, results.Alpha: {"0.2", "0.1", "0.05", "0.01"},
		results.Band: {"a", "b", "c", "d", "e", "f"},
	})
	for i := range record.Rows {
		record.Rows[i].Covered -= int64(i/4%6*30 + i%11)
		setWidth(record, &record.Rows[i], 1/float64(2+i/144+i/4%6))
	}
	return record
}

func allFixtures() map[string]*results.Record {
	return map[string]*results.Record{
		"one": crossed(1000, nil), "paper": paperStudy(), "full": plainFullStudy(), "hostile": hostileStudy(),
		"long": longLabelStudy(), "partial": partialStudy(), "empty": emptyStudy(), "large": largeStudy(),
		"failed": failedStudy(),
	}
}

func render(t *testing.T, record *results.Record, format Format, options Options) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, record, format, options); err != nil {
		t.Fatal(err)
	}
	return b.String()
}
