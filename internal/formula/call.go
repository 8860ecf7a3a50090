package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

var callName = regexp.MustCompile(`^\pL[\pL\d_-]*`)

// Call splits a text such as `name(a, f(b, c), [d, e])` into its name, in lower
// case, and its arguments, trimmed. A bare word has no arguments, and a name may
// have hyphens. An argument in quotes may hold commas and brackets, and is
// returned without the quotes. Any other text, such as f(a) + 1, is an error.
func Call(text string) (name string, args []string, err error) {
	text = strings.TrimSpace(text)
	name = callName.FindString(text)
	rest := strings.TrimSpace(text[len(name):])
	switch {
	case name == "" || rest != "" && rest[0] != '(':
		err = errors.New("a name is needed, with any arguments in round brackets")
	case rest != "":
		args, err = arguments(rest[1:])
	}
	if err != nil {
		return "", nil, fmt.Errorf("in %s: %w", suggest.Cut(text), err)
	}
	return strings.ToLower(name), args, nil
}

// arguments splits what follows a call's opening bracket.
func arguments(text string) ([]string, error) {
	if strings.TrimSpace(text) == ")" {
		return nil, nil
	}
	var args []string
	for {
		text = strings.TrimSpace(text)
		end, err := argumentEnd(text)
		if err != nil {
			return nil, err
		}
		arg := strings.TrimSpace(text[:end])
		if arg == "" {
			return nil, fmt.Errorf("argument %d is empty", len(args)+1)
		}
		if quotedLength(arg) == len(arg) && arg[0] != '`' {
			arg = arg[1 : len(arg)-1]
		}
		args = append(args, arg)
		if text[end] == ')' {
			if after := strings.TrimSpace(text[end+1:]); after != "" {
				return nil, fmt.Errorf("%s follows the closing bracket", suggest.Cut(after))
			}
			return args, nil
		}
		text = text[end+1:]
	}
}

// argumentEnd returns the place of the comma or bracket that ends the first argument.
func argumentEnd(text string) (int, error) {
	var closers []byte
	for i := quotedLength(text); i < len(text); i++ {
		switch c := text[i]; {
		case len(closers) == 0 && (c == ',' || c == ')'):
			return i, nil
		case c == '(':
			closers = append(closers, ')')
		case c == '[':
			closers = append(closers, ']')
		case c == ')' || c == ']':
			if len(closers) == 0 || closers[len(closers)-1] != c {
				return 0, fmt.Errorf(`the "%c" does not match an opening bracket`, c)
			}
			closers = closers[:len(closers)-1]
		}
	}
	return 0, errors.New("a bracket is not closed")
}

// quotedLength is the length of the quoted string that text starts with, or 0.
func quotedLength(text string) int {
	if text == "" || !strings.Contains("\"'`", text[:1]) {
		return 0
	}
	if end := strings.IndexByte(text[1:], text[0]); end >= 0 {
		return end + 2
	}
	return 0
}
