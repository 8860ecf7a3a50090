package scenarios

import (
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/vocabulary"
)

// readSettings reads the keys that do not depend on the factors.
func (p *parser) readSettings() {
	s := p.study
	s.Title, s.Source = p.text(p.keys["title"]), p.text(p.keys["source"])
	var err error
	if n := p.valueOrDefault("seed"); p.want(n, scalar, "allowed: one whole number") {
		if s.Seed, err = parseSeed(n.text); err != nil {
			p.fail(n.place, "%v", err)
		}
	}
	if n := p.valueOrDefault("replications"); p.want(n, scalar, "allowed: one whole number") {
		if s.Replications, err = parseWhole(n.text, 1, MaxReplications); err != nil {
			p.fail(n.place, "%v", err)
		}
	}
	if n := p.keys["precision"]; n != nil && !strings.EqualFold(n.text, "off") {
		s.Precision, _ = p.number(n, "off, or a standard error above 0 and below 0.5, such as 0.002",
			func(x float64) bool { return x > 0 && x < 0.5 })
	}
	p.readMeasures(p.keys["measures"])
	p.readTable(p.keys["table"])
}

// text returns free text on one line, or "" if there is none.
func (p *parser) text(n *node) string {
	if n == nil || !p.want(n, scalar, "allowed: text; put it in quotes if it starts with a bracket or has a colon") {
		return ""
	}
	return strings.TrimSpace(strings.ReplaceAll(n.text, "\n", " "))
}

// words returns a word or a list of them, each one of the allowed, in lower case.
func (p *parser) words(n *node, allowed []string) []string {
	var words []string
	for _, item := range itemsOf(n) {
		if !p.want(item, scalar, "allowed: a list of "+listed(allowed)) {
			continue
		}
		switch word := strings.ToLower(strings.TrimSpace(item.text)); {
		case strings.Contains(word, ","):
			p.fail(item.place, "found %s; a list needs brackets, as in [%s, %s]", item.found(), allowed[0], allowed[1])
		case !slices.Contains(allowed, word):
			p.fail(item.place, "found %s; allowed: %s%s", item.found(), listed(allowed), hint(word, allowed))
		case slices.Contains(words, word):
			p.fail(item.place, "%s is listed twice", word)
		default:
			words = append(words, word)
		}
	}
	return words
}

func (p *parser) readMeasures(n *node) {
	p.study.Measures = Measures{Width: true}
	if n != nil {
		if n.kind == sequence && len(n.items) == 0 {
			p.fail(n.place, "the list is empty; allowed: any of %s", listed(measureNames))
		}
		words := p.words(n, measureNames)
		p.study.Measures = Measures{Width: slices.Contains(words, "width"), Profile: slices.Contains(words, "profile")}
	}
	p.plan.widths = p.study.Measures.Width
}

func (p *parser) readTable(n *node) {
	if n == nil || !p.want(n, mapping, "allowed: lists of factors, as in {blocks: [n], rows: [alpha], columns: [band]}") {
		return
	}
	layout := &p.study.Table
	parts := map[string]*[]string{"blocks": &layout.Blocks, "rows": &layout.Rows, "columns": &layout.Columns}
	usedIn := map[string]string{}
	for _, f := range p.orderedFields(n, tableKeys) {
		*parts[f.name] = p.words(f.value, vocabulary.FactorNames[:])
		for _, factor := range *parts[f.name] {
			if other, used := usedIn[factor]; used {
				p.fail(f.value.place, "%s is already among the %s; a factor has one place in the table", factor, other)
			}
			usedIn[factor] = f.name
		}
	}
}

func (p *parser) readBaseline(labels *matcher) {
	n := p.keys["baseline"]
	if n == nil || len(p.plan.specs) == 0 || !p.want(n, scalar, "allowed: the label of one band") {
		return
	}
	matched, err := labels.match(Band, n.text)
	switch {
	case err != nil && strings.EqualFold(n.text, "none"):
	case err != nil:
		p.fail(n.place, "%v", err)
	case len(matched) > 1:
		p.fail(n.place, "%s stands for %d bands; name one, such as %s", n.found(), len(matched), plain(p.plan.values[Band][matched[0]].Label))
	case len(matched) == 1:
		p.study.Baseline = p.plan.values[Band][matched[0]].Label
		if len(p.plan.specs) == 1 {
			p.warn(n.place, "there is no other band to compare with the baseline")
		}
	}
}
