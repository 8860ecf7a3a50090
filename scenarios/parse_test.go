package scenarios

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestDefaults(t *testing.T) {
	s := mustParse(t, "title:\nn: 20\nexclude:\n# - {n: 20}\n"+oneBand)
	wantStrings(t, rowsOf(s, N, Design, Curve, Sigma, Weights, Errors, Interval, Band, Alpha), "20 (i - 0.5) / n 0 1 1 normal range tube 0.05")
	if s.Seed != 1 || s.Replications != 10000 || s.Measures != (Measures{Width: true}) || s.Precision != 0 || s.Warnings != nil {
		t.Errorf("got %+v", s)
	}
}

func TestSettings(t *testing.T) {
	s := mustParse(t, `title: >
  Two
  lines
source: 1995
seed: 18446744073709551615
replications: 2 * 10^5
measures: [coverage, profile]
precision: 1/500
baseline: EXACT
table: {rows: n, columns: [band, Alpha]}
n: 0.07 * 100
bands: {tube: {method: tube}, exact: {method: exact}}
---
`)
	got := fmt.Sprintln(s.Title, s.Source, s.Seed, s.Replications, s.Measures, s.Precision, s.Baseline, s.Table, s.Cells[0].N())
	if want := "Two lines 1995 18446744073709551615 200000 {false true} 0.002 exact {[] [n] [band alpha]} 7\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestLabels(t *testing.T) {
	s := mustParse(t, `n: [10,20, 3e1]
curve: {null: 0, 0.5: x / 2, Steep: 4 * x}
errors: [Normal, "contaminated(1/3,  3)"]
alpha: 0.10
interval: [[.25,.75], [-.inf, inf], "points(0, 1)", design]
bands:
  b: {method: [tube, scheffe], fit: [line, polynomial(2)]}
`)
	wantStrings(t, labelsOf(s, N), "10", "20", "3e1")
	wantStrings(t, labelsOf(s, Curve), "null", "0.5", "Steep")
	wantStrings(t, labelsOf(s, Errors), "normal", "contaminated(1/3, 3)")
	wantStrings(t, labelsOf(s, Alpha), "0.10")
	wantStrings(t, labelsOf(s, Interval), "[.25, .75]", "[-.inf, inf]", "points(0, 1)", "design")
	wantStrings(t, labelsOf(s, Band), "b[method=tube,fit=line]", "b[method=tube,fit=polynomial(2)]", "b[method=scheffe,fit=line]", "b[method=scheffe,fit=polynomial(2)]")
	if got := s.Specs[3].Canonical(); got != "{method: scheffe, fit: polynomial(2)}" {
		t.Errorf("the last band is %s", got)
	}
	if n, curves := s.Values[N][2], s.Values[Curve]; n.Number != 30 || curves[0].Numeric || curves[1].Number != 0.5 {
		t.Errorf("got %+v and %+v", n, curves)
	}
	if piece := s.Regions[1].Pieces[0]; !math.IsInf(piece.From, -1) || !math.IsInf(piece.To, 1) {
		t.Errorf("got %v", piece)
	}
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	s := mustParse(t, `n: 20
interval: &unit [0, 1]
bands:
  a: &a {method: tube, side: upper}
  b: &b {side: lower, <<: *a}
  c: {<<: [*b, *a], Method: exact}
  d: {method: bonferroni, fit: gasser-muller, domain: *unit}
exclude: {band: d}
`)
	var meanings []string
	for _, v := range s.Values[Band] {
		meanings = append(meanings, v.Meaning)
	}
	wantStrings(t, meanings, "{method: tube, side: upper}", "{method: tube, side: lower}", "{method: exact, side: lower}",
		"{method: bonferroni, fit: gasser-muller, domain: [0, 1]}")
}

func contentOf(t *testing.T, lines string, files map[string][]byte) string {
	t.Helper()
	if !regexp.MustCompile(`(?m)^n:|file\(|grid\(`).MatchString(lines) {
		lines += "\nn: 20"
	}
	return strings.Join(mustParseWith(t, lines+"\nbands: {b: {method: tube, weighting: none}}", files).Cells[0].Content(), "|")
}

// Streams are keyed on these texts: a change here changes every stored result.
func TestContentIsFrozen(t *testing.T) {
	got := []string{
		contentOf(t, "", nil),
		contentOf(t, "design: uniform(0, 2)\ncurve: sin(2*pi*x)\nsigma: exp(1)\nweights: i^2\nerrors: contaminated(1/3, 3)", nil),
		contentOf(t, "design: grid(6, 5)", nil),
		contentOf(t, "design: file(pilot.csv, dose)", testFiles),
	}
	wantStrings(t, got,
		"20|(i-0.5)/n|0|1|1|normal",
		"20|uniform(0, 2)|sin(2*pi*x)|2.71828182846|i^2|contaminated(0.333333333333, 3)",
		"30|grid(6, 5)|0|1|1|normal",
		"5|file(5 by 1, sha256 bd40b8a4980aed6984d7cb699bd8dcd80e6ca122cc007d536f0d42cafce72617)|0|1|1|normal")
}

func TestContentFollowsMeaningAlone(t *testing.T) {
	resaved := withFile("other.txt", "Dose;residual\r\n1,0;-0,5\r\n2;0,1\r\n4;1,5\r\nNA;\r\n8;-0,7\r\n16;-0,4\r\n")
	// The texts of a line have the same content, and those of different lines do not.
	seen := map[string]int{}
	for i, same := range [][]string{
		{"", "weights: 1", "n: {small: 2e1}", "design: (I-.5)/N\ncurve: 0.0\nsigma: {one: 1.0}\nerrors: NORMAL", "alpha: 0.2\ninterval: [0, 3]\ntitle: T"},
		{"n: 21"},
		{"sigma: 2", "sigma: sqrt(16) / 2"},
		{"curve: 2"},
		{"weights: 2"},
		{"design: i / n", "design: ((i)/n)"},
		{"errors: contaminated(1/3, 3)", "errors: {wide: 'Contaminated( 1 / 3,3.0 )'}"},
		{"errors: contaminated(0.3333, 3)"},
		{"design: file(pilot.csv, dose)", "design: file(other.txt, DOSE)", "design: file(pilot.csv, dose)\nn: 5"},
		{"design: file(pilot.csv, age)"},
		{"design: file(pilot.csv, dose, age)"},
		{"errors: empirical(pilot.csv, residual)", "errors: empirical('other.txt', residual)"},
		{"errors: empirical(pilot.csv, age)"},
	} {
		want := contentOf(t, same[0], resaved)
		if earlier, ok := seen[want]; ok {
			t.Errorf("%q has the content of line %d", same[0], earlier)
		}
		seen[want] = i
		for _, text := range same[1:] {
			if got := contentOf(t, text, resaved); got != want {
				t.Errorf("%q gives %s, want %s", text, got, want)
			}
		}
	}
}

func TestFormsOfSavingGiveTheSameStudy(t *testing.T) {
	const text = "title: Größe\nn: [10, 20]\nerrors: t(3)\ncurve: sin(x)\nbands:\n  b:\n    method: tube\n    fit: polynomial(2)\n"
	encoded := func(e encoding.Encoding) string {
		s, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	describe := func(s *Study) string { return fmt.Sprint(s.Title, s.Values) }
	want := describe(mustParse(t, text))
	for name, form := range map[string]string{
		"mark":     "\ufeff" + text,
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"1252":     encoded(charmap.Windows1252),
		"CRLF":     strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":       strings.ReplaceAll(text, "\n", "\r"),
		"no-break": strings.ReplaceAll(text, " ", "\u00a0"),
		"capitals": strings.NewReplacer("GRÖßE", "Größe", "  B:", "  b:").Replace(strings.ToUpper(text)),
	} {
		if got := describe(mustParse(t, form)); got != want {
			t.Errorf("%s gives %s, want %s", name, got, want)
		}
	}
}

func TestDesignsThatSetN(t *testing.T) {
	s := mustParse(t, "n: [10, 30]\ndesign:\n  even: i / n\n  pilot: file(pilot.csv, dose)\n  plane: grid(6, 5)\n"+oneBand)
	wantStrings(t, rowsOf(s, N, Design), "10 even", "30 even", "30 plane", "5 pilot")
	if !slices.Equal(s.Files["pilot.csv"], testFiles["pilot.csv"]) || len(s.Files) != 1 {
		t.Errorf("the study holds the files %q", s.Files)
	}
}

func TestALevelGivenAsAlphaIsQueried(t *testing.T) {
	s := mustParse(t, "alpha: [0.5, 0.95]\nn: 20\n"+oneBand)
	wantStrings(t, s.Warnings, "s.yaml:1: alpha: 0.95 is a confidence level of 5%; for 95% write 0.05")
}

func TestMissingValuesAreCountedInAWarning(t *testing.T) {
	s := mustParseWith(t, "design: file(d.csv, x)\n"+oneBand, withFile("d.csv", "x,y\n1,1\nNA,2\n3,3\n4,4\n5,5\n"))
	if s.Cells[0].N() != 4 || len(s.Warnings) != 1 || !strings.HasPrefix(s.Warnings[0], "s.yaml:1: design: d.csv") {
		t.Errorf("n is %d, with the warnings %q", s.Cells[0].N(), s.Warnings)
	}
}

func TestEitherVersionOfYAMLMayBeDeclared(t *testing.T) {
	for _, version := range []string{"1.1", "1.2"} {
		study := mustParse(t, "%YAML "+version+"\n---\nn: 20\ncurve: x != 1\n"+oneBand)
		wantStrings(t, rowsOf(study, N, Curve), "20 x != 1")
	}
}
