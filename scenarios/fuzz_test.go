package scenarios

import (
	"errors"
	"strings"
	"testing"
	"unicode"
)

// FuzzParse holds that any text is either refused with printable messages, or
// gives a study that its own text and files give again.
func FuzzParse(f *testing.F) {
	for _, c := range refusals {
		f.Add(expandRefusal(c.text))
	}
	f.Add(crossed + "exclude: {band: bonferroni}\nexpect: {says: a, where: {n: small}, at-least: 0.5}\nbaseline: bonferroni")
	f.Add(judged + "files: {p.csv: \"alpha,coverage,replications\\n0.1,0.9,100\"}")
	f.Add("design: file(pilot.csv, dose)\nerrors: empirical(pilot.csv, residual)\nweights: 1 / x\n" + knownWeights)
	f.Add("n: 9\ndesign: uniform(0, 1)\ncurve: {a: &c x^2, b: *c}\nbands: {a: &a {method: tube}, b: {<<: *a, side: [upper, lower]}}")
	f.Fuzz(func(t *testing.T, text string) {
		study, err := Parse("s.yaml", []byte(text), testFiles)
		if err != nil {
			var list ErrorList
			if !errors.As(err, &list) || strings.ContainsFunc(err.Error(), func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) {
				t.Fatalf("got the error %q", err)
			}
			return
		}
		again, err := Parse("s.yaml", []byte(study.Text), study.Files)
		if err != nil || len(study.Cells) == 0 || summary(again) != summary(study) {
			t.Fatalf("the study has %d cells and is not read again: %v", len(study.Cells), err)
		}
		for factor, values := range study.Values {
			labels := map[string]bool{"": true}
			for _, v := range values {
				if labels[v.Label] {
					t.Fatalf("the label %q of %s is empty or repeated", v.Label, Factor(factor))
				}
				labels[v.Label] = true
			}
		}
	})
}
