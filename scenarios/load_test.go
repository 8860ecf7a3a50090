package scenarios

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func mustLoad(t *testing.T, name string) *Study {
	t.Helper()
	study, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return study
}

// summary holds what must be the same in two copies of a study.
func summary(s *Study) string {
	return fmt.Sprint(s.Title, s.Seed, s.Replications, s.Values, s.Published, slices.Collect(s.Rows()), s.Warnings)
}

func TestPathsStartFromTheScenario(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "study/data/my doses.csv", string(testFiles["pilot.csv"]))
	writeFile(t, "study/s.yaml", "design: file(data/my doses.csv, dose)\nerrors: empirical(data\\my doses.csv, residual)\n"+oneBand)
	study := mustLoad(t, "study/s.yaml")
	if again := mustParseWith(t, study.Text, study.Files); summary(again) != summary(study) {
		t.Error("the study's own text and files give another study")
	}
	writeFile(t, "study/typo.yaml", "design: file(data/my dose.csv, dose)\n"+oneBand)
	writeFile(t, "study/folder.yaml", "design: file(data, dose)\n"+oneBand)
	for name, want := range map[string]string{
		"study/typo.yaml":   "did you mean my doses.csv?",
		"study/folder.yaml": "not an ordinary file",
		"study/tpyo.yaml":   "did you mean typo.yaml?",
		"study":             "is a directory",
		"hall-pitelkow":     "did you mean hall-pittelkow?",
	} {
		if _, err := Load(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestAFileComesBeforeABuiltin(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "starter", "title: Mine\nn: 20\n"+oneBand)
	builtin, err := LoadBuiltin("starter")
	if err != nil || builtin.Title == "Mine" || mustLoad(t, "starter").Title != "Mine" {
		t.Errorf("Load must read the file and LoadBuiltin must not; the error is %v", err)
	}
}

func TestPublishedStudies(t *testing.T) {
	var got []string
	for _, b := range Builtins() {
		if !b.Published {
			continue
		}
		s := mustLoad(t, b.Name)
		paper, notes := Published{}, 0
		if s.Published != nil {
			paper = *s.Published
		}
		for _, row := range paper.Rows {
			if row.Note != "" {
				notes++
			}
		}
		got = append(got, fmt.Sprintf("%s: %d rows, %d replications, %d printed, %d noted, tolerance %g, %d statements",
			b.Name, len(rowsOf(s)), s.Replications, len(paper.Rows), notes, paper.Tolerance, len(s.Expect)))
	}
	wantStrings(t, got,
		"eubank-speckman: 1008 rows, 5000 replications, 0 printed, 0 noted, tolerance 0, 8 statements",
		"eubank-speckman-boundary: 24 rows, 5000 replications, 16 printed, 0 noted, tolerance 0.015, 0 statements",
		"faraway-sun-1: 72 rows, 100000 replications, 72 printed, 6 noted, tolerance 0, 0 statements",
		"faraway-sun-2: 36 rows, 100000 replications, 36 printed, 0 noted, tolerance 0.02, 0 statements",
		"faraway-sun-3: 72 rows, 100000 replications, 72 printed, 0 noted, tolerance 0.012, 0 statements",
		"hall-pittelkow: 60 rows, 10000 replications, 60 printed, 0 noted, tolerance 0, 0 statements")
}

func TestBuiltinsAreOrdinaryFiles(t *testing.T) {
	for _, b := range Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			study := mustLoad(t, b.Name)
			if study.Warnings != nil || b.Title == "" || b.Title != study.Title {
				t.Errorf("the title is %q and the warnings %q", b.Title, study.Warnings)
			}
			file, _ := findBuiltin(b.Name)
			if summary(mustLoad(t, file)) != summary(study) {
				t.Error("its file gives another study")
			}
			text, err := study.Standalone()
			if err != nil || !strings.HasPrefix(text, study.Text) || summary(mustParseWith(t, text, nil)) != summary(study) {
				t.Errorf("its copy gives another study, or %v", err)
			}
		})
	}
}

func TestStandaloneCopiesOfAwkwardScenarios(t *testing.T) {
	files := withFile("a: b.csv", "\ufeff  x\ty \r\n1\t2 \r\n3\t5\r\n4\t1\r\n7\t2")
	const design = `design: "file('a: b.csv', x)"`
	for _, text := range []string{
		design + "\n" + oneBand + "...\n",
		"  " + design + "\n  " + oneBand,
		"{" + design + ", " + oneBand + "}",
		design + "\nbands: {a: &a {method: tube}, b: {<<: *a, side: upper}}\nfiles:\n  e.csv: |\n    e\n    1\n    2\nerrors: empirical(e.csv, e)\n",
	} {
		study := mustParseWith(t, text, files)
		copied, err := study.Standalone()
		if err != nil || summary(mustParseWith(t, copied, nil)) != summary(study) {
			t.Errorf("got %v for the copy:\n%s", err, copied)
		}
	}
}

func TestInlineFilesWarnWhenTheyHideOrIdle(t *testing.T) {
	s := mustParse(t, "design: file(pilot.csv, x)\n"+oneBand+"files:\n  pilot.csv: \"x\\n1\\n2\\n3\"\n  idle.csv: x\n")
	if got := strings.Join(s.Warnings, "\n"); s.Cells[0].N() != 3 || !strings.Contains(got, "not the file") || !strings.Contains(got, "idle.csv: nothing") {
		t.Errorf("n is %d, with the warnings %s", s.Cells[0].N(), got)
	}
}
