// Package escape keeps a user's titles and labels as text in each output
// format. HTML and XML are left to the standard library, after [Terminal] has
// removed what those formats cannot hold.
package escape

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Terminal returns s as one line of printable text. Line ends and tabs become
// spaces. Other control characters, those that reorder text and bytes that are
// not UTF-8 are spelt out as in Go: \x1b, \u202e.
func Terminal(s string) string {
	plain := 0
	for plain < len(s) && ' ' <= s[plain] && s[plain] <= '~' {
		plain++
	}
	if plain == len(s) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case r == '\t', r == '\n', r == '\r':
			b.WriteByte(' ')
		case !unprintable(r):
			b.WriteRune(r)
		case r < utf8.RuneSelf:
			fmt.Fprintf(&b, `\x%02x`, r)
		default:
			fmt.Fprintf(&b, `\u%04x`, r)
		}
		s = s[size:]
	}
	return b.String()
}

// Lines is [Terminal] for text of several lines: it keeps the line ends.
func Lines(s string) string {
	lines := strings.Split(strings.ReplaceAll(s, "\r\n", "\n"), "\n")
	for i, line := range lines {
		lines[i] = Terminal(line)
	}
	return strings.Join(lines, "\n")
}

func unprintable(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r == 0xfffe || r == 0xffff || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// CSV returns a label as the content of a CSV field: printable, and with a
// leading apostrophe if a spreadsheet would run it as a formula. A plain number
// such as -1 is left alone. Quoting is the CSV writer's job.
func CSV(s string) string {
	s = Terminal(s)
	text := strings.TrimSpace(s)
	if text == "" || !strings.ContainsRune("=+-@", rune(text[0])) || decimal(text) {
		return s
	}
	return "'" + s
}

func decimal(s string) bool {
	_, err := strconv.ParseFloat(s, 64)
	return err == nil && strings.Trim(s, "0123456789+-.eE") == ""
}

// Markdown returns s as inline text that is safe in a heading, a list item or a
// table cell of GitHub's Markdown.
func Markdown(s string) string {
	s = Terminal(s)
	var b strings.Builder
	for i, r := range s {
		if strings.ContainsRune("\\`*_[]<>|&~$#", r) || opensList(s, i) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// opensList reports whether s[i] would mark a list item or a rule if s began a line.
func opensList(s string, i int) bool {
	switch s[i] {
	case '-', '+', '=':
		return strings.TrimSpace(s[:i]) == "" && !decimal(s)
	case '.', ')':
		return i > 0 && strings.Trim(s[:i], " 0123456789") == "" && (i+1 == len(s) || s[i+1] == ' ')
	}
	return false
}

// Shell returns s as one word of a POSIX shell, quoted only if it has to be.
func Shell(s string) string {
	special := func(r rune) bool {
		return r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./=:,+@", r)
	}
	if s != "" && s[0] != '=' && !strings.ContainsFunc(s, special) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
