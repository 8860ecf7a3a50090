package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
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
	count := span(grouped(least), counted(greatest, "replication"))
	if least == greatest {
		count = counted(least, "replication")
	}
	sentences = append(sentences, fmt.Sprintf("%s a row, seed %d.", count, s.Seed))
	if s.Precision > 0 {
		sentences = append(sentences, "A cell stops once its standard errors are at most "+plain(s.Precision)+".")
	}
	if s.Shard.Count > 0 {
		sentences = append(sentences, "This is shard "+s.Shard.String()+" only.")
	}
	if !s.Complete() {
		sentences = append(sentences, "INCOMPLETE: "+grouped(s.Replications)+" were asked for.")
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

// checks returns the failures, the verdicts against the paper and those of the statements.
func (s *study) checks() []list {
	return filter([]list{s.failures(), s.paperVerdicts(), s.statements()}, func(l list) bool { return l.lead != "" })
}

func (s *study) verdictCounts() string {
	j := s.judgement
	return fmt.Sprintf("%s agree, %s close, %s noted, %s differ", grouped(j.Agrees), grouped(j.Close), grouped(j.Noted), grouped(j.Differs))
}

func (s *study) paperVerdicts() list {
	j := s.judgement
	if j == nil {
		return list{}
	}
	if j.Largest < 0 {
		return list{lead: "Against the paper: none of its rows has been run."}
	}
	l := list{lead: fmt.Sprintf("Against the paper: %s. The largest difference is %s%s. A row agrees if |z| is at most %.2f, "+
		"which holds the table's false alarm rate at %g%%.", s.verdictCounts(), signed(j.Rows[j.Largest].Difference, s.decimals),
		s.at(j.Largest, s.varying), j.Limit, 100*results.FalseAlarmRate)}
	withVerdict := func(v results.Verdict) []int {
		return filter(s.measured, func(row int) bool { return j.Rows[row].Verdict == v })
	}
	var differing []item
	for _, row := range withVerdict(results.Differs) {
		differing = append(differing, item{text: "differs: " + s.againstPaper(row) + ".", tone: toneBad})
	}
	l.items = capped(differing)
	if tolerance := s.Published.Tolerance; tolerance > 0 {
		l.items = append(l.items, item{text: strings.TrimSpace(fmt.Sprintf(
			"close means within a tolerance of %s, plus this run's sampling error. %s", plain(tolerance), sentence(s.Published.Reason)))})
	}
	var notes []string
	noted := map[string][]string{}
	for _, row := range withVerdict(results.Noted) {
		note := j.Rows[row].Published.Note
		if noted[note] == nil {
			notes = append(notes, note)
		}
		noted[note] = append(noted[note], s.againstPaper(row))
	}
	for _, note := range notes {
		rows := noted[note]
		for i, row := range rows {
			text := "noted: " + row + "."
			switch {
			case len(rows) == 1:
				text += " Note: " + sentence(note)
			case i == len(rows)-1:
				text += " The note on these " + counted(len(rows), "row") + ": " + sentence(note)
			}
			l.items = append(l.items, item{text: text})
		}
	}
	return l
}

func (s *study) againstPaper(row int) string {
	return fmt.Sprintf("%s against %s (z %s)%s", s.coverage(row), s.paperCell(row).text, signed(s.judged(row).Z, 1), s.at(row, s.varying))
}

func (s *study) statementCounts() string {
	var hold, fail int
	for _, o := range s.outcomes {
		switch {
		case !o.Holds():
			fail++
		case len(o.Rows) > 0:
			hold++
		}
	}
	counts := fmt.Sprintf("%d hold, %d fail", hold, fail)
	if rest := len(s.outcomes) - hold - fail; rest > 0 {
		counts += fmt.Sprintf(", %d not judged", rest)
	}
	return counts
}

func (s *study) statements() list {
	if len(s.outcomes) == 0 {
		return list{}
	}
	l := list{lead: fmt.Sprintf("Statements: %s. One fails if a row is more than %.2f standard errors beyond its bound.",
		s.statementCounts(), s.outcomes[0].Limit)}
	for _, o := range s.outcomes {
		if len(o.Rows) == 0 {
			l.items = append(l.items, item{text: "not judged: " + sentence(o.Says) + " None of its rows has been run.", tone: toneCaution})
			continue
		}
		text := fmt.Sprintf("%s Expected %s; found %s in %s", sentence(o.Says), bounds(o.Statement),
			span(fixed(o.Lowest, s.decimals), fixed(o.Highest, s.decimals)), counted(len(o.Rows), "row"))
		worst := fmt.Sprintf("%s, %s standard errors beyond%s", s.coverage(o.Worst), twoDigits(o.Z), commaBefore(s.at(o.Worst, s.varying)))
		switch {
		case !o.Holds():
			l.items = append(l.items, item{text: fmt.Sprintf("FAILS: %s, with %s beyond the limit. The worst is %s.", text, grouped(len(o.Failing)), worst), tone: toneBad})
		case o.Z > 0:
			l.items = append(l.items, item{text: "holds: " + text + ". The worst is " + worst + "."})
		default:
			l.items = append(l.items, item{text: "holds: " + text + "."})
		}
	}
	return l
}

func commaBefore(text string) string {
	if text == "" {
		return ""
	}
	return "," + text
}

func bounds(statement results.Statement) string {
	switch low, high := statement.AtLeast, statement.AtMost; {
	case low != nil && high != nil:
		return plain(*low) + " to " + plain(*high)
	case low != nil:
		return "at least " + plain(*low)
	case high != nil:
		return "at most " + plain(*high)
	}
	return "any coverage"
}

func (s *study) anyFailed() bool {
	return slices.ContainsFunc(s.measured, func(row int) bool { return s.Rows[row].Failed() > 0 })
}

// failures gives each band's causes of failure, with the command that shows one such replication.
func (s *study) failures() list {
	var items []item
	for _, band := range s.group(s.measured, results.Band) {
		type cause struct {
			first results.Failure
			rows  []int
			share float64
		}
		var causes []*cause
		named := map[string]*cause{}
		for _, row := range band {
			for _, f := range s.Rows[row].Failures {
				if named[f.Cause] == nil {
					named[f.Cause] = &cause{first: f}
					causes = append(causes, named[f.Cause])
				}
				c := named[f.Cause]
				c.rows, c.share = append(c.rows, row), max(c.share, float64(f.Count)/float64(s.replications(row)))
			}
		}
		for _, c := range causes {
			row := c.rows[0]
			text := fmt.Sprintf("%s: %s It failed in %s of %s%s", s.label(row, results.Band), sentence(c.first.Cause),
				grouped(c.first.Count), counted(s.replications(row), "replication"), s.at(row, without(s.varying, results.Band)))
			if len(c.rows) > 1 {
				text += fmt.Sprintf(", and in up to %s%% of those of %s", twoDigits(100*c.share), counted(len(c.rows)-1, "other row"))
			}
			items = append(items, item{text + ". To see the first:", toneBad, s.replayCommand(row, c.first.First)})
		}
	}
	if items == nil {
		return list{}
	}
	return list{"Some bands could not be built. Those replications count as not covered.", capped(items)}
}

// replayCommand shows a row's replication, which is counted from 0.
func (s *study) replayCommand(row int, replication int64) []string {
	words := []string{"simulate", "replay", studyArgument(s.argument)}
	for f := range results.NumFactors {
		filtered := slices.ContainsFunc(s.Scenario.Where, func(where string) bool {
			name, _, _ := strings.Cut(where, "=")
			return strings.EqualFold(strings.TrimSpace(name), f.String())
		})
		if filtered || len(s.Factors[f]) > 1 {
			words = append(words, "--where "+escape.Shell(f.String()+"="+s.label(row, f)))
		}
	}
	return append(words, "--seed "+strconv.FormatUint(s.Seed, 10), "--replication "+strconv.FormatInt(replication+1, 10))
}

// runCommand computes the record's numbers again.
func (s *study) runCommand(argument string) []string {
	replications := s.Replications
	if len(s.Rows) > 0 && s.Precision == 0 && s.Shard.Count == 0 {
		least, _ := extremes(s.all, s.replications)
		replications = max(replications, least) // an earlier run may have asked for more
	}
	words := []string{"simulate", "run", studyArgument(argument)}
	for _, where := range s.Scenario.Where {
		words = append(words, "--where "+escape.Shell(where))
	}
	words = append(words, "--seed "+strconv.FormatUint(s.Seed, 10), "--replications "+strconv.FormatInt(replications, 10))
	if s.Shard.Count > 0 {
		words = append(words, "--shard "+s.Shard.String())
	}
	return words
}

func studyArgument(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return escape.Shell(name)
}

func shellLine(words []string) string { return strings.Join(words, " ") }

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
		if s.anyFailed() {
			states = append(states, "failures")
		}
		if states == nil {
			states = []string{"complete"}
		}
		sheet.Rows = append(sheet.Rows, []string{s.shortName(), strings.Join(states, ", "), grouped(len(s.Rows)),
			grouped(len(s.standingRows(s.measured, belowNominal))), paper, statements})
	}
	return sheet
}

// shortName is the last element of the study's directory.
func (s *study) shortName() string {
	name := strings.TrimRight(s.argument, `/\`)
	return name[strings.LastIndexAny(name, `/\`)+1:]
}
