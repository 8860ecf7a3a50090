package results

import (
	"slices"
	"strings"
)

// sameCell reports whether two rows see the same data sets.
func sameCell(a, b *Labels) bool { return [Interval]string(a[:]) == [Interval]string(b[:]) }

// describe returns "n=25 band=tube" for the given factors.
func describe(labels Labels, factors []Factor) string {
	parts := make([]string, len(factors))
	for i, f := range factors {
		parts[i] = f.String() + "=" + labels[f]
	}
	return strings.Join(parts, " ")
}

func accepts(s *Selection, labels *Labels) bool {
	for f, accepted := range s {
		if len(accepted) > 0 && !slices.Contains(accepted, labels[f]) {
			return false
		}
	}
	return true
}

// namingFactors returns the factors that tell the records' rows apart, and always the band.
func namingFactors(records ...*Record) []Factor {
	var differs [NumFactors]bool
	var first *Labels
	for _, r := range records {
		for i := 0; r != nil && i < len(r.Rows); i++ {
			if first == nil {
				first = &r.Rows[i].Labels
			}
			for f, label := range &r.Rows[i].Labels {
				differs[f] = differs[f] || label != first[f]
			}
		}
	}
	var factors []Factor
	for f := range NumFactors {
		if differs[f] || f == Band {
			factors = append(factors, f)
		}
	}
	return factors
}
