package formula

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bandsim/bandsim/internal/suggest"
)

// A token is a number or variable (leaf), a function's name, or a symbol.
type token struct {
	text     string // as typed
	leaf     *node
	function *operation
	symbol   string // an operator, a bracket or a comma, in its usual spelling
}

// symbols maps what people type or paste to the usual spelling.
var symbols = map[string]string{
	"**": "^", "<=": "<=", ">=": ">=", "==": "==", "!=": "!=",
	"+": "+", "-": "-", "*": "*", "/": "/", "^": "^", "<": "<", ">": ">", "(": "(", ")": ")", ",": ",",
	"−": "-", "–": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=",
}

// advice says what to write in place of a character from another language.
var advice = map[rune]string{
	'=': "write == to compare; a formula has no left side",
	'~': "a formula has no left side",
	'%': "write 0.05 for 5%, and mod(a, b) for a remainder",
	'&': "multiply comparisons to join them, as in (x > 0) * (x < 1)",
	'|': "write abs(a) for |a|, and max(a < b, c < d) for either of two comparisons",
	'?': "write ifelse(condition, a, b)",
	'[': "only round brackets group", '{': "only round brackets group",
	'²': "write ^2", '³': "write ^3", '√': "write sqrt(a)",
	';': "separate arguments by commas",
	'"': "put a name in backquotes, as in `dose (mg)`", '\'': "put a name in backquotes, as in `dose (mg)`",
}

var (
	numberPattern   = regexp.MustCompile(`^(\d+(_\d{3})*\.?\d*|\.\d+)([eE][-+−]?\d+)?`)
	infinityPattern = regexp.MustCompile(`^(?i:\.?inf(inity)?\b|∞)`)
)

type scanner struct {
	vars     []string
	infinite bool // whether inf is allowed
}

func scan(text string, vars []string, infinite bool) ([]token, error) {
	s := scanner{vars, infinite}
	var tokens []token
	for text != "" {
		t, err := s.next(text)
		if err != nil {
			// In 0,05 and 10 000 the leading zero is not the fault.
			if n := len(tokens); n >= 2 && text[0] == '0' && tokens[n-1].symbol == "," && tokens[n-2].isNumber() {
				return nil, errors.New("a number has a comma in it; " + commaAdvice)
			} else if n >= 1 && text[0] == '0' && tokens[n-1].isNumber() {
				return nil, errors.New("write a number with no spaces in it")
			}
			return nil, err
		}
		tokens = append(tokens, t)
		text = strings.TrimSpace(text[len(t.text):])
	}
	return tokens, nil
}

func (s scanner) next(text string) (token, error) {
	first, size := utf8.DecodeRuneInString(text)
	if digits := numberPattern.FindString(text); digits != "" {
		return numberToken(digits)
	}
	if word := infinityPattern.FindString(text); word != "" && s.infinite {
		return token{text: word, leaf: &node{kind: number, value: math.Inf(1)}}, nil
	}
	if first == '`' {
		name, _, closed := strings.Cut(text[1:], "`")
		if !closed {
			return token{}, errors.New("a backquote is not closed")
		}
		return s.variable(text[:len(name)+2], name)
	}
	if unicode.IsLetter(first) || first == '_' {
		return s.name(text)
	}
	for _, n := range []int{min(2, len(text)), size} {
		if symbol, ok := symbols[text[:n]]; ok {
			return token{text: text[:n], symbol: symbol}, nil
		}
	}
	if instead, ok := advice[first]; ok {
		return token{}, fmt.Errorf("%s cannot be used; %s", suggest.Cut(text[:size]), instead)
	}
	return token{}, fmt.Errorf("%s cannot be used; the operators are + - * / ^ < <= > >= == !=", suggest.Cut(text[:size]))
}

func numberToken(text string) (token, error) {
	if len(text) > 1 && text[0] == '0' && unicode.IsDigit(rune(text[1])) {
		return token{}, fmt.Errorf("%s starts with a zero, which some programs read as octal; leave the zero out", suggest.Cut(text))
	}
	value, err := strconv.ParseFloat(strings.NewReplacer("_", "", "−", "-").Replace(text), 64)
	if err != nil {
		return token{}, fmt.Errorf("%s is too large a number", suggest.Cut(text))
	}
	return token{text: text, leaf: &node{kind: number, value: value}}, nil
}

// name reads a variable, a function or pi.
func (s scanner) name(text string) (token, error) {
	word := leadingWord(text)
	if long := s.longName(text, word); long != "" {
		return s.variable(long, long)
	}
	lower := strings.ToLower(word)
	called := strings.HasPrefix(strings.TrimSpace(text[len(word):]), "(")
	op := function(lower)
	switch {
	case op != nil && called:
		return token{text: word, function: op}, nil
	case len(s.matches(word)) > 0:
		return s.variable(word, word)
	case lower == "pi" || lower == "π":
		return token{text: word, leaf: &node{kind: pi, value: math.Pi}}, nil
	case op != nil:
		return token{}, fmt.Errorf("%s is a function; write %s(...)", word, op.name)
	case called:
		hint := suggest.Hint(word, Functions())
		if hint == "" {
			hint = "; the functions are " + strings.Join(Functions(), ", ")
		}
		return token{}, fmt.Errorf("unknown function %s%s", suggest.Cut(word), hint)
	}
	return token{}, s.unknown(word)
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_' || r == '.'
}

func leadingWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, inWord))]
}

// longName returns the start of text if it spells a variable of several words,
// such as "dose (mg)". A name that could also be read as arithmetic, such as
// a-b beside a, is not taken: it needs backquotes.
func (s scanner) longName(text, word string) string {
	long := ""
	for _, name := range s.vars {
		if len(name) <= max(len(word), len(long)) || len(name) > len(text) || !strings.EqualFold(text[:len(name)], name) {
			continue
		}
		last, _ := utf8.DecodeLastRuneInString(name)
		if inWord(last) && leadingWord(text[len(name):]) != "" {
			continue
		}
		after := strings.TrimSpace(text[len(word):])
		if strings.IndexAny(after, "+-*/^<>=") == 0 && len(s.matches(word)) > 0 {
			continue
		}
		long = text[:len(name)]
	}
	return long
}

// matches returns the variable that is spelt exactly as name, or else all
// that differ from it in letter case alone.
func (s scanner) matches(name string) []int {
	var found []int
	for i, v := range s.vars {
		if v == name {
			return []int{i}
		}
		if strings.EqualFold(v, name) {
			found = append(found, i)
		}
	}
	return found
}

func (s scanner) variable(text, name string) (token, error) {
	found := s.matches(name)
	switch len(found) {
	case 0:
		return token{}, s.unknown(name)
	case 1:
		return token{text: text, leaf: &node{kind: variable, index: found[0]}}, nil
	}
	return token{}, fmt.Errorf("%s could be %s or %s", suggest.Cut(name), suggest.Cut(s.vars[found[0]]), suggest.Cut(s.vars[found[1]]))
}

// UnknownNameError reports a word that is neither a variable nor a function.
type UnknownNameError struct {
	Name string
	vars []string
}

func (e *UnknownNameError) Error() string {
	const shown = 20
	message := "unknown name " + suggest.Cut(e.Name)
	if len(e.vars) == 0 {
		return message + "; a number is needed here, or a formula without variables"
	}
	names := make([]string, 0, shown+1)
	for _, name := range e.vars[:min(shown, len(e.vars))] {
		if leadingWord(name) != name {
			name = suggest.Cut(name)
		}
		names = append(names, name)
	}
	if len(e.vars) > shown {
		names = append(names, "...")
	}
	return message + "; here a formula can use " + strings.Join(names, ", ") + suggest.Hint(e.Name, e.vars)
}

func (s scanner) unknown(name string) error {
	switch {
	case name == "e":
		return fmt.Errorf("%w; write exp(a) for e^a", &UnknownNameError{name, s.vars})
	case infinityPattern.FindString(name) == name && name != "":
		return errors.New("infinity cannot be used here")
	}
	return &UnknownNameError{name, s.vars}
}
