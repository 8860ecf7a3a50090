//go:build tools

package report

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/scenarios"
)

// builtinStudies runs every published study and example, briefly.
func builtinStudies(t *testing.T) []Stored {
	t.Helper()
	var studies []Stored
	for _, builtin := range scenarios.Builtins() {
		study, err := scenarios.LoadBuiltin(builtin.Name)
		if err != nil {
			t.Fatal(err)
		}
		study.Replications = 200
		record, err := engine.Run(context.Background(), study, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		studies = append(studies, Stored{builtin.Name, record})
	}
	return studies
}

func TestPDFLaTeXSetsEveryTableWithinThePage(t *testing.T) {
	studies := builtinStudies(t)
	for name, record := range allFixtures() {
		studies = append(studies, Stored{name, record})
	}
	for _, study := range studies {
		t.Run(study.Dir, func(t *testing.T) { compileLaTeX(t, render(t, study.Record, LaTeX, Options{})) })
	}
}

func TestPDFLaTeXSetsAnyCharacter(t *testing.T) {
	sheet := Sheet{Title: "Characters", Header: []string{"first", "second"}}
	for from := rune(0); from < 0x2300; from += 4 {
		if from < 0x400 || from >= 0x1e00 {
			text := string([]rune{from, from + 1, from + 2, from + 3})
			sheet.Rows = append(sheet.Rows, []string{text, string(from)})
		}
	}
	var b strings.Builder
	if err := sheet.Write(&b, LaTeX, Options{}); err != nil {
		t.Fatal(err)
	}
	compileLaTeX(t, b.String())
}

func compileLaTeX(t *testing.T, fragment string) {
	t.Helper()
	dir := t.TempDir()
	paper := "\\documentclass{article}\\usepackage{booktabs,longtable}\\begin{document}\n" + fragment + "\\end{document}\n"
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex")
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output[max(0, len(output)-1500):])
	}
	if faults := regexp.MustCompile(`Overfull \\hbox.*\n.*|Float too large.*`).FindAll(output, 3); faults != nil {
		t.Errorf("%s", faults)
	}
}
