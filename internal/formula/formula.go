// Package formula reads and evaluates the arithmetic that users write in
// scenarios and flags.
//
// A formula has numbers, variables, pi, + - * / and ^ (or **), brackets, the
// comparisons < <= > >= == != (1 if true, 0 if false), and the functions that
// [Functions] lists. Every number is a float64, so 1/3 is a third, and -x^2 is
// -(x^2). Letter case does not matter. A variable whose name is not a plain word
// can be written in backquotes.
//
// Text becomes a formula in three steps:
//
//  1. scan.go cuts it into tokens and words the errors, so that only this
//     language reaches the parser.
//  2. tree.go has expr's parser settle the precedence, and copies its tree.
//  3. compile.go folds the constants and turns the tree into closures.
package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

// The limits of a formula.
const (
	MaxLength = 10_000 // bytes of text
	MaxDepth  = 100    // brackets inside brackets
)

// Formula is a parsed formula. It is safe for concurrent use.
type Formula struct {
	text    string
	vars    []string
	written *node // as typed
	folded  *node // with the constant parts computed
	eval    evaluator
}

// Parse reads a formula in the given variables. Its errors quote the text.
func Parse(text string, vars ...string) (*Formula, error) {
	return parse(text, slices.Clone(vars), false)
}

func parse(text string, vars []string, infinite bool) (*Formula, error) {
	text = strings.TrimSpace(text)
	written, err := read(text, vars, infinite)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", suggest.Cut(text), err)
	}
	folded := fold(written)
	return &Formula{text: text, vars: vars, written: written, folded: folded, eval: compile(folded)}, nil
}

func read(text string, vars []string, infinite bool) (*node, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("the formula has %d characters; the limit is %d", len(text), MaxLength)
	}
	if text == "" {
		return nil, errors.New("a number or a formula is needed")
	}
	tokens, err := scan(text, vars, infinite)
	if err != nil {
		return nil, err
	}
	if err := checkOrder(tokens); err != nil {
		return nil, err
	}
	return buildTree(tokens)
}

// Constant returns the value of a formula that has no variables. The value is
// never NaN, and it is infinite only where the text says inf.
func Constant(text string) (float64, error) {
	f, err := parse(text, nil, true)
	if err != nil {
		return 0, err
	}
	value := f.Eval(nil)
	saysInf := f.written.any(func(n *node) bool { return n.kind == number && math.IsInf(n.value, 0) })
	if math.IsNaN(value) || math.IsInf(value, 0) && !saysInf {
		return 0, fmt.Errorf("in %s: the result is %v, not a number that can be used", suggest.Cut(f.text), value)
	}
	return value, nil
}

// Eval returns the formula's value. The values are in the order of the
// variables given to [Parse]. It does not allocate. NaN passes through every
// operation, comparisons included, but for the branch that ifelse does not take.
func (f *Formula) Eval(values []float64) float64 { return f.eval(values) }

// Uses reports whether the formula mentions the variable, named as in [Parse].
func (f *Formula) Uses(name string) bool {
	return f.written.any(func(n *node) bool { return n.kind == variable && f.vars[n.index] == name })
}

// String returns the formula as it was typed.
func (f *Formula) String() string { return f.text }

// Canonical returns a text that is the same for formulas that differ only in
// spacing, letter case, redundant brackets or the spelling of a number or an
// operator. Nothing in it is computed, so it is the same on every machine.
// Random streams are keyed on it: it must never change.
func (f *Formula) Canonical() string {
	names := slices.Clone(f.vars)
	for i, name := range names {
		if leadingWord(name) != name {
			names[i] = "`" + name + "`"
		}
	}
	return f.Spell(names...)
}

// Spell is [Formula.Canonical] with each variable written as the given text.
func (f *Formula) Spell(names ...string) string {
	var b strings.Builder
	f.written.write(&b, names)
	return b.String()
}
