package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// A written is one value of a factor as the scenario gives it.
type written struct {
	place
	// label is "" if the value is its own label, and text if it was refused.
	label, text string
}

func (p *parser) readFactors() {
	p.plan.weighted = p.keys["weights"] != nil
	for f := range NumFactors {
		if n := p.valueOrDefault(f.String()); n != nil && f != Band {
			p.readFactor(f, n)
		}
	}
	p.addSizesOfDesigns()
}

func (p *parser) readFactor(f Factor, n *node) {
	values := p.writtenValues(f, n)
	if len(values) > maxValues {
		p.fail(n.place, "there are %d values; the limit is %d", len(values), maxValues)
		values = nil
	} else if f == Design && p.refusesPointsAsList(n) {
		values = nil
	}
	if len(values) == 0 {
		values = []written{{place: n.place}}
	}
	unlabelled := map[string]bool{}
	for _, w := range values {
		value, err := parsed{}, errReported
		if w.text != "" {
			value, err = parseValue(f, w.text, p.files.columnsAt(w.place))
		}
		if w.label == "" {
			w.label = ownLabel(w.text)
			if err == nil && (unlabelled["="+value.meaning] || unlabelled[w.label]) {
				err = fmt.Errorf("%s repeats an earlier value", suggest.Cut(w.text))
			}
			unlabelled["="+value.meaning], unlabelled[w.label] = true, true
		}
		if err != nil && !errors.Is(err, errReported) {
			p.fail(w.place, "%v", withAdvice(f, w.text, err))
		}
		if f == Alpha && err == nil && value.number > 0.5 {
			p.warn(w.place, "%s is a confidence level of %.6g%%; for %.6g%% write %.6g", plain(w.text), 100*(1-value.number), 100*value.number, 1-value.number)
		}
		if err != nil {
			value = standIn(f)
		}
		p.addValue(f, w, value, err != nil)
	}
}

// errReported stands for a fault that is already in the log.
var errReported = errors.New("reported")

// standIn takes the place of a broken value, so that the bands can still be checked.
func standIn(f Factor) parsed {
	text := "0.5" // the level that asks least of a band
	switch f {
	case N, Design, Interval:
		return parsed{design: new(design)} // their rows are not checked
	case Curve, Sigma, Weights, Errors:
		text = defaultOf(f.String()).text
	}
	value, _ := parseValue(f, text, nil)
	return value
}

func (p *parser) addValue(f Factor, w written, value parsed, broken bool) {
	v := Value{Label: w.label, Meaning: value.meaning, Number: value.number, Numeric: true}
	if f != N && f != Sigma && f != Alpha {
		v.Number, v.Numeric = plainNumber(w.label)
	}
	plan := p.plan
	plan.values[f] = append(plan.values[f], v)
	p.places[f], p.broken[f] = append(p.places[f], w.place), append(p.broken[f], broken)
	switch f {
	case Design:
		plan.designs = append(plan.designs, value.design)
	case Curve:
		plan.curves = append(plan.curves, value.formula)
	case Weights:
		plan.weights = append(plan.weights, value.formula)
	case Errors:
		plan.laws = append(plan.laws, value.law)
	case Interval:
		plan.regions = append(plan.regions, value.region)
	case Alpha:
		plan.alphas = append(plan.alphas, value.number)
	}
}

// writtenValues unfolds one value, a list, or a mapping from label to value.
func (p *parser) writtenValues(f Factor, n *node) []written {
	var values []written
	add := func(label string, value *node) {
		w := written{place: value.place, label: label}
		if f == Interval && isPair(value) {
			w.text = p.pairText(value)
		} else if p.want(value, scalar, "allowed: one value, a list of values, or a mapping from label to value") {
			if w.text = strings.TrimSpace(value.text); w.text == "" {
				p.fail(value.place, "a value is missing; give one, or remove the entry")
			}
		}
		values = append(values, w)
	}
	switch {
	case n.kind == mapping:
		for _, e := range n.entries {
			add(e.name, e.value)
		}
	case f == Interval && isPair(n):
		add("", n)
	default:
		for _, item := range itemsOf(n) {
			add("", item)
		}
	}
	if len(values) == 0 {
		p.fail(n.place, "found %s with nothing in it; give at least one value", n.found())
	}
	return values
}

// isPair reports whether a list is meant as [a, b] and not as a list of regions.
func isPair(n *node) bool {
	return n.kind == sequence &&
		!slices.ContainsFunc(n.items, func(item *node) bool { return item.kind == sequence || item.kind == mapping }) &&
		slices.ContainsFunc(n.items, func(item *node) bool {
			_, err := formula.Constant(item.text)
			return err == nil
		})
}

// pairText returns a list of two scalars as the text [a, b], or "".
func (p *parser) pairText(n *node) string {
	if slices.ContainsFunc(n.items, func(item *node) bool { return item.kind == refused }) {
		return ""
	}
	if len(n.items) != 2 || n.items[0].kind != scalar || n.items[1].kind != scalar {
		p.fail(n.place, "found a list of %d values; allowed: two numbers, as in [0.25, 0.75], with decimal points; for single points write points(a, b, ...)", len(n.items))
		return ""
	}
	return "[" + strings.TrimSpace(n.items[0].text) + ", " + strings.TrimSpace(n.items[1].text) + "]"
}

// ownLabel is the label of an unlabelled value. Letter case matters only in a path.
func ownLabel(text string) string {
	if name, _, err := formula.Call(text); err != nil || name != "file" && name != "empirical" {
		text = strings.ToLower(text)
	}
	return strings.Join(strings.Fields(text), " ")
}
