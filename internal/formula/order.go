package formula

import (
	"errors"
	"fmt"

	"github.com/bandsim/bandsim/internal/suggest"
)

// A bracket is an open bracket, with the function that it belongs to, if any.
type bracket struct {
	function *operation
	commas   int
	hint     string // set if one of its commas looks like a decimal comma
}

// checkOrder checks that values and operators alternate, that brackets match
// and that functions have their arguments. The parser would find the same
// faults, but could not say what to write instead.
func checkOrder(tokens []token) error {
	var open []bracket
	afterValue := false
	for i, t := range tokens {
		startsValue := t.symbol == "" || t.symbol == "("
		switch {
		case afterValue && startsValue:
			return missingOperator(tokens[i-1], t)
		case !afterValue && !startsValue && t.symbol != "-" && t.symbol != "+":
			return fmt.Errorf("a value is missing before %s", suggest.Cut(t.text))
		case t.symbol == "(":
			if len(open) == MaxDepth {
				return fmt.Errorf("brackets are nested more than %d deep", MaxDepth)
			}
			open = append(open, bracket{function: tokens[max(i-1, 0)].function})
		case t.symbol == ")":
			if len(open) == 0 {
				return errors.New(`a ")" has no "("`)
			}
			if err := open[len(open)-1].checkArguments(); err != nil {
				return err
			}
			open = open[:len(open)-1]
		case t.symbol == ",":
			hint := decimalCommaHint(tokens, i)
			if len(open) == 0 || open[len(open)-1].function == nil {
				return errors.New("a comma can only separate a function's arguments" + hint)
			}
			last := &open[len(open)-1]
			last.commas++
			last.hint = max(last.hint, hint)
		}
		afterValue = t.leaf != nil || t.symbol == ")"
	}
	if !afterValue {
		return fmt.Errorf("a value is missing after %s", suggest.Cut(tokens[len(tokens)-1].text))
	}
	if len(open) > 0 {
		return errors.New(`a "(" is not closed`)
	}
	return nil
}

func (t token) isNumber() bool { return t.leaf != nil && t.leaf.kind == number }

func missingOperator(before, after token) error {
	between := fmt.Sprintf("an operator is missing between %s and %s", suggest.Cut(before.text), suggest.Cut(after.text))
	if before.isNumber() && after.isNumber() {
		return errors.New(between + "; write a number with no spaces and one decimal point at most")
	}
	return errors.New(between + "; write * for a product, as in 2*x")
}

func decimalCommaHint(tokens []token, comma int) string {
	if comma+1 < len(tokens) && tokens[comma-1].isNumber() && tokens[comma+1].isNumber() {
		return "; " + commaAdvice
	}
	return ""
}

const commaAdvice = "write numbers with a decimal point and no commas, as in 0.5 or 10000"

func (b bracket) checkArguments() error {
	given, op := b.commas+1, b.function
	var wanted string
	switch {
	case op == nil:
	case op == ifelse && given != 3:
		wanted = "three arguments, as in ifelse(condition, a, b)"
	case op.one != nil && given != 1:
		wanted = "one argument"
	case op.many && given < 2:
		wanted = "two or more arguments"
	case op.two != nil && !op.many && given != 2:
		wanted = "two arguments"
	}
	if wanted == "" {
		return nil
	}
	return fmt.Errorf("%s takes %s, but has %d%s", op.name, wanted, given, b.hint)
}
