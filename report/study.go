package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/results"
)

// A study is a record and what every format needs to know of it. Throughout the
// package a row is an index into the record's rows.
type study struct {
	*results.Record
	argument string // how a command names the study
	greek    bool   // write alpha and sigma as letters

	all, measured []int                     // the rows, and those that have replications
	rank          [][results.NumFactors]int // each row's levels, by their place in the scenario
	alpha         []float64
	standing      []standing
	widths        []estimate // kept, since working one out from its exact sums is slow
	varying       []results.Factor
	judgement     *results.Judgement // nil without a paper
	outcomes      []results.Outcome
	decimals      int // of a coverage
}

type estimate struct{ mean, se float64 }

func newStudy(record *results.Record, argument string) *study {
	s := &study{
		Record:    record,
		argument:  cmp.Or(argument, record.Scenario.Name),
		rank:      make([][results.NumFactors]int, len(record.Rows)),
		alpha:     make([]float64, len(record.Rows)),
		standing:  make([]standing, len(record.Rows)),
		widths:    make([]estimate, len(record.Rows)),
		varying:   record.Varying(),
		judgement: record.Judge(),
		outcomes:  record.Expectations(),
	}
	for f := range results.NumFactors {
		places := make(map[string]int, len(record.Factors[f]))
		for place, level := range record.Factors[f] {
			places[level.Label] = place
		}
		for row := range record.Rows {
			s.rank[row][f] = places[record.Rows[row].Labels[f]]
		}
	}
	for row := range record.Rows {
		s.all = append(s.all, row)
		s.alpha[row] = s.value(row, results.Alpha)
		s.widths[row] = estimate{math.NaN(), math.NaN()}
		if mean, se, ok := record.Rows[row].MeanWidth(); ok && record.Measures.Width {
			s.widths[row] = estimate{mean, se}
		}
		if record.Rows[row].Replications() > 0 {
			s.measured = append(s.measured, row)
		}
	}
	for _, row := range s.measured {
		t := &record.Rows[row].Tally
		s.standing[row] = judgeLevel(t.Replications()-t.Covered, t.Replications(), s.alpha[row], markRate/float64(len(s.measured)))
	}
	s.decimals = s.coverageDecimals()
	return s
}

func (s *study) title() string { return cmp.Or(s.Title, s.Scenario.Name, "Untitled study") }

func (s *study) label(row int, f results.Factor) string { return s.Rows[row].Labels[f] }

func (s *study) labels(row int, factors []results.Factor) []string {
	labels := make([]string, len(factors))
	for i, f := range factors {
		labels[i] = s.label(row, f)
	}
	return labels
}

// value returns the number that a row has for a factor, or NaN. A label such as
// 0.3 for the law ar1(0.3) counts as its number.
func (s *study) value(row int, f results.Factor) float64 {
	if place := s.rank[row][f]; place < len(s.Factors[f]) && s.Factors[f][place].Value != nil {
		return *s.Factors[f][place].Value
	}
	if v, err := strconv.ParseFloat(s.label(row, f), 64); err == nil && isNumber(s.label(row, f)) {
		return v
	}
	return math.NaN()
}

// describe returns "n = 25, errors = normal".
func (s *study) describe(row int, factors []results.Factor) string {
	parts := s.labels(row, factors)
	for i, f := range factors {
		parts[i] = s.name(f) + " = " + parts[i]
	}
	return strings.Join(parts, ", ")
}

// at returns " at n = 25, errors = normal", or nothing if there are no factors.
func (s *study) at(row int, factors []results.Factor) string {
	if len(factors) == 0 {
		return ""
	}
	return " at " + s.describe(row, factors)
}

// group splits rows by their levels of the factors. The groups are in the
// scenario's order, the last factor changing fastest, and keep the order of their rows.
func (s *study) group(rows []int, factors ...results.Factor) [][]int {
	rows = slices.Clone(rows)
	for _, f := range slices.Backward(factors) {
		s.sortByLevel(rows, f)
	}
	var groups [][]int
	for from, to := 0, 1; to <= len(rows); to++ {
		if to == len(rows) || slices.ContainsFunc(factors, func(f results.Factor) bool { return s.rank[rows[from]][f] != s.rank[rows[to]][f] }) {
			groups = append(groups, rows[from:to:to])
			from = to
		}
	}
	return groups
}

// sortByLevel is a stable sort: by counting, unless the rows are few beside the levels.
func (s *study) sortByLevel(rows []int, f results.Factor) {
	levels := len(s.Factors[f])
	if 8*len(rows) < levels {
		slices.SortStableFunc(rows, func(a, b int) int { return s.rank[a][f] - s.rank[b][f] })
		return
	}
	next := make([]int, levels+2)
	for _, row := range rows {
		next[s.rank[row][f]+1]++
	}
	for level := range levels {
		next[level+1] += next[level]
	}
	for _, row := range slices.Clone(rows) {
		rows[next[s.rank[row][f]]] = row
		next[s.rank[row][f]]++
	}
}

// levels returns the labels that rows have for a factor, in the scenario's order.
func (s *study) levels(rows []int, f results.Factor) []string {
	var labels []string
	for _, group := range s.group(rows, f) {
		labels = append(labels, s.label(group[0], f))
	}
	return labels
}

// varyingIn returns the factors that differ among rows.
func (s *study) varyingIn(rows []int) []results.Factor {
	return filter(s.varying, func(f results.Factor) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return s.rank[row][f] != s.rank[rows[0]][f] })
	})
}

func filter[T any](items []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func without(factors []results.Factor, dropped ...results.Factor) []results.Factor {
	return filter(factors, func(f results.Factor) bool { return !slices.Contains(dropped, f) })
}

func (s *study) name(f results.Factor) string {
	switch {
	case s.greek && f == results.Alpha:
		return "α"
	case s.greek && f == results.Sigma:
		return "σ"
	}
	return f.String()
}

func (s *study) names(factors []results.Factor) []string {
	names := make([]string, len(factors))
	for i, f := range factors {
		names[i] = s.name(f)
	}
	return names
}

// excess returns a row's coverage less its nominal level.
func (s *study) excess(row int) float64 { return s.Rows[row].Coverage() - (1 - s.alpha[row]) }

// width returns a row's mean width, or NaN if it has none that is finite.
func (s *study) width(row int) float64 { return s.widths[row].mean }

// judged returns the row's place against the paper: the zero value if it has none.
func (s *study) judged(row int) results.JudgedRow {
	if s.judgement == nil {
		return results.JudgedRow{}
	}
	return s.judgement.Rows[row]
}

// missRates returns how often the truth was above and below the band at a point of a row's profile.
func (s *study) missRates(row int, p results.Point) (above, below float64) {
	built := float64(max(1, s.Rows[row].Replications()-s.Rows[row].Failed()))
	return float64(p.Above) / built, float64(p.Below) / built
}

// profiled returns the rows that have a profile.
func (s *study) profiled() []int {
	return filter(s.measured, func(row int) bool {
		r := &s.Rows[row]
		return s.Measures.Profile && len(r.Profile) > 0 && r.Failed() < r.Replications()
	})
}
