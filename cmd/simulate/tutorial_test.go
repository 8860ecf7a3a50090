package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var updateTutorial = flag.Bool("update-tutorial", false, "rewrite the output that docs/tutorial.md shows")

var (
	tutorialFile    = regexp.MustCompile("(?s)as `([\\w.]+)`:\n\n```\\w+\n(.*?)```")
	tutorialCommand = regexp.MustCompile("(?s)```console\n\\$ simulate ([^\n]*)\n(.*?)```")
)

// TestTutorial saves the tutorial's files and runs its commands. The output that
// it shows must be the real one, or its start where it ends in "...".
func TestTutorial(t *testing.T) {
	path, err := filepath.Abs("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(raw), "\r", "")
	t.Chdir(t.TempDir())
	t.Setenv("COLUMNS", "")
	for _, file := range tutorialFile.FindAllStringSubmatch(page, -1) {
		if err := os.WriteFile(file[1], []byte(file[2]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	current := tutorialCommand.ReplaceAllStringFunc(page, func(block string) string {
		parts := tutorialCommand.FindStringSubmatch(block)
		return "```console\n$ simulate " + parts[1] + "\n" + tutorialOutput(t, parts[1], parts[2]) + "```"
	})
	for _, made := range []string{"results/results.csv", "report.html", "band.svg"} {
		if _, err := os.Stat(made); err != nil {
			t.Error(err)
		}
	}
	if *updateTutorial {
		if err := os.WriteFile(path, []byte(current), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(page, current); diff != "" {
		t.Errorf("the tutorial is out of date; run this test with -update-tutorial, then reread its prose:\n%s", diff)
	}
}

// tutorialOutput runs a command and returns as much of its output as the page shows.
func tutorialOutput(t *testing.T, command, shown string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := execute(strings.Fields(command), strings.NewReader(""), &stdout, &stderr); code != exitDone {
		t.Fatalf("simulate %s exits %d: %s", command, code, &stderr)
	}
	if shown == "" {
		return ""
	}
	if start, cut := strings.CutSuffix(shown, "...\n"); cut {
		lines := strings.SplitAfter(stdout.String(), "\n")
		return strings.Join(lines[:min(len(lines), strings.Count(start, "\n"))], "") + "...\n"
	}
	return stdout.String()
}
