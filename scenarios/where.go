package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vocabulary"
)

// Where returns the study narrowed to the rows that meet the conditions, each of
// the form factor=label or factor=label,label. Those on one factor are
// alternatives. The values and their indices stay as they are.
func (s *Study) Where(conditions ...string) (*Study, error) {
	narrowed := *s
	if len(conditions) == 0 {
		return &narrowed, nil
	}
	var chosen selection
	var faults []error
	labels := &matcher{plan: &plan{values: s.Values}}
	for _, condition := range conditions {
		f, values, err := labels.condition(condition)
		if err != nil {
			faults = append(faults, fmt.Errorf("--where %s: %w", plain(condition), err))
		}
		chosen.add(f, values)
	}
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	narrowed.Cells = nil
	for _, cell := range s.Cells {
		if kept, ok := cell.keeping(func(row Row) bool { return chosen.accepts(row[:]) }); ok {
			narrowed.Cells = append(narrowed.Cells, kept)
		}
	}
	if len(narrowed.Cells) == 0 {
		return nil, fmt.Errorf("--where matches nothing: %s has no row with %s", s.Name, listed(conditions))
	}
	narrowed.Filters = slices.Concat(s.Filters, conditions)
	return &narrowed, nil
}

// condition reads factor=label or factor=label,label.
func (m *matcher) condition(text string) (Factor, []int, error) {
	name, label, found := strings.Cut(text, "=")
	if !found {
		return 0, nil, errors.New("write a factor, =, and a label, as in n=25")
	}
	name = strings.ToLower(strings.TrimSpace(name))
	f, ok := vocabulary.FactorNamed(name)
	if !ok {
		return 0, nil, fmt.Errorf("%s is not a factor; allowed: %s%s", suggest.Cut(name), listed(vocabulary.FactorNames[:]), hint(name, vocabulary.FactorNames[:]))
	}
	values, err := m.match(f, label)
	if err == nil {
		return f, values, nil
	}
	_, several, splitErr := formula.Call("labels(" + label + ")")
	if splitErr != nil || len(several) < 2 {
		return f, nil, err
	}
	for _, one := range several {
		matched, err := m.match(f, one)
		if err != nil && strings.Contains(one, "=") && !strings.Contains(one, "[") {
			err = errors.New("give each factor its own --where")
		}
		if err != nil {
			return f, nil, err
		}
		values = append(values, matched...)
	}
	return f, values, nil
}
