package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

type htmlPage struct {
	Title      string
	Style      template.CSS
	Script     template.JS
	ScriptHash string // lets the browser run that script and no other
	Summary    *Sheet
	Studies    []htmlStudy
}

type htmlStudy struct {
	Title, About                    string
	Warnings                        []string
	Findings                        []htmlList
	Figures                         []htmlFigure
	Columns                         []htmlColumn
	Rows                            [][]htmlCell
	Notes                           string
	Scenario                        string
	Files                           []string
	Command, StoredCommand, Program string
}

type htmlList struct {
	Lead  string
	Items []htmlItem
}

type htmlItem struct{ Text, Class, Command string }

type htmlFigure struct {
	Description string
	ViewBox     string
	Drawing     template.HTML
}

type htmlColumn struct {
	Name string
	// Label is true for a column of words, which gets a filter.
	Label bool
}

type htmlCell struct{ Text, Class string }

func writePage(w io.Writer, studies []*study) error {
	// A browser hashes a script with plain line ends, whatever the checkout gave it.
	hash := sha256.Sum256([]byte(strings.ReplaceAll(pageScript, "\r\n", "\n")))
	p := htmlPage{
		Title: studies[0].title(), Style: template.CSS(pageStyle), Script: template.JS(pageScript),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if len(studies) > 1 {
		p.Title, p.Summary = fmt.Sprintf("Coverage in %d studies", len(studies)), new(summarySheet(studies))
	}
	for _, s := range studies {
		section, err := s.html()
		if err != nil {
			return err
		}
		p.Studies = append(p.Studies, section)
	}
	// The template escapes markup; text and lines spell out control characters first.
	t, err := template.New("page").Funcs(template.FuncMap{"text": escape.Terminal, "lines": escape.Lines}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	var b bytes.Buffer
	if err := t.Execute(&b, p); err != nil {
		return err
	}
	_, err = b.WriteTo(w)
	return err
}

func (s *study) html() (htmlStudy, error) {
	h := htmlStudy{
		Title: s.title(), About: strings.Join(s.about(), " "),
		Warnings: Warnings(s.Record, HTML, Options{}),
		Scenario: strings.TrimRight(s.Scenario.Text, "\r\n"), Files: slices.Sorted(maps.Keys(s.Scenario.Files)),
		Command: shellLine(s.runCommand(s.Scenario.Name)),
		Program: fmt.Sprintf("Computed by simulate %s on %s, in %s s; last on %s.", s.Program, s.Platform,
			twoDigits(s.Seconds), s.Updated.UTC().Format("2 January 2006 at 15:04 UTC")),
	}
	if s.argument != s.Scenario.Name {
		h.StoredCommand = shellLine(s.runCommand(s.argument))
	}
	for _, l := range append(s.findings(), s.checks()...) {
		found := htmlList{Lead: l.lead}
		for _, item := range l.items {
			found.Items = append(found.Items, htmlItem{item.text, string(item.tone), shellLine(item.command)})
		}
		h.Findings = append(h.Findings, found)
	}
	// An SVG document's prologue has no place in a page.
	prologue := regexp.MustCompile(`(?s)^.*?<svg [^>]*viewBox="([^"]*)"[^>]*>`)
	for _, f := range s.figures() {
		svg, err := f.chart.SVG()
		if err != nil {
			return h, err
		}
		at := prologue.FindSubmatchIndex(svg)
		drawing := strings.TrimSuffix(strings.TrimSpace(string(svg[at[1]:])), "</svg>")
		h.Figures = append(h.Figures, htmlFigure{f.chart.Title, string(svg[at[2]:at[3]]), template.HTML(drawing)})
	}
	if len(s.measured) > 0 {
		s.fillTable(&h)
	}
	return h, nil
}

// fillTable gives each row of the record its own line, so that a reader can filter and sort them.
func (s *study) fillTable(h *htmlStudy) {
	factors := s.varying
	if factors == nil {
		factors = []results.Factor{results.Band}
	}
	var quantities []quantity
	for _, f := range factors {
		quantities = append(quantities, quantity{f.String(), func(row int) cell { return cell{text: s.label(row, f)} }})
	}
	coverage := s.coverageTopic(true)
	// A column of words takes the place of the marks, since it can be filtered.
	coverage.quantities[0] = quantity{"coverage", func(row int) cell {
		c := s.coverageCell(row)
		return cell{text: c.text, tone: c.tone}
	}}
	coverage.quantities = slices.Insert(coverage.quantities, 2, quantity{"against nominal", func(row int) cell {
		return cell{text: string(s.standing[row]), tone: s.coverageCell(row).tone}
	}})
	coverage.note = s.monteCarloError() + " A coverage is called below or above nominal only if it is so significantly (" + s.markTest() + ")."
	for _, t := range []topic{coverage, s.baselineTopic(), s.widthTopic(), s.countTopic(), s.failedTopic(), s.bandwidthTopic(s.bandwidthRows())} {
		quantities, h.Notes = append(quantities, t.quantities...), strings.TrimSpace(h.Notes+" "+t.note)
	}
	for i, q := range quantities {
		h.Columns = append(h.Columns, htmlColumn{q.name, i < len(factors) || q.name == "against nominal" || q.name == "verdict"})
	}
	for _, row := range s.all {
		cells := make([]htmlCell, len(quantities))
		for i, q := range quantities {
			c := q.of(row)
			class := string(c.tone)
			if h.Columns[i].Label {
				class += " label"
			}
			if len(c.text) > 24 {
				class += " long" // may be wrapped
			}
			cells[i] = htmlCell{c.text, strings.TrimSpace(class)}
		}
		h.Rows = append(h.Rows, cells)
	}
}

func (s *study) failedTopic() topic {
	if !anyFailed(s.Record) {
		return topic{}
	}
	return topic{quantities: []quantity{{"failed", func(row int) cell { return cell{text: phrase.Grouped(s.Rows[row].Failed())} }}}}
}
