package bands

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
)

// Error is a reason why a band cannot be built in a setting.
type Error struct {
	// Band indexes the specs given to [NewSet] and Region the setting's regions;
	// each is -1 if the fault does not lie with one.
	Band, Region int
	// Option names the option at fault, which need not have been given, or is "".
	Option string
	// Message gives the cause, and what would work.
	Message string
}

func (e *Error) Error() string { return e.Message }

// request is one band being built. It notes which options the method reads:
// one that was given but never read is refused, so none can be ignored.
type request struct {
	*cell
	spec Spec
	read [optionCount]bool
}

// given reports whether the option was set, without counting as a use.
func (r *request) given(o option) bool { return r.spec.values[o] != nil }

// value returns the option's value, which is zero if it was not given.
func (r *request) value(o option) value {
	r.read[o] = true
	if v := r.spec.values[o]; v != nil {
		return *v
	}
	return value{text: optionTable[o].Default, word: optionTable[o].Default}
}

// word returns the option's word, or its default.
func (r *request) word(o option) string { return r.value(o).word }

func (r *request) method() string { return r.word(optMethod) }

// oneOf returns the option's word if this band allows it. The first allowed
// word stands in where the option has no default of its own.
func (r *request) oneOf(o option, allowed ...string) (string, error) {
	v := r.value(o)
	if !r.given(o) && v.word == "" {
		return allowed[0], nil
	}
	if !slices.Contains(allowed, v.word) {
		return "", refuse(o, "%s with fit %s cannot take %s: %s; use %s",
			r.method(), r.spec.Value("fit"), optionTable[o].Name, v.text, strings.Join(allowed, " or "))
	}
	return v.word, nil
}

// number returns the option's number, or otherwise if it was not given.
func (r *request) number(o option, otherwise float64) (float64, error) {
	v := r.value(o)
	if !r.given(o) {
		return otherwise, nil
	}
	if v.formula == nil {
		return 0, refuse(o, "%s: %s is for kernel and local fits; give a number", optionTable[o].Name, v.text)
	}
	x := v.formula.Eval([]float64{float64(r.N)})
	if !finite(x) {
		return 0, refuse(o, "%s is %g; it must be finite", optionTable[o].Name, x)
	}
	return x, nil
}

// positive is number for an option that must be above zero.
func (r *request) positive(o option, otherwise float64) (float64, error) {
	x, err := r.number(o, otherwise)
	if err == nil && r.given(o) && x <= 0 {
		err = refuse(o, "%s is %g; it must be positive", optionTable[o].Name, x)
	}
	return x, err
}

// count is number for an option that must be a whole number from 1 to most.
func (r *request) count(o option, otherwise, most int) (int, error) {
	x, err := r.number(o, float64(otherwise))
	if err == nil && (x != math.Trunc(x) || x < 1 || x > float64(most)) {
		return 0, refuse(o, "%s is %g; it must be a whole number from 1 to %d", optionTable[o].Name, x, most)
	}
	return int(x), err
}

// pointFunc turns a formula of an option into a function of a point.
func (r *request) pointFunc(o option, f *formula.Formula) (func(x []float64) float64, error) {
	names, d := pointVariables(), r.predictors()
	for j, name := range names[1:] {
		if f.Uses(name) && (j > d || j == 0 && d > 1) {
			have := "one predictor, x"
			if d > 1 {
				have = fmt.Sprintf("the predictors x1 to x%d", d)
			}
			return nil, refuse(o, "%s uses %s, but the design has %s", f, name, have)
		}
	}
	values := make([]float64, len(names))
	values[0] = float64(r.N)
	return func(x []float64) float64 {
		values[1] = x[0]
		copy(values[2:], x)
		return f.Eval(values)
	}, nil
}

// unread refuses the first option that was given and not used.
func (r *request) unread() error {
	for o := range optionCount {
		if r.given(o) && !r.read[o] {
			return refuse(o, "this %s band does not use %s, which is for %s", r.method(), optionTable[o].Name, optionTable[o].Applies)
		}
	}
	return nil
}

// refuse returns an error that blames an option.
func refuse(o option, format string, args ...any) *Error {
	return &Error{Band: -1, Region: -1, Option: optionTable[o].Name, Message: fmt.Sprintf(format, args...)}
}

// on also blames a region.
func (e *Error) on(region int) *Error {
	e.Region = region
	return e
}
