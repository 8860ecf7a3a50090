package scenarios

import (
	"iter"

	"github.com/bandsim/bandsim/bands"
)

// A Study is a validated scenario. Seed and Replications may be changed before
// it is run; the rest is for reading.
type Study struct {
	// Name is the path or built-in name that it was loaded by.
	Name string
	// Text is the scenario, decoded, and Files the bytes of each file that it
	// reads, by the path as it is written there. [Parse] makes the same study of them.
	Text  string
	Files map[string][]byte
	// Filters are the conditions that [Study.Where] narrowed it by.
	Filters []string

	Title, Source string
	Seed          uint64
	// Replications is the count for each cell; with Precision, the cap.
	Replications int64
	Measures     Measures
	// Precision is the standard error at which a cell stops, or 0.
	Precision float64
	// Baseline is the label of the band that the others are paired with, or "".
	Baseline string
	Table    Layout

	// Values holds each factor's values in the scenario's order. Regions, Specs
	// and Alphas are those of Interval, Band and Alpha, index for index.
	Values  [NumFactors][]Value
	Regions []bands.Region
	Specs   []bands.Spec
	Alphas  []float64
	// Cells are those that have a row left, in the scenario's order.
	Cells []Cell

	// Published is nil without a published table.
	Published *Published
	Expect    []Statement
	// Warnings say what was accepted but may not be what was meant.
	Warnings []string
}

// Measures says what is measured besides coverage, which always is.
type Measures struct{ Width, Profile bool }

// A Layout arranges factors, by name, in a table. The zero value leaves the
// choice to the report.
type Layout struct{ Blocks, Rows, Columns []string }

// Published is a paper's table.
type Published struct {
	Rows []PublishedRow
	// Tolerance is the difference in coverage that is allowed because the paper
	// omits a setting, and Reason says which.
	Tolerance float64
	Reason    string
}

// A PublishedRow is one printed coverage.
type PublishedRow struct {
	// Labels holds the study's label for each factor that the table names, and
	// "" for the others.
	Labels   [NumFactors]string
	Coverage float64
	// Digits is the number of decimals printed: 3 for 0.950.
	Digits       int
	Replications int64
	// Note explains a known discrepancy.
	Note string
}

// A Statement is a claim about the coverage of some rows.
type Statement struct {
	Says string
	// Where lists the labels that it covers for each factor; none means all.
	Where [NumFactors][]string
	// AtLeast and AtMost are its bounds. One of them may be nil.
	AtLeast, AtMost *float64
}

// Labels returns a row's label for each factor.
func (s *Study) Labels(row Row) (labels [NumFactors]string) {
	for f, index := range row {
		labels[f] = s.Values[f][index].Label
	}
	return labels
}

// Rows yields the study's rows in order.
func (s *Study) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for i := range s.Cells {
			for row := range s.Cells[i].Rows() {
				if !yield(row) {
					return
				}
			}
		}
	}
}
