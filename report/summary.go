package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

// about returns the sentences that say what was run.
func (s *study) about() []string {
	var sentences []string
	if s.Source != "" {
		sentences = append(sentences, "Source: "+sentence(s.Source))
	}
	if len(s.Rows) == 0 {
		return append(sentences, "The study has no rows.")
	}
	least, greatest := extremes(s.all, s.replications)
	count := span(phrase.Grouped(least), phrase.Counted(greatest, "replication"))
	if least == greatest {
		count = phrase.Counted(least, "replication")
	}
	sentences = append(sentences, fmt.Sprintf("%s a row, seed %d.", count, s.Seed))
	if s.Precision > 0 {
		sentences = append(sentences, "A cell stops once its standard errors are at most "+plain(s.Precision)+".")
	}
	if s.Shard.Count > 0 {
		sentences = append(sentences, "This is shard "+s.Shard.String()+" only.")
	}
	if !s.Complete() {
		sentences = append(sentences, "INCOMPLETE: "+phrase.Grouped(s.Replications)+" were asked for.")
	}
	if fixed := s.fixedFactors(); fixed != nil {
		sentences = append(sentences, "Throughout, "+s.describe(0, fixed)+".")
	}
	return sentences
}

// fixedFactors returns the factors that do not vary, less those of no interest: a
// curve of 0, or a sigma or weights of 1.
func (s *study) fixedFactors() []results.Factor {
	dull := [results.NumFactors]string{results.Curve: "0", results.Sigma: "1", results.Weights: "1"}
	var fixed []results.Factor
	for f := range results.NumFactors {
		if !slices.Contains(s.varying, f) && s.label(0, f) != dull[f] {
			fixed = append(fixed, f)
		}
	}
	return fixed
}

// summarySheet has a line for each of several studies.
func summarySheet(studies []*study) Sheet {
	sheet := Sheet{Header: []string{"study", "state", "rows", "below nominal", "against the paper", "statements"}}
	for _, s := range studies {
		var paper, statements string
		if s.judgement != nil {
			paper = s.verdictCounts()
		}
		if len(s.outcomes) > 0 {
			statements = s.statementCounts()
		}
		var states []string
		if s.Differs() {
			states = append(states, "DIFFERS")
		}
		if !s.Complete() {
			states = append(states, "incomplete")
		}
		if anyFailed(s.Record) {
			states = append(states, "failures")
		}
		if states == nil {
			states = []string{"complete"}
		}
		sheet.Rows = append(sheet.Rows, []string{s.shortName(), strings.Join(states, ", "), phrase.Grouped(len(s.Rows)),
			phrase.Grouped(len(s.standingRows(s.measured, belowNominal))), paper, statements})
	}
	return sheet
}

// shortName is the last element of the study's directory.
func (s *study) shortName() string {
	name := strings.TrimRight(s.argument, `/\`)
	return name[strings.LastIndexAny(name, `/\`)+1:]
}
