package scenarios

import (
	"fmt"
	"strings"
	"testing"
)

const judged = "n: 20\nalpha: [0.1, 0.05]\ninterval: [0, 1]\n" + oneBand + "published: {file: p.csv}\n"

func TestPublishedTableInAnyForm(t *testing.T) {
	want := "[{[      [0, 1]  0.1] 0.9 3 1000 } {[      [0, 1]  0.05] 0.951 3 1000 a misprint}]"
	for name, table := range map[string]string{
		"clean":       "interval,alpha,coverage,replications,note\n\"[0, 1]\",0.1,0.900,1000,\n\"[0, 1]\",0.05,0.951,1000,a misprint\n",
		"spreadsheet": "Table 1\r\n\r\nInterval;Alpha ;COVERAGE;Replications;Note\r\n[0,1];0,1;0,9;1000;\r\n[0,1];0,05;0,951;1000;a misprint\r\n",
		"R":           `"","interval","alpha","coverage","replications","note"` + "\n\"1\",\"[0, 1]\",0.10,0.9,1e3,NA\n\"2\",\"[0, 1]\",0.05,0.951,1e3,\"a misprint\"\n",
	} {
		s := mustParseWith(t, judged, withFile("p.csv", table))
		if got := fmt.Sprint(s.Published.Rows); got != want {
			t.Errorf("%s gives %s, want %s", name, got, want)
		}
	}
}

func TestPublishedRefusals(t *testing.T) {
	const header = "alpha,coverage,replications\n"
	for table, want := range map[string][2]string{
		header + "0.1,90,1000\n":                      {"p.csv:2: coverage", "from 0 to 1"},
		header + "0.1,0.9,0\n":                        {"p.csv:2: replications", "whole number"},
		header + "0.1,0.9,\n0.05,0.9,10\n":            {"p.csv:2: replications", "whole number"},
		header + "0.1,0.9,10\n0.10,0.8,10\n":          {"p.csv:3:", "same labels as line 2"},
		header + "0.1,0.9,10\n0.05,high,10\n":         {"s.yaml:5: published.file", "p.csv:3"},
		header + "0.2,0.9,10\n":                       {"s.yaml:5: published.file", "no row of the table is in the study"},
		"alpha,coverage\n0.1,0.9\n":                   {"s.yaml:5: published.file", "replications"},
		"alhpa,coverage,replications\n0.1,0.9,1000\n": {"s.yaml:5: published.file", "did you mean alpha?"},
	} {
		wantOneFault(t, faultsOf(t, judged, withFile("p.csv", table)), want[0], want[1])
	}
	files := withFile("p.csv", header+"0.1,0.9,1000\n")
	wantOneFault(t, faultsOf(t, strings.Replace(judged, "p.csv", "p.csv, tolerance: 0.01", 1), files), "s.yaml:5: published.tolerance", "needs a reason")
	wantOneFault(t, faultsOf(t, strings.Replace(judged, "p.csv", "p.csv, reason: none", 1), files), "s.yaml:5: published.reason", "tolerance")
}

func TestPublishedWarnings(t *testing.T) {
	for table, want := range map[string]string{
		"alpha,coverage,replications\n0.1,0.9,10\n0.2,0.8,10\n": "1 of the table's 2 rows are not in the study and are not judged; the first is p.csv:3",
		"alpha,coverage,replications\n0.1,0.9,10\n0.05,NA,10\n": "missing",
		"n,coverage,replications\n20,0.9,10\n":                  "all 2 values of alpha",
		"alpha,coverage,replications,width\n0.1,0.9,10,2.5\n":   "not used: width",
	} {
		s := mustParseWith(t, judged, withFile("p.csv", table))
		if len(s.Published.Rows) != 1 || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], want) {
			t.Errorf("got %d rows and %q, want one and %q", len(s.Published.Rows), s.Warnings, want)
		}
	}
}
