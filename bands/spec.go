package bands

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// Spec is a band's method and options. The zero value has none set.
type Spec struct {
	values [optionCount]*value
}

// value is the parsed value of one option.
type value struct {
	text string // canonical
	// word is a bare word, or the name of a fit with arguments.
	word     string
	formula  *formula.Formula   // a number, or a template
	degree   int                // of polynomial(d) and local(d)
	columns  []*formula.Formula // of basis(...)
	interval Interval           // of domain
}

// Set gives an option its value, written as in a scenario file. Letter case does
// not matter. Whether the options suit each other is checked by [NewSet].
func (s *Spec) Set(name, text string) error {
	options := Options()
	names := make([]string, len(options))
	for i, o := range options {
		names[i] = o.Name
	}
	i := slices.Index(names, strings.ToLower(strings.TrimSpace(name)))
	if i < 0 {
		return fmt.Errorf("%s is not an option of a band; the options are %s%s",
			suggest.Cut(name), strings.Join(names, ", "), suggest.Hint(name, names))
	}
	v, err := parseValue(option(i), options[i], strings.TrimSpace(text))
	if err != nil {
		return err
	}
	s.values[i] = v
	return nil
}

// Canonical gives the options in a fixed order and spelling, without those that
// only repeat a default: two specs with the same text mean the same band.
func (s Spec) Canonical() string {
	var parts []string
	for o, v := range s.values {
		if v != nil && v.text != optionTable[o].Default {
			parts = append(parts, optionTable[o].Name+": "+v.text)
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// Value gives an option's value in canonical spelling, or its default if it is
// not set, or "" if it has neither.
func (s Spec) Value(name string) string {
	for o, described := range optionTable {
		if described.Name == name {
			if v := s.values[o]; v != nil {
				return v.text
			}
			return described.Default
		}
	}
	return ""
}

func parseValue(o option, described Option, text string) (*value, error) {
	if word := strings.ToLower(text); slices.Contains(described.Words, word) {
		return &value{text: word, word: word}, nil
	}
	allowed := strings.Join(described.Words, ", ")
	if described.Forms != "" && allowed != "" {
		allowed += ", or "
	}
	unknown := fmt.Errorf("found %s; allowed: %s%s", suggest.Cut(text), allowed+described.Forms, suggest.Hint(text, described.Words))
	variables := pointVariables()
	switch {
	case text == "" || described.Forms == "":
		return nil, unknown
	case o == optFit:
		return parseFit(text, unknown)
	case o == optDomain:
		interval, err := parseInterval(text)
		if err == nil && !finite(interval.To-interval.From) {
			err = errors.New("the domain must be finite")
		}
		return &value{text: interval.String(), interval: interval}, err
	case described.Numeric:
		variables = []string{"n"}
	}
	f, err := formula.Parse(text, variables...)
	if err != nil {
		if !strings.ContainsAny(text, "()0123456789+*/^") {
			return nil, unknown
		}
		return nil, err
	}
	if described.Numeric && !f.Uses("n") {
		return &value{text: numberText(f.Eval([]float64{0})), formula: f}, nil
	}
	return &value{text: f.Canonical(), formula: f}, nil
}

func parseFit(text string, unknown error) (*value, error) {
	name, args, err := formula.Call(text)
	if err != nil {
		return nil, unknown
	}
	switch name {
	case "polynomial", "local":
		if len(args) != 1 {
			return nil, fmt.Errorf("found %s; give the degree, as in %s(2)", suggest.Cut(text), name)
		}
		degree, err := formula.Constant(args[0])
		if err != nil {
			return nil, err
		}
		if degree != math.Trunc(degree) || degree < 0 || degree >= MaxBasis {
			return nil, fmt.Errorf("the degree is %g; it must be a whole number from 0 to %d", degree, MaxBasis-1)
		}
		return &value{text: fmt.Sprintf("%s(%d)", name, int(degree)), word: name, degree: int(degree)}, nil
	case "basis":
		if len(args) == 0 || len(args) > MaxBasis {
			return nil, fmt.Errorf("the basis has %d columns; give from 1 to %d, as in basis(1, x, sin(x))", len(args), MaxBasis)
		}
		v := &value{word: name}
		texts := make([]string, len(args))
		for j, arg := range args {
			column, err := formula.Parse(arg, pointVariables()...)
			if err != nil {
				return nil, err
			}
			v.columns, texts[j] = append(v.columns, column), column.Canonical()
		}
		v.text = "basis(" + strings.Join(texts, ", ") + ")"
		return v, nil
	}
	if near := suggest.Nearest(name, []string{"polynomial", "local", "basis"}); near != "" {
		return nil, fmt.Errorf("%w; did you mean %s(...)?", unknown, near)
	}
	return nil, unknown
}

// pointVariables lists what a template or a basis column may use: n, x, x1, x2, ...
func pointVariables() []string {
	names := []string{"n", "x"}
	for j := range MaxPredictors {
		names = append(names, fmt.Sprint("x", j+1))
	}
	return names
}
