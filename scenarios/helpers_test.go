package scenarios

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

const oneBand = "bands: {tube: {method: tube}}\n"

// testFiles are at hand for every scenario in the tests.
var testFiles = map[string][]byte{
	"pilot.csv": []byte("dose,age,residual\n1,30,-0.5\n2,41,0.1\n4,25,1.5\n8,60,-0.7\n16,52,-0.4\n"),
	"text.csv":  []byte("dose\n1\n2\nlow\n4\n"),
}

func withFile(name, text string) map[string][]byte {
	return map[string][]byte{name: []byte(text), "pilot.csv": testFiles["pilot.csv"]}
}

func mustParse(t *testing.T, text string) *Study {
	t.Helper()
	return mustParseWith(t, text, testFiles)
}

func mustParseWith(t *testing.T, text string, files map[string][]byte) *Study {
	t.Helper()
	study, err := Parse("s.yaml", []byte(text), files)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return study
}

func faultsOf(t *testing.T, text string, files map[string][]byte) ErrorList {
	t.Helper()
	_, err := Parse("s.yaml", []byte(text), files)
	var list ErrorList
	if !errors.As(err, &list) {
		t.Fatalf("got %v, want an ErrorList for:\n%.2000s", err, text)
	}
	return list
}

// wantOneFault checks that there is one fault, with this start and these words.
func wantOneFault(t *testing.T, list ErrorList, start, words string) {
	t.Helper()
	if got := list.Error(); len(list) != 1 || !strings.HasPrefix(got, start) || !strings.Contains(got, words) {
		t.Errorf("got:\n%s\nwant one fault: %s ... %s", got, start, words)
	}
}

func labelsOf(s *Study, f Factor) []string {
	var labels []string
	for _, v := range s.Values[f] {
		labels = append(labels, v.Label)
	}
	return labels
}

// rowsOf returns each row as its labels for some factors.
func rowsOf(s *Study, factors ...Factor) []string {
	var rows []string
	for row := range s.Rows() {
		var parts []string
		for _, f := range factors {
			parts = append(parts, s.Labels(row)[f])
		}
		rows = append(rows, strings.Join(parts, " "))
	}
	return rows
}

func wantStrings(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
