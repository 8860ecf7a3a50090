package escape

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Wrap breaks printable text into at least one line, none wider than width by
// the given measure. It breaks at a space if it can, though not in "n = 25" or "[0, 1]";
// then at punctuation; then between any two characters. Nothing but spaces is dropped.
func Wrap(s string, width float64, measure func(string) float64) []string {
	var lines []string
	for {
		end := lineEnd(s, width, measure)
		lines = append(lines, strings.TrimRight(s[:end], " "))
		if s = strings.TrimLeft(s[end:], " "); s == "" {
			return lines
		}
	}
}

// lineEnd returns the length of the first line of s.
func lineEnd(s string, width float64, measure func(string) float64) int {
	var used float64
	var end, atSpace, inBrackets, atPunctuation int
	bracketed := false
	for end < len(s) {
		character, _, _, _ := uniseg.FirstGraphemeClusterInString(s[end:], -1)
		switch {
		case character == "[", character == "]":
			bracketed = character == "["
		case character != " ", strings.HasPrefix(s[end:], " = "), strings.HasSuffix(s[:end], " ="):
		case bracketed:
			inBrackets = end
		default:
			atSpace = end
		}
		if used += measure(character); used > width && end > 0 {
			switch {
			case atSpace > 0:
				return atSpace
			case inBrackets > 0:
				return inBrackets
			case atPunctuation > 0:
				return atPunctuation
			}
			return end
		}
		if character == "[" {
			atPunctuation = end
		}
		end += len(character)
		if strings.Contains("-_/,=", character) && end > 1 {
			atPunctuation = end
		}
	}
	return end
}
