package results

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
)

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
	for _, study := range c.studies {
		suite := junitSuite{
			Name:     escape.Terminal(study.name),
			Tests:    len(study.rows),
			Failures: study.differing(),
			Output:   escape.Lines(strings.Join(study.notes, "\n")),
		}
		for _, row := range study.rows {
			test := junitCase{Class: suite.Name, Name: escape.Terminal(row.name)}
			if message := escape.Terminal(strings.Join(row.differences, "; ")); message != "" {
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
