package report

import (
	"fmt"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

// checks returns the failures, the verdicts against the paper and those of the statements.
func (s *study) checks() []list {
	return filter([]list{s.failures(), s.paperVerdicts(), s.statements()}, func(l list) bool { return l.lead != "" })
}

func (s *study) verdictCounts() string {
	j := s.judgement
	return fmt.Sprintf("%s agree, %s close, %s noted, %s differ", phrase.Grouped(j.Agrees), phrase.Grouped(j.Close), phrase.Grouped(j.Noted), phrase.Grouped(j.Differs))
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
				text += " The note on these " + phrase.Counted(len(rows), "row") + ": " + sentence(note)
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
			span(fixed(o.Lowest, s.decimals), fixed(o.Highest, s.decimals)), phrase.Counted(len(o.Rows), "row"))
		worst := fmt.Sprintf("%s, %s standard errors beyond%s", s.coverage(o.Worst), twoDigits(o.Z), commaBefore(s.at(o.Worst, s.varying)))
		switch {
		case !o.Holds():
			l.items = append(l.items, item{text: fmt.Sprintf("FAILS: %s, with %s beyond the limit. The worst is %s.", text, phrase.Grouped(len(o.Failing)), worst), tone: toneBad})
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
