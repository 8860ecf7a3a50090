package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/rivo/uniseg"

	"github.com/bandsim/bandsim/results"
)

var updateGolden = flag.Bool("update-golden", false, "rewrite testdata/golden")

func TestGoldenReports(t *testing.T) {
	fixtures := allFixtures()
	for name, format := range map[string]Format{
		"paper.txt": Text, "paper.md": Markdown, "paper.tex": LaTeX, "full.txt": Text, "partial.txt": Text, "one.json": JSON,
	} {
		got := render(t, fixtures[strings.TrimSuffix(name, filepath.Ext(name))], format, Options{})
		path := filepath.Join("testdata", "golden", name)
		if *updateGolden {
			if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestTextFitsItsWidthAndLosesNoNumber(t *testing.T) {
	number := regexp.MustCompile(`\d\.\d{3,4}[-+ \n]`)
	for name, record := range allFixtures() {
		numbers := len(number.FindAllString(render(t, record, Text, Options{Width: 2000}), -1))
		for _, width := range []int{40, 57, 80, 132} {
			text := render(t, record, Text, Options{Width: width})
			for line := range strings.Lines(text) {
				command := strings.HasPrefix(line, "      simulate") || strings.HasPrefix(line, "        ") && strings.Contains(line, "'")
				if uniseg.StringWidth(line) > width && !command {
					t.Errorf("%s at width %d: %q", name, width, line)
					break
				}
			}
			if got := len(number.FindAllString(text, -1)); got != numbers {
				t.Errorf("%s at width %d has %d numbers, not %d", name, width, got, numbers)
			}
		}
	}
}

func TestColourAddsOnlyColour(t *testing.T) {
	plain, coloured := render(t, paperStudy(), Text, Options{}), render(t, paperStudy(), Text, Options{Color: true})
	if !strings.Contains(coloured, "\x1b[31m0.8712\x1b[0m") {
		t.Error("the shortfall is not red")
	}
	if diff := cmp.Diff(plain, regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(coloured, "")); diff != "" {
		t.Error(diff)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	for format, want := range map[Format]struct{ has, lacks []string }{
		Text:     {has: []string{`\x1b[31mred`, "[α ≤ σ² Ωé 中]", `'errors=\x1b`}},
		CSV:      {has: []string{`,'=1+2`, `\x1b[31mred`}, lacks: []string{",=1+2"}},
		JSON:     {has: []string{`\u001b[31mred`, `\u009b\u202e`}, lacks: []string{"<script"}},
		Markdown: {has: []string{`\<script\>`, `a\_b\|c`, `\*b\*`}},
		LaTeX:    {has: []string{`50\%`, `$\alpha$`, `\textbackslash{}input\{x\}`}, lacks: []string{`\input{`, "α", "50%"}},
		HTML:     {has: []string{"&lt;script&gt;alert(1)", "α"}, lacks: []string{"<script>alert", "</svg></td>", "ZgotmplZ"}},
	} {
		text := render(t, hostileStudy(), format, Options{Width: 2000})
		if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool {
			return r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control)
		}) {
			t.Errorf("%s has a control character or a stray byte", format)
		}
		for _, part := range want.has {
			if !strings.Contains(text, part) {
				t.Errorf("%s lacks %q", format, part)
			}
		}
		for _, part := range want.lacks {
			if strings.Contains(text, part) {
				t.Errorf("%s has %q", format, part)
			}
		}
	}
}

func TestNoFormatPrintsAMissingNumber(t *testing.T) {
	for name, record := range allFixtures() {
		for _, format := range Formats() {
			text := strings.Replace(render(t, record, Format(format), Options{}), pageScript, "", 1)
			if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "%!") {
				t.Errorf("%s as %s", name, format)
			}
		}
	}
}

func TestLaTeXIsASCII(t *testing.T) {
	fixtures := allFixtures()
	fixtures["alpha across"] = crossed(100, levels{results.Sigma: {"1", "2"}, results.Alpha: {"0.1", "0.05"}})
	fixtures["alpha across"].Table.Columns = []string{"sigma", "alpha"}
	for name, record := range fixtures {
		if line := regexp.MustCompile(`.*[^\n -~].*`).FindString(render(t, record, LaTeX, Options{})); line != "" {
			t.Errorf("%s: %s", name, line)
		}
	}
}

func TestMarkdownTablesKeepTheirColumns(t *testing.T) {
	escaped := regexp.MustCompile(`\\.`)
	bars := 0
	for line := range strings.Lines(render(t, hostileStudy(), Markdown, Options{})) {
		if strings.HasPrefix(line, "      ") {
			continue // a block of code
		}
		line = escaped.ReplaceAllString(line, "")
		count := strings.Count(line, "|")
		if bars > 0 && count > 0 && count != bars || strings.ContainsAny(line, "<`") {
			t.Errorf("markup in %q", line)
		}
		bars = count
	}
}

func TestJSONAgreesWithCSV(t *testing.T) {
	for name, record := range allFixtures() {
		if name == "hostile" {
			continue // the CSV changes such labels
		}
		var parsed struct{ Rows []map[string]any }
		if err := json.Unmarshal([]byte(render(t, record, JSON, Options{})), &parsed); err != nil {
			t.Fatal(err)
		}
		lines, err := csv.NewReader(strings.NewReader(render(t, record, CSV, Options{}))).ReadAll()
		if err != nil || len(lines)-1 != len(parsed.Rows) {
			t.Fatalf("%s: %d lines for %d rows, %v", name, len(lines), len(parsed.Rows), err)
		}
		for i, row := range parsed.Rows {
			for j, column := range lines[0] {
				field, same := lines[i+1][j], false
				switch value := row[column].(type) {
				case nil:
					same = field == ""
				case string:
					same = field == value
				case float64:
					printed, err := strconv.ParseFloat(field, 64)
					same = err == nil && (math.Abs(printed-value) < 6e-6 || column == "z" && math.Abs(printed-value) < 6e-3)
				}
				if !same {
					t.Fatalf("%s, row %d: %s is %v in JSON and %q in CSV", name, i, column, row[column], field)
				}
			}
		}
	}
}

func TestBriefShortensOnlyLargeStudies(t *testing.T) {
	brief := render(t, largeStudy(), Text, Options{Brief: true})
	if lines := strings.Count(brief, "\n"); lines > 25 || !strings.Contains(brief, "0.798 to 0.800") || !strings.Contains(brief, "simulate run study.yaml") {
		t.Errorf("%d lines:\n%s", lines, brief)
	}
	if text := render(t, paperStudy(), Text, Options{Brief: true}); strings.Count(text, " agrees") < 29 {
		t.Errorf("a small study lost rows:\n%s", text)
	}
}

func TestSeveralStudies(t *testing.T) {
	studies := []Stored{{"night/paper", paperStudy()}, {"night/partial", partialStudy()}, {"night/one", crossed(1000, nil)}}
	for format, want := range map[Format]string{
		Text: `(?s)^Summary.*paper +DIFFERS +32 +1 +29 agree, 1 close, 1 noted, 1 differ +1 hold, 1 fail\npartial +incomplete +3 +0\none +complete +1 +0\n.*Known weights`,
		JSON: `(?s)^\[.*Known weights.*"complete": false.*\]\n$`,
		HTML: `(?s)class="summary".*href="#study-2">one<.*<article id="study-0">.*simulate run night/paper .*<article id="study-2">`,
	} {
		var b strings.Builder
		if err := WriteAll(&b, studies, format, Options{Width: 130}); err != nil || !regexp.MustCompile(want).MatchString(b.String()) {
			t.Errorf("%s: %v\n%.1500s", format, err, b.String())
		}
	}
	if err := WriteAll(io.Discard, studies, CSV, Options{}); err == nil || !strings.Contains(err.Error(), "night/paper") {
		t.Errorf("CSV: %v", err)
	}
}

func TestPageIsInOrderAndSelfContained(t *testing.T) {
	page := render(t, paperStudy(), HTML, Options{})
	order := `(?s)>Findings</h2>.*29 agree.*FAILS.*>Plots</h2>.*<svg.*<table class="results".*>Scenario</h2>.*simulate run study.yaml --seed 7 --replications 100000`
	if !regexp.MustCompile(order).MatchString(page) {
		t.Error("the page lacks a part, or has them out of order")
	}
	if link := regexp.MustCompile(`https?:|src=|url\(|href="[^#]`).FindString(page); link != "" {
		t.Errorf("the page refers to something outside it: %s", link)
	}
	if rows := strings.Count(page, "<tr><td"); rows != 32 {
		t.Errorf("the table has %d rows", rows)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestErrors(t *testing.T) {
	for _, name := range Formats() {
		format, err := ParseFormat(strings.ToUpper(name))
		if err != nil {
			t.Fatal(err)
		}
		if err := Write(fullDisk{}, crossed(10, nil), format, Options{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s to a full disk: %v", format, err)
		}
		if err := Write(io.Discard, &results.Record{}, format, Options{}); err != nil {
			t.Errorf("%s of no rows: %v", format, err)
		}
	}
	if _, err := ParseFormat("latx"); err == nil || !strings.Contains(err.Error(), "did you mean") {
		t.Errorf("latx: %v", err)
	}
	if err := Write(io.Discard, crossed(10, nil), "pdf", Options{}); err == nil {
		t.Error("an unknown format was written")
	}
}

func TestSheet(t *testing.T) {
	sheet := Sheet{Title: "Ratios", Header: []string{"name", "ratio", "verdict"},
		Rows: [][]string{{"a", "1.5", "agrees"}, {"a", "-10.25", "noted"}, {"b"}}, Notes: []string{"A note."}}
	var b bytes.Buffer
	if err := sheet.Write(&b, Text, Options{}); err != nil {
		t.Fatal(err)
	}
	want := `Ratios
======

name   ratio  verdict
---------------------
a       1.5   agrees
a     -10.25  noted
b

A note.
`
	if diff := cmp.Diff(want, b.String()); diff != "" {
		t.Error(diff)
	}
}
