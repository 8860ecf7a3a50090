package scenarios

import (
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/bandsim/bandsim/internal/suggest"
)

var (
	wholePart = regexp.MustCompile(`^[-+]?\d+$`)
	digitRun  = regexp.MustCompile(`^\d+$`)
)

// splitAtComma refuses a [ ] or { } in which YAML has cut a formula or a number in two.
func (t *treeCopier) splitAtComma(y *yaml.Node, key string) bool {
	bare := func(y *yaml.Node) bool { return y.Kind == yaml.ScalarNode && y.Style == 0 }
	var number [2]*yaml.Node
	spaced := false
	for i, item := range y.Content {
		if !bare(item) {
			continue
		}
		open := strings.Count(item.Value, "(") > strings.Count(item.Value, ")")
		if open && item.Line <= len(t.lines) {
			if line := t.lines[item.Line-1]; quoteItems(line) != line {
				t.fail(place{item.Line, key}, "inside [ ] or { } YAML splits %s at its comma; write the line as%s",
					suggest.Cut(item.Value+", ..."), showLine(quoteItems(line)))
				return true
			}
		}
		if i+1 == len(y.Content) {
			break
		}
		next := y.Content[i+1]
		if next.Line != item.Line || next.Column != item.Column+len(item.Value)+1 {
			spaced = true
		} else if number[0] == nil && wholePart.MatchString(item.Value) && digitRun.MatchString(next.Value) &&
			(y.Kind == yaml.SequenceNode || i%2 == 1 && isEmpty(y.Content[i+2])) {
			number = [2]*yaml.Node{item, next}
		}
	}
	// [0,1] is a pair and [10,20, 30] three sizes, but [0,05] and [1,5, 2,5] are in doubt.
	if number[0] == nil {
		return false
	}
	whole, rest := number[0].Value, number[1].Value
	padded := len(rest) > 1 && rest[0] == '0'
	if !padded && (!spaced || strings.EqualFold(key[strings.LastIndex(key, ".")+1:], "n")) {
		return false
	}
	t.fail(place{number[0].Line, key}, "YAML reads %s as two values; write %s with a decimal point, %s for a whole number, or a space after the comma for two",
		suggest.Cut(whole+","+rest), plain(whole+"."+rest), plain(whole+rest))
	return true
}
