// Package vocabulary holds the types that pass unchanged from a scenario to its
// record. Packages scenarios and results both give them their public names, and
// so need not import each other. The JSON tags are part of the record's format.
package vocabulary

import "slices"

// A Factor is one of the things that tell a study's rows apart. The band counts as one.
type Factor int

// The factors, in the order of the CSV's columns. Rows are ordered by them, the
// last varying fastest. The first six, N to Errors, make a cell.
const (
	N Factor = iota
	Design
	Curve
	Sigma
	Weights
	Errors
	Interval
	Band
	Alpha
	NumFactors
)

// FactorNames holds each factor's name in scenario files and CSV headers.
var FactorNames = [NumFactors]string{"n", "design", "curve", "sigma", "weights", "errors", "interval", "band", "alpha"}

// String returns the factor's name in scenario files and CSV headers.
func (f Factor) String() string { return FactorNames[f] }

// FactorNamed returns the factor with the given name, if there is one.
func FactorNamed(name string) (Factor, bool) {
	i := slices.Index(FactorNames[:], name)
	return Factor(i), i >= 0
}

// Labels names a row by its label for each [Factor].
type Labels [NumFactors]string

// A Selection lists the labels that it accepts for each [Factor]. An empty list accepts all.
type Selection [NumFactors][]string
