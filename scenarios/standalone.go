package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/bandsim/bandsim/internal/datafile"
)

// Standalone returns the scenario's text with the files that it reads written
// into it, under the key files, so that a copy runs in any directory.
func (s *Study) Standalone() (string, error) {
	if len(s.Files) == 0 {
		return s.Text, nil
	}
	files := &yaml.Node{Kind: yaml.MappingNode}
	for _, path := range slices.Sorted(maps.Keys(s.Files)) {
		text, err := datafile.Decode(s.Files[path])
		if err != nil {
			return "", fmt.Errorf("%s: %w", plain(path), err)
		}
		files.Content = append(files.Content, textNode(path, 0), textNode(text, yaml.LiteralStyle))
	}
	text, err := withFiles(s.Text, files)
	if err == nil && len(text) > maxScenarioBytes {
		err = fmt.Errorf("with its files it would be over the limit of %d MB for a scenario; copy the files themselves: %s",
			maxScenarioBytes>>20, listed(slices.Sorted(maps.Keys(s.Files))))
	}
	if err != nil {
		return "", fmt.Errorf("cannot copy %s: %w", s.Name, err)
	}
	return text, nil
}

func textNode(text string, style yaml.Style) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text, Style: style}
}

// withFiles adds the files at the end of the text. Only where that would not
// work is the text written anew, which keeps its comments but not its blank lines.
func withFiles(text string, files *yaml.Node) (string, error) {
	documents, err := decodeYAML(withPlainSpaces(text))
	if err != nil || len(documents) == 0 {
		return "", errors.New("its text is not a scenario")
	}
	root := documents[0]
	for i := 0; i+1 < len(root.Content); i += 2 {
		if strings.EqualFold(root.Content[i].Value, "files") {
			own := root.Content[i+1]
			own.Style, own.Content = 0, append(own.Content, files.Content...)
			return encodeYAML(root)
		}
	}
	key := textNode("files", 0)
	key.HeadComment = "The files that this scenario reads. Remove an entry to read the file of that name instead."
	added, err := encodeYAML(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{key, files}})
	if err != nil {
		return "", err
	}
	joined := strings.TrimRight(text, "\n") + "\n\n" + added
	if again, err := decodeYAML(withPlainSpaces(joined)); err == nil && len(again) == 1 && len(again[0].Content) == len(root.Content)+2 {
		return joined, nil
	}
	root.Style, root.Content = 0, append(root.Content, key, files)
	return encodeYAML(root)
}

func encodeYAML(n *yaml.Node) (string, error) {
	var b strings.Builder
	encoder := yaml.NewEncoder(&b)
	encoder.SetIndent(2)
	if err := encoder.Encode(n); err != nil {
		return "", err
	}
	err := encoder.Close()
	return b.String(), err
}
