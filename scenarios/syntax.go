package scenarios

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	yamlLine      = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	// lineParts splits a line into its indent with any dashes, its key, and its value.
	lineParts = regexp.MustCompile(`^(\s*(?:- +)*)(?:([^\s\[\]{}#:][^:]*): +)?(.*)$`)
	looseKey  = regexp.MustCompile(`^(\s*(?:- +)*[\pL\d_-]+)(?::(\S)|\s*=\s*(\S))`)
)

// syntaxLine returns the line that a YAML error names, or 0, and its cause.
func syntaxLine(err error, lines []string) (int, string) {
	text := err.Error()
	if anchor := unknownAnchor.FindStringSubmatch(text); anchor != nil {
		line := 1 + slices.IndexFunc(lines, func(line string) bool { return strings.Contains(withoutComment(line), "*"+anchor[1]) })
		return line, "*" + plain(anchor[1]) + " is an alias, but no anchor of that name comes before it"
	}
	match := yamlLine.FindStringSubmatch(text)
	if match == nil {
		return 0, text
	}
	line, _ := strconv.Atoi(match[1]) // none is given for the first line
	return min(line, len(lines)), text[len(match[0]):]
}

// explainSyntax logs a YAML syntax error. YAML's own line is often that of the
// enclosing value, and its words are about tokens, so this looks for one line
// whose repair gets past the error, and shows it repaired.
func explainSyntax(err error, lines []string, l *log) {
	line, cause := syntaxLine(err, lines)
	for i, text := range lines {
		if strings.HasPrefix(text, "```") {
			l.fail(place{line: i + 1}, "this is a Markdown fence, not YAML; remove the lines that start with ```")
			return
		}
		if bad := strings.IndexFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }); bad >= 0 {
			l.fail(place{line: i + 1}, "the line has the control character %U; remove it", []rune(text[bad:])[0])
			return
		}
	}
	// The search parses the text some thirty times.
	const mostSearched = 100 << 10
	if len(strings.Join(lines, "")) > mostSearched {
		l.fail(place{line: max(line, 1)}, "YAML cannot read this line or one soon after it (%s); check the indentation, brackets and quotes", cause)
		return
	}
	failing := firstFailingLine(lines, cause)
	for _, i := range []int{failing, failing - 1, line, line + 1} {
		if i < 1 || i > len(lines) {
			continue
		}
		text := lines[i-1]
		at := place{line: i}
		if key := lineParts.FindStringSubmatch(text)[2]; key != "" {
			at.key = plain(strings.TrimSpace(key))
		}
		if indent := text[:len(text)-len(strings.TrimLeft(text, " \t"))]; strings.Contains(indent, "\t") {
			l.fail(at, "the line is indented with a tab; YAML needs spaces")
			return
		}
		for _, repaired := range []string{quoteItems(text), looseKey.ReplaceAllString(text, "$1: $2$3"), quoteValue(text)} {
			if repaired != text && parses(append(slices.Clone(lines[:i-1]), repaired), lines[i:], max(failing-i, 0)) {
				l.fail(at, "YAML cannot read this line (%s); write it as%s", cause, showLine(repaired))
				return
			}
		}
	}
	l.fail(place{line: failing}, "YAML cannot read this line (%s); check its indentation, brackets and quotes%s", cause, showLine(lines[failing-1]))
}

// firstFailingLine returns the fewest lines from the top that fail for this cause.
func firstFailingLine(lines []string, cause string) int {
	low, high := 1, len(lines)
	for low < high {
		middle := (low + high) / 2
		same := false
		if _, err := decodeYAML(strings.Join(lines[:middle], "\n") + "\n"); err != nil {
			_, other := syntaxLine(err, lines)
			same = other == cause
		}
		if same {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// parses reports whether head is valid YAML with all of tail, or, since tail may
// have faults of its own, with the given number of its lines.
func parses(head, tail []string, least int) bool {
	for _, rest := range [][]string{tail, tail[:min(least, len(tail))]} {
		if _, err := decodeYAML(strings.Join(slices.Concat(head, rest), "\n")); err == nil {
			return true
		}
	}
	return false
}

func withoutComment(line string) string {
	if strings.HasPrefix(strings.TrimSpace(line), "#") {
		return ""
	}
	line, _, _ = strings.Cut(line, " #")
	return strings.TrimRight(line, " \t")
}

func quote(text string) string {
	if strings.ContainsAny(text, `"\`) {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return `"` + text + `"`
}

// quoteValue puts the whole of a line's value in quotes, unless it is a list or a
// mapping, whose fault quotes would only hide.
func quoteValue(line string) string {
	parts := lineParts.FindStringSubmatch(withoutComment(line))
	value := parts[3]
	unclosed := strings.Count(value, "[")+strings.Count(value, "{") != strings.Count(value, "]")+strings.Count(value, "}")
	switch {
	case value == "", parts[2] == "" && !strings.Contains(parts[1], "-"), value[0] == '{', unclosed,
		value[0] == '[' && strings.HasSuffix(value, "]"), value[0] == '*' && !strings.ContainsAny(value, " ()"):
		return line
	case value[0] == '"' && strings.Count(value, `"`) == 1, value[0] == '\'' && strings.Count(value, "'") == 1:
		return parts[0] + value[:1]
	}
	return strings.TrimSuffix(parts[0], value) + quote(value)
}

// quoteItems puts in quotes each item of a [ ] or { } that YAML would cut up.
func quoteItems(line string) string {
	var b strings.Builder
	rest := withoutComment(line)
	changed := false
	for rest != "" {
		if strings.IndexByte(" \t[]{},:", rest[0]) >= 0 || strings.HasPrefix(rest, "- ") && strings.Trim(b.String(), " -") == "" {
			b.WriteByte(rest[0])
			rest = rest[1:]
			continue
		}
		item := strings.TrimRight(rest[:itemLength(rest)], " \t")
		rest = rest[len(item):]
		closed := strings.Count(item, "(") == strings.Count(item, ")")
		if closed && item[0] != '"' && item[0] != '\'' &&
			(strings.ContainsAny(item, ",[]{}?") || strings.IndexByte("|>%@`", item[0]) >= 0 || strings.HasPrefix(item, "- ")) {
			item, changed = quote(item), true
		}
		b.WriteString(item)
	}
	if !changed {
		return line
	}
	return b.String()
}

// itemLength returns the length of the item that text starts with, as its writer meant it.
func itemLength(text string) int {
	if text[0] == '"' || text[0] == '\'' {
		if end := strings.IndexByte(text[1:], text[0]); end >= 0 {
			return end + 2
		}
	}
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '(' || c == '[':
			depth++
		case depth > 0 && (c == ')' || c == ']'):
			depth--
		case depth == 0 && i > 0 && (c == ',' || c == ']' || c == '}' || c == ':' && (i+1 == len(text) || text[i+1] == ' ')):
			return i
		}
	}
	return len(text)
}

// showLine sets a line of the scenario under a message.
func showLine(line string) string {
	const most = 200
	shown := []rune(strings.TrimSpace(line))
	if len(shown) > most {
		shown = append(shown[:most], []rune("...")...)
	}
	return "\n    " + strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, string(shown))
}
