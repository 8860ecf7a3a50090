package scenarios

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/rng"
)

func readReference(t *testing.T) string {
	t.Helper()
	raw, err := os.ReadFile("../docs/scenarios.md")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(raw), "\r", "")
}

// completed adds what the reference's shorter examples leave out.
func completed(text string) string {
	if !regexp.MustCompile(`(?m)^n:|grid\(`).MatchString(text) {
		text += "n: 20\n"
	}
	if !strings.Contains(text, "bands:") {
		text += oneBand
	}
	return text
}

func TestReferenceExamplesAreValid(t *testing.T) {
	examples := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(readReference(t), -1)
	if len(examples) == 0 {
		t.Fatal("no examples were found")
	}
	files, check := mustLoad(t, "own-design").Files, schemaCheck(t)
	for _, example := range examples {
		text := completed(example[1])
		if warnings, err := mustParseWith(t, text, files).Warnings, check(text); warnings != nil || err != nil {
			t.Errorf("got the warnings %q and the schema's error %v for:\n%s", warnings, err, text)
		}
	}
}

func TestReferenceIsRightAboutTraps(t *testing.T) {
	traps := regexp.MustCompile("(?m)^\\| `(\\w+: [^`]+)` \\|[^|]+\\| `([^`]+)`").FindAllStringSubmatch(readReference(t), -1)
	if len(traps) == 0 {
		t.Fatal("no traps were found")
	}
	for _, trap := range traps {
		wantOneFault(t, faultsOf(t, completed(trap[1]+"\n"), nil), "s.yaml:1: ", "")
		mustParse(t, completed(trap[2]+"\n"))
	}
}

func TestReferenceNamesEverything(t *testing.T) {
	names := append(topLevelKeys(), formula.Functions()...)
	for _, o := range bands.Options() {
		names = append(append(names, o.Name), o.Words...)
	}
	for _, family := range rng.Laws() {
		names = append(names, family.Usage())
	}
	for _, b := range Builtins() {
		if !b.Published {
			names = append(names, b.Name)
		}
	}
	reference := readReference(t)
	for _, name := range names {
		if !strings.Contains(reference, "`"+name+"`") && !strings.Contains(reference, "`"+name+"(") && !strings.Contains(reference, "\n"+name+":") {
			t.Errorf("the reference does not mention %s", name)
		}
	}
}
