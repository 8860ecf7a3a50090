package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vocabulary"
)

// A matcher finds the values that a user means by a label.
type matcher struct {
	plan *plan
	// doubtful marks the factors with a broken value, which any label may have meant.
	doubtful [NumFactors]bool
	// index holds each factor's values under each of their spellings.
	index [NumFactors]map[spelling][]int
}

// A spelling is one way of naming a value.
type spelling struct {
	// way orders the spellings: the first that matches anything is taken.
	way  int
	text string
}

const (
	byLabel = iota
	byLooseLabel
	byStem // of a band with a list among its options
	byNumber
	byMeaning
)

func newMatcher(plan *plan, broken [NumFactors][]bool) *matcher {
	m := &matcher{plan: plan}
	for f := range m.doubtful {
		m.doubtful[f] = len(plan.values[f]) == 0 || slices.Contains(broken[f], true)
	}
	return m
}

// loose drops what does not matter in a label that is typed again.
func loose(label string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(label, "−", "-")), ""))
}

func numberSpelling(x float64) spelling {
	return spelling{byNumber, strconv.FormatFloat(x, 'g', 14, 64)}
}

func (m *matcher) spellings(f Factor) map[spelling][]int {
	if m.index[f] != nil {
		return m.index[f]
	}
	index := map[spelling][]int{}
	for i, v := range m.plan.values[f] {
		names := []spelling{{byLabel, v.Label}, {byLooseLabel, loose(v.Label)}, {byMeaning, v.Meaning}}
		if open := strings.LastIndex(v.Label, "["); f == Band && open > 0 {
			names = append(names, spelling{byStem, loose(v.Label[:open])})
		}
		if v.Numeric {
			names = append(names, numberSpelling(v.Number))
		}
		for _, name := range names {
			index[name] = append(index[name], i)
		}
	}
	m.index[f] = index
	return index
}

// match returns the values of a factor that the text names: by their label, in
// any letter case and spacing, or else by what they are, so that .10 finds 0.1.
func (m *matcher) match(f Factor, text string) ([]int, error) {
	text = strings.TrimSpace(text)
	index := m.spellings(f)
	for _, name := range []spelling{{byLabel, text}, {byLooseLabel, loose(text)}, {byStem, loose(text)}} {
		if found := index[name]; found != nil {
			return found, nil
		}
	}
	if x, ok := plainNumber(text); ok && index[numberSpelling(x)] != nil {
		return index[numberSpelling(x)], nil
	}
	if f != Band {
		noFiles := func(string, []string) ([][]float64, error) { return nil, errors.ErrUnsupported }
		if value, err := parseValue(f, text, noFiles); err == nil && index[spelling{byMeaning, value.meaning}] != nil {
			return index[spelling{byMeaning, value.meaning}], nil
		}
	}
	if m.doubtful[f] {
		return nil, nil
	}
	return nil, &noLabelError{f, text, m.plan.values[f]}
}

type noLabelError struct {
	factor Factor
	text   string
	values []Value
}

func (e *noLabelError) Error() string {
	labels := make([]string, len(e.values))
	for i, v := range e.values {
		labels[i] = v.Label
	}
	near := ""
	if _, isNumber := plainNumber(e.text); !isNumber && e.factor != Interval {
		near = hint(e.text, labels)
	}
	return fmt.Sprintf("%s matches no label of %s, which has %s%s", suggest.Cut(e.text), e.factor, listed(labels), near)
}

// A selection holds, for each factor, the values that it accepts, sorted. Nil accepts all.
type selection [NumFactors][]int

func (s *selection) add(f Factor, values []int) {
	merged := append(append([]int{}, s[f]...), values...)
	slices.Sort(merged)
	s[f] = slices.Compact(merged)
}

// accepts reports whether the selection accepts these values of the first factors.
func (s *selection) accepts(values []int) bool {
	for f, value := range values {
		if s[f] != nil {
			if _, found := slices.BinarySearch(s[f], value); !found {
				return false
			}
		}
	}
	return true
}

// readSelection reads a mapping from factors to a label or a list of labels. It
// reports whether every label was found.
func (p *parser) readSelection(n *node, labels *matcher) (chosen selection, ok bool) {
	fields := p.orderedFields(n, vocabulary.FactorNames[:])
	ok = len(fields) == len(n.entries)
	for _, field := range fields {
		f, _ := vocabulary.FactorNamed(field.name)
		values := []written{{}}
		if field.value.kind == mapping {
			p.fail(field.value.place, "found a mapping; allowed: a label or a list of labels")
		} else if found := p.writtenLabels(f, field.value, labels); len(found) > 0 {
			values = found
		}
		var accepted []int
		for _, w := range values {
			var matched []int
			if w.text != "" {
				var err error
				if matched, err = labels.match(f, w.text); err != nil {
					p.fail(w.place, "%v", err)
				}
			}
			ok = ok && len(matched) > 0
			accepted = append(accepted, matched...)
		}
		chosen.add(f, accepted)
	}
	return chosen, ok
}

// writtenLabels is writtenValues, but for intervals whose labels are themselves numbers.
func (p *parser) writtenLabels(f Factor, n *node, labels *matcher) []written {
	if f == Interval && isPair(n) && labels.spellings(f)[spelling{byLabel, n.items[0].text}] != nil {
		f = Band
	}
	return p.writtenValues(f, n)
}
