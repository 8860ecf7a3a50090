package scenarios

import (
	"iter"

	"github.com/bandsim/bandsim/bands"
)

// A Study is a validated scenario. Seed and Replications may be changed before
// it is run; the rest is for reading. Its cells, with their models and groups,
// are what package engine works from: a program that only runs it needs none of them.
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

	// Values holds each factor's values in the scenario's order. Regions and
	// Specs are those of Interval and Band, index for index.
	Values  [NumFactors][]Value
	Regions []bands.Region
	Specs   []bands.Spec
	// Cells are those that have a row left, in the scenario's order.
	Cells []Cell

	// Published is nil without a published table.
	Published *Published
	Expect    []Statement
	// Warnings say what was accepted but may not be what was meant.
	Warnings []string
}

// A Value is one value of a factor.
type Value struct {
	// Label is the user's name for the value. It is unique within its factor.
	Label string
	// Meaning is the value in canonical form: spacing, letter case and the
	// names of data files do not show in it, and the numbers in those files do.
	Meaning string
	// Number is the value of n, sigma or alpha, and otherwise the label where
	// that is a plain number. It is set only if Numeric is.
	Number  float64
	Numeric bool
}

// A Row is one line of results: for each Factor, an index into Study.Values.
type Row [NumFactors]int

// Labels returns a row's label for each factor.
func (s *Study) Labels(row Row) (labels Labels) {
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
