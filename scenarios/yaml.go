package scenarios

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/bandsim/bandsim/internal/suggest"
)

type kind int

const (
	// refused stands in for a value whose fault has been logged.
	refused kind = iota
	scalar
	sequence
	mapping
)

// A node is a YAML value. A scalar is the text that was typed: YAML's own idea
// of numbers (010 is 8, 20.7 fits an int) is never used.
type node struct {
	place
	kind    kind
	text    string
	items   []*node
	entries []entry
}

// An entry is a key of a mapping with its value.
type entry struct {
	name  string
	at    place
	value *node
	// merged says that it came from a merge key, so that another may override it.
	merged bool
}

// found describes the node for a message.
func (n *node) found() string {
	switch n.kind {
	case sequence:
		return "a list"
	case mapping:
		return "a mapping"
	}
	return suggest.Cut(n.text)
}

// The decoder refuses the directive of YAML 1.2, which differs from 1.1 only in
// what scalars mean, and those are kept as text.
var version12 = regexp.MustCompile(`(?m)^%YAML +1\.2\b`)

// decodeYAML returns the text's documents that are not empty, two at most.
func decodeYAML(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	text = version12.ReplaceAllLiteralString(text, "%YAML 1.1")
	for decoder := yaml.NewDecoder(strings.NewReader(text)); len(documents) < 2; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(document.Content) == 1 && !isEmpty(document.Content[0]) {
			documents = append(documents, document.Content[0])
		}
	}
	return documents, nil
}

// isEmpty is true of a missing value and of ~. The word null stays a word: it is a likely label.
func isEmpty(y *yaml.Node) bool {
	return y.Kind == yaml.ScalarNode && y.Tag == "!!null" && (y.Value == "" || y.Value == "~")
}

// withPlainSpaces replaces the no-break spaces of text pasted from a web page or a word processor.
func withPlainSpaces(text string) string { return strings.ReplaceAll(text, "\u00a0", " ") }

// readTree returns the scenario's tree, or nil if there is none to go on with.
func readTree(text string, l *log) *node {
	text = withPlainSpaces(text)
	t := &treeCopier{log: l, lines: strings.Split(text, "\n"), room: maxExpandedBytes, open: map[*yaml.Node]bool{}}
	documents, err := decodeYAML(text)
	switch {
	case err != nil:
		explainSyntax(err, t.lines, l)
		return nil
	case len(documents) == 0:
		l.fail(place{}, "the scenario is empty; \"simulate new\" prints one to start from")
		return nil
	case len(documents) > 1:
		l.fail(place{line: documents[1].Line}, "a second YAML document starts here; a file holds one scenario, so remove the --- or split the file")
	}
	root := t.copy(documents[0], "", 0)
	if t.room < 0 {
		return nil
	}
	return root
}

// treeCopier turns YAML's nodes into ours.
type treeCopier struct {
	*log
	lines []string
	// room is what is left of maxExpandedBytes; the copy is abandoned below 0.
	room int
	// open holds the collections that are being copied, to catch an alias of one.
	open map[*yaml.Node]bool
	// marks holds the line and column of each ! in the text.
	marks map[[2]int]bool
}

func (t *treeCopier) copy(y *yaml.Node, key string, depth int) *node {
	n := &node{place: place{y.Line, key}}
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	const bytesPerNode = 16
	if t.room < 0 {
		return n
	}
	switch t.room -= len(y.Value) + bytesPerNode; {
	case t.room < 0:
		t.fail(n.place, "the scenario, with its aliases written out, is over the limit of %d MB", maxExpandedBytes>>20)
	case t.open[y]:
		t.fail(n.place, "the alias *%s is inside the value that it stands for", plain(y.Anchor))
	case depth > maxNesting:
		t.fail(n.place, "lists and mappings are nested more than %d deep", maxNesting)
		t.room = -1
	case y.Style&yaml.TaggedStyle != 0 && !harmlessTags[y.Tag]:
		t.fail(n.place, "YAML reads %s as a tag; remove it, or put the value in quotes", suggest.Cut(y.Tag))
	case t.hasBareTag(y):
		t.fail(n.place, "YAML reads ! as a tag and drops it; for the opposite of a condition write 1 - (condition), and put text in quotes")
	case isEmpty(y):
		t.fail(n.place, "a value is missing; give one, or remove the entry")
	case y.Kind == yaml.ScalarNode:
		n.kind, n.text = scalar, y.Value
	case y.Style&yaml.FlowStyle != 0 && t.splitAtComma(y, key):
	default:
		t.open[y] = true
		if y.Kind == yaml.SequenceNode {
			n.kind = sequence
			for _, item := range y.Content {
				n.items = append(n.items, t.copy(item, key, depth+1))
			}
		} else {
			t.copyMapping(n, y, depth)
		}
		delete(t.open, y)
	}
	return n
}

// hasBareTag reports whether a scalar was written after a lone !, as in "! (x > 0)".
// The decoder leaves no trace of that but the node's position.
func (t *treeCopier) hasBareTag(y *yaml.Node) bool {
	if y.Kind != yaml.ScalarNode || y.Style&yaml.TaggedStyle != 0 || y.Value == "" || y.Line > len(t.lines) {
		return false
	}
	if t.marks == nil {
		t.marks = map[[2]int]bool{}
		for i, line := range t.lines {
			for column, r := range []rune(line) {
				if r == '!' {
					t.marks[[2]int{i + 1, column + 1}] = true
				}
			}
		}
	}
	return t.marks[[2]int{y.Line, y.Column}]
}

var harmlessTags = map[string]bool{"!!str": true, "!!int": true, "!!float": true, "!!seq": true, "!!map": true}

// mayBeEmpty holds the keys for which no value can only mean none, as when every
// entry of exclude is commented out.
var mayBeEmpty = map[string]bool{"title": true, "source": true, "exclude": true, "expect": true}

func (t *treeCopier) copyMapping(n *node, y *yaml.Node, depth int) {
	n.kind = mapping
	position := map[string]int{}
	add := func(e entry) {
		i, repeated := position[e.name]
		switch {
		case !repeated:
			position[e.name] = len(n.entries)
			n.entries = append(n.entries, e)
		case e.merged:
		case n.entries[i].merged:
			n.entries[i] = e
		default:
			t.fail(e.at, "this key is repeated; it is also on line %d", n.entries[i].at.line)
		}
	}
	for i := 0; i+1 < len(y.Content) && t.room >= 0; i += 2 {
		key, value := y.Content[i], y.Content[i+1]
		if key.Tag == "!!merge" {
			for _, e := range t.merged(t.copy(value, n.key, depth+1)) {
				add(e)
			}
			continue
		}
		name, ok := t.keyText(key, n.key, depth)
		if !ok {
			continue
		}
		at := place{key.Line, strings.TrimPrefix(n.key+"."+plain(name), ".")}
		if before, after, glued := strings.Cut(name, ":"); glued && isEmpty(value) {
			t.fail(place{key.Line, n.key}, "YAML needs a space after a colon; write %s: %s", plain(before), plain(after))
			n.kind = refused
			continue
		}
		if depth == 0 && isEmpty(value) && mayBeEmpty[strings.ToLower(name)] {
			continue
		}
		copied := t.copy(value, at.key, depth+1)
		if copied.kind != scalar {
			copied.line = at.line
		}
		add(entry{name: name, at: at, value: copied})
	}
}

func (t *treeCopier) keyText(key *yaml.Node, parent string, depth int) (string, bool) {
	if !isEmpty(key) {
		n := t.copy(key, parent, depth+1)
		if name := strings.TrimSpace(n.text); name != "" || n.kind == refused {
			return name, n.kind == scalar
		}
	}
	t.fail(place{key.Line, parent}, "a key or label must be text that is not empty; put it in quotes if it has brackets")
	return "", false
}

// merged returns the entries that the value of a merge key brings.
func (t *treeCopier) merged(value *node) []entry {
	sources := []*node{value}
	if value.kind == sequence {
		sources = value.items
	}
	var entries []entry
	for _, source := range sources {
		if source.kind == scalar || source.kind == sequence {
			t.fail(source.place, "found %s; << takes a mapping or a list of mappings, as in <<: *name", source.found())
		}
		for _, e := range source.entries {
			e.merged = true
			entries = append(entries, e)
		}
	}
	return entries
}
