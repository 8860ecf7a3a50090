// Package suggest helps to word errors about what a user typed: it finds the
// name that was probably meant, and quotes a value so that it is safe to print.
package suggest

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// longest is the number of characters of a value that a message shows.
const longest = 60

// Nearest returns the option that word most likely stands for, or "" if none
// is near. It allows for letter case, another separator between words, a few
// typing errors, and a name that was cut short or run on. Of equally near
// options it returns the first.
func Nearest(word string, options []string) string {
	typed := fold(word)
	if len(typed) == 0 || len(typed) > longest {
		return ""
	}
	best, least := "", len(typed)/3+1
	if len(typed) == 2 {
		least = 2
	}
	for _, option := range options {
		name := fold(option)
		if len(name) > len(typed)+least {
			continue
		}
		if d := distance(typed, name); d < least {
			best, least = option, d
		}
	}
	if best != "" {
		return best
	}
	for _, option := range options {
		name := fold(option)
		if n := min(len(typed), len(name)); n >= 3 && string(typed[:n]) == string(name[:n]) {
			return option
		}
	}
	return ""
}

// Hint returns "; did you mean X?" for the nearest option, or "" if none is near.
func Hint(word string, options []string) string {
	near := Nearest(word, options)
	if near == "" {
		return ""
	}
	if quoted := Cut(near); quoted != `"`+near+`"` || strings.Contains(near, " ") {
		near = quoted
	}
	return "; did you mean " + near + "?"
}

// Cut returns s in double quotes, shortened if it is long, with control
// characters and invalid bytes escaped.
func Cut(s string) string {
	count := 0
	for at := range s {
		if count == longest && utf8.RuneCountInString(s[at:]) > len("...") {
			return strconv.Quote(s[:at] + "...")
		}
		if count++; count > longest {
			break
		}
	}
	return strconv.Quote(s)
}

var separators = strings.NewReplacer("_", "-", " ", "-", ".", "-")

func fold(s string) []rune {
	return []rune(separators.Replace(strings.ToLower(strings.TrimSpace(s))))
}

// distance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(old[j], row[j-1], old[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = min(row[j], old[j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
