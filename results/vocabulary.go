package results

import "github.com/bandsim/bandsim/internal/vocabulary"

// These are the same types as in package scenarios.
type (
	// A Factor is one of the things that tell a study's rows apart. Its String is its name.
	Factor = vocabulary.Factor
	// Labels is an array of a row's label for each Factor.
	Labels = vocabulary.Labels
	// A Selection is an array of the labels that it accepts for each Factor. An empty list accepts all.
	Selection = vocabulary.Selection
	// Measures says whether Width and Profile are measured. Coverage always is.
	Measures = vocabulary.Measures
	// A Layout names the factors of a table's Blocks, Rows and Columns. The zero value leaves them to the report.
	Layout = vocabulary.Layout
	// Published is a paper's table: its Rows, and the Tolerance that is allowed with its Reason.
	Published = vocabulary.Published
	// A PublishedRow is the Coverage printed for some Labels, to some Digits, with its Replications and a Note.
	PublishedRow = vocabulary.PublishedRow
	// A Statement Says that coverage is AtLeast or AtMost a bound in the rows that Where selects.
	Statement = vocabulary.Statement
)

// The factors, in the order of the CSV's columns. Rows are ordered by them, the
// last varying fastest. The first six, N to Errors, make a cell.
const (
	N        = vocabulary.N
	Design   = vocabulary.Design
	Curve    = vocabulary.Curve
	Sigma    = vocabulary.Sigma
	Weights  = vocabulary.Weights
	Errors   = vocabulary.Errors
	Interval = vocabulary.Interval
	Band     = vocabulary.Band
	Alpha    = vocabulary.Alpha

	// NumFactors is their number: "for f := range NumFactors" visits them in order.
	NumFactors = vocabulary.NumFactors
)
