package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/rng"
)

// parsed is one value of a factor other than Band. Its factor says which fields are set.
type parsed struct {
	meaning string
	number  float64
	design  *design
	formula *formula.Formula
	law     rng.Law
	region  bands.Region
}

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
			p.fail(w.place, "%v", orListAdvice(f, w.text, err))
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

// orListAdvice returns the error, unless the text is a list that lacks its brackets.
func orListAdvice(f Factor, text string, err error) error {
	name, items, callErr := formula.Call(text)
	if callErr != nil || name != "c" { // R's c(10, 20)
		_, items, _ = formula.Call("list(" + text + ")")
	}
	if len(items) < 2 || !strings.Contains(text, ", ") || f == Interval {
		return err
	}
	return fmt.Errorf("found %s; a list needs square brackets, as in %s", suggest.Cut(text), plain("["+strings.Join(items, ", ")+"]"))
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

// parseValue reads one value of a factor other than Band.
func parseValue(f Factor, text string, columns columnsFunc) (value parsed, err error) {
	switch f {
	case N:
		var n int64
		n, err = parseWhole(text, 1, MaxN)
		return parsed{meaning: strconv.FormatInt(n, 10), number: float64(n)}, err
	case Design:
		if value.design, err = parseDesign(text, columns); err == nil {
			value.meaning = value.design.meaning
		}
	case Curve, Weights:
		if value.formula, err = parsePointFormula(f, text); err == nil {
			value.meaning = value.formula.Canonical()
		}
	case Errors:
		if value.law, err = parseLaw(text, columns); err == nil {
			value.meaning = value.law.String()
		}
	case Interval:
		if value.region, err = bands.ParseRegion(text); err == nil {
			value.meaning = value.region.String()
		}
	default:
		return parseSigmaOrAlpha(f, text)
	}
	return value, err
}

func parseSigmaOrAlpha(f Factor, text string) (parsed, error) {
	written, err := formula.Parse(text)
	if err != nil {
		return parsed{}, err
	}
	x := written.Eval(nil)
	switch {
	case f == Sigma && !(x > 0 && finite(x)):
		err = fmt.Errorf("found %s; allowed: a positive number", suggest.Cut(text))
	case f == Alpha && x >= 50 && x < 100:
		err = fmt.Errorf("found %s; allowed: a number between 0 and 1, such as %.6g for a level of %g%%", suggest.Cut(text), 1-x/100, x)
	case f == Alpha && !(x > 0 && x < 1):
		err = fmt.Errorf("found %s; allowed: a number strictly between 0 and 1, such as 0.05 for a level of 95%%", suggest.Cut(text))
	}
	// Twelve digits, as for a law's parameters: 1/2 is 0.5, and the last bit of
	// exp(1), which may vary between machines, does not show.
	return parsed{meaning: strconv.FormatFloat(x, 'g', 12, 64), number: x}, err
}

var numberedPredictor = regexp.MustCompile(`(?i)\bx\d`)

// parsePointFormula reads a curve or weights.
func parsePointFormula(f Factor, text string) (*formula.Formula, error) {
	parsed, err := formula.Parse(text, variables...)
	if unknown := (*formula.UnknownNameError)(nil); errors.As(err, &unknown) && !numberedPredictor.MatchString(text) {
		// The message lists the variables, and a dozen predictors would only be noise in it.
		usual := []string{"x", "n"}
		if f == Weights {
			usual = append(usual, "i")
		}
		_, err = formula.Parse(text, usual...)
	}
	if err == nil && f == Curve && parsed.Uses("i") {
		return nil, fmt.Errorf("%s uses i; a curve is a formula in x, since it must have a value between the points too", suggest.Cut(text))
	}
	return parsed, err
}

func parseLaw(text string, columns columnsFunc) (rng.Law, error) {
	name, args, err := formula.Call(text)
	if err != nil || name != "empirical" {
		return rng.ParseLaw(text)
	}
	if len(args) != 2 {
		return nil, fmt.Errorf("found %s; write empirical(PATH, COLUMN)", suggest.Cut(text))
	}
	values, err := columns(args[0], args[1:])
	if err != nil {
		return nil, err
	}
	return rng.Empirical(values[0])
}
