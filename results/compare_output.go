package results

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
)

// WriteText writes each study's differences, and how small a change could have been seen.
func (c *Comparison) WriteText(w io.Writer) error {
	const shown = 20
	var text strings.Builder
	line := func(format string, args ...any) {
		text.WriteString(escape.Terminal(fmt.Sprintf(format, args...)) + "\n")
	}
	rows, differing := 0, 0
	for _, study := range c.Studies {
		line("%s: %s", study.Name, summary(study.differing(), len(study.Rows)))
		rows += len(study.Rows)
		differing += study.differing()
		listed := 0
		for _, row := range study.Rows {
			if len(row.Differences) > 0 && listed < shown {
				line("  %s: %s", row.Name, strings.Join(row.Differences, "; "))
				listed++
			}
		}
		if more := study.differing() - listed; more > 0 {
			line("  and %s, which --junit lists", plural(more, "more row"))
		}
		if median, largest := study.shifts(func(r ComparedRow) float64 { return r.CoverageShift }); largest > 0 {
			line("  detectable shift in coverage: %.2g in any row, %.2g in the median row", largest, median)
		}
		if median, largest := study.shifts(func(r ComparedRow) float64 { return r.WidthShift }); largest > 0 {
			line("  detectable shift in width: %.3g%% in any row, %.3g%% in the median row", 100*largest, 100*median)
		}
		for _, note := range study.Notes {
			line("  note: %s", note)
		}
		line("")
	}
	if len(c.Studies) > 1 {
		line("All %d studies: %s.", len(c.Studies), summary(differing, rows))
	}
	switch {
	case c.Exact:
		line("Compared exactly, to the digits of the CSV.")
	case c.Tests > 0:
		line("%s at a family-wise false-alarm rate of %g%% (|z| over %.2f).", plural(c.Tests, "test"), 100*FalseAlarmRate, c.Limit)
		line("A detectable shift is one that would be caught nine times in ten.")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func summary(differing, rows int) string {
	if differing == 0 {
		return "no difference in " + plural(rows, "row")
	}
	return fmt.Sprintf("differences in %d of %s", differing, plural(rows, "row"))
}

// shifts returns the median and the largest of the rows' positive shifts, or zeros.
func (s *ComparedStudy) shifts(of func(ComparedRow) float64) (median, largest float64) {
	var shifts []float64
	for _, row := range s.Rows {
		if of(row) > 0 {
			shifts = append(shifts, of(row))
		}
	}
	if len(shifts) == 0 {
		return 0, 0
	}
	slices.Sort(shifts)
	return shifts[len(shifts)/2], shifts[len(shifts)-1]
}

type junitReport struct {
	XMLName  xml.Name     `xml:"testsuites"`
	Name     string       `xml:"name,attr"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Suites   []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
	Output   string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes JUnit XML with a test suite for each study and a test case for each row.
func (c *Comparison) WriteJUnit(w io.Writer) error {
	report := junitReport{Name: "simulate compare"}
	for _, study := range c.Studies {
		suite := junitSuite{
			Name:     escape.Terminal(study.Name),
			Tests:    len(study.Rows),
			Failures: study.differing(),
			Output:   escape.Lines(strings.Join(study.Notes, "\n")),
		}
		for _, row := range study.Rows {
			test := junitCase{Class: suite.Name, Name: escape.Terminal(row.Name)}
			if message := escape.Terminal(strings.Join(row.Differences, "; ")); message != "" {
				test.Failure = &junitFailure{Message: message, Text: message}
			}
			suite.Cases = append(suite.Cases, test)
		}
		report.Tests += suite.Tests
		report.Failures += suite.Failures
		report.Suites = append(report.Suites, suite)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}
