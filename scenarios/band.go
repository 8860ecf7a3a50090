package scenarios

import (
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
)

// A variant is one of the bands that an entry of bands stands for.
type variant struct {
	spec bands.Spec
	// choices holds option=value for each option that is a list.
	choices []string
	broken  bool
}

func (p *parser) readBands() {
	const example = "bands: {tube: {method: tube}}"
	n := p.keys["bands"]
	if n == nil {
		p.fail(place{p.firstLine(), "bands"}, "this key is required; add a line such as %s", example)
		return
	}
	if !p.want(n, mapping, "allowed: a mapping from a label to its options, as in "+example) {
		return
	}
	if len(n.entries) == 0 {
		p.fail(n.place, "there is no band; write one as in %s", example)
	}
	options := bands.Options()
	labels := map[string]bool{}
	for _, e := range n.entries {
		variants, places := p.readBand(e, options)
		if len(p.plan.specs)+len(variants) > maxBands {
			p.fail(e.at, "there are more bands than the limit of %d", maxBands)
			return
		}
		for _, v := range variants {
			label := e.name
			if len(v.choices) > 0 {
				label += "[" + strings.Join(v.choices, ",") + "]"
			}
			if labels[label] {
				p.fail(e.at, "two bands have the label %s", plain(label))
			}
			labels[label] = true
			p.addValue(Band, written{place: e.at, label: label}, parsed{meaning: v.spec.Canonical()}, v.broken)
			p.plan.specs, p.options = append(p.plan.specs, v.spec), append(p.options, places)
		}
	}
}

// readBand returns one band for each choice from the lists among the options, and where each option stands.
func (p *parser) readBand(e entry, options []bands.Option) ([]variant, map[string]place) {
	broken := []variant{{broken: true}}
	if !p.want(e.value, mapping, "allowed: a band's options under its label, as in bands: {tube: {method: tube}}") {
		return broken, nil
	}
	names := make([]string, len(options))
	for i, o := range options {
		names[i] = o.Name
	}
	fields := p.orderedFields(e.value, names)
	variants := []variant{{}}
	places := map[string]place{}
	for _, f := range fields {
		places[f.name] = f.value.place
		variants = p.applyOption(variants, options[slices.Index(names, f.name)], f.value)
	}
	if _, ok := places["method"]; !ok {
		p.fail(e.at, "the option method is required; allowed: %s", listed(options[0].Words))
		return broken, nil
	}
	return variants, places
}

// takesPair reports whether a list given to the option is one value.
func takesPair(o bands.Option) bool { return strings.HasPrefix(o.Forms, "[") }

// applyOption returns each of the variants with each value of the option.
func (p *parser) applyOption(variants []variant, o bands.Option, n *node) []variant {
	values, isList := itemsOf(n), n.kind == sequence
	unusable := []*node{{kind: refused}}
	switch {
	case isList && takesPair(o):
		values, isList = unusable, false
		if !isPair(n) {
			p.fail(n.place, "allowed: one interval, as in [0, 1]; for several, write a band for each")
		} else if text := p.pairText(n); text != "" {
			values = []*node{{place: n.place, kind: scalar, text: text}}
		}
	case len(values) == 0:
		p.fail(n.place, "the list is empty; give at least one value")
		values, isList = unusable, false
	case len(values)*len(variants) > maxBands:
		p.fail(n.place, "the lists in this band make more bands than the limit of %d", maxBands)
		values, isList = unusable, false
	}
	var expanded []variant
	for _, v := range variants {
		for _, value := range values {
			next := v
			if isList {
				next.choices = append(slices.Clip(v.choices), o.Name+"="+ownLabel(value.text))
			}
			if !p.want(value, scalar, "allowed: one value or a list of values") {
				next.broken = true
			} else if err := next.spec.Set(o.Name, value.text); err != nil {
				p.fail(value.place, "%v", err)
				next.broken = true
			}
			expanded = append(expanded, next)
		}
	}
	return expanded
}
