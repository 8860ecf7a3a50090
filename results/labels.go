package results

import (
	"slices"
	"strings"
)

// A Factor is one of the things that a study varies. The band counts as one.
type Factor int

// The factors, in the order of the CSV's columns. The first six make a cell.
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
)

// NumFactors is the number of factors: "for f := range NumFactors" visits them in order.
const NumFactors = Alpha + 1

var factorNames = [NumFactors]string{"n", "design", "curve", "sigma", "weights", "errors", "interval", "band", "alpha"}

// String returns the factor's name, as in the CSV's header.
func (f Factor) String() string { return factorNames[f] }

// FactorNamed returns the factor with the given name.
func FactorNamed(name string) (Factor, bool) {
	i := slices.Index(factorNames[:], name)
	return Factor(i), i >= 0
}

// A Level is one value of a factor.
type Level struct {
	Label string `json:"label"`
	// Meaning is canonical text: two levels mean the same exactly when it is
	// equal. It covers the numbers of any file that the level reads.
	Meaning string `json:"meaning"`
	// Value is set for a level that is a finite number: n, sigma and alpha.
	Value *float64 `json:"value,omitempty"`
}

// Labels names a row by its label for each [Factor].
type Labels [NumFactors]string

// SameCell reports whether two rows see the same data sets.
func (l Labels) SameCell(other Labels) bool {
	return [Interval]string(l[:]) == [Interval]string(other[:])
}

// describe returns "n=25 band=tube" for the given factors.
func (l Labels) describe(factors []Factor) string {
	parts := make([]string, len(factors))
	for i, f := range factors {
		parts[i] = f.String() + "=" + l[f]
	}
	return strings.Join(parts, " ")
}

// A Selection lists the labels that it accepts for each [Factor]. An empty list accepts all.
type Selection [NumFactors][]string

// Matches reports whether the selection accepts a row.
func (s *Selection) Matches(labels Labels) bool {
	for f, accepted := range s {
		if len(accepted) > 0 && !slices.Contains(accepted, labels[f]) {
			return false
		}
	}
	return true
}
