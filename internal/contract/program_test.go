package contract

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestProgram sees simulate as a script does, from outside.
func TestProgram(t *testing.T) {
	readSource(t)
	dir := t.TempDir()
	program := filepath.Join(dir, "simulate.exe") // Windows needs the ending, and no other system minds it
	output(t, root, "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/simulate")
	if err := os.CopyFS(dir, os.DirFS("testdata/inputs")); err != nil {
		t.Fatal(err)
	}
	simulate := func(line string) string { return output(t, dir, program, strings.Fields(line)...) }
	hold(t, "flags.txt", commandsAndFlags(simulate, "simulate"))

	var columns []string
	addColumns := func(name, csv string) {
		header, _, _ := strings.Cut(csv, "\n")
		for i, column := range strings.Split(header, ",") {
			columns = append(columns, fmt.Sprintf("%s: column %02d is %s", name, i+1, column))
		}
	}
	for name, line := range map[string]string{
		"run":                      "run plain.yaml --out saved --per-replication each.csv",
		"run with baseline, paper": "run judged.yaml",
		"replay":                   "replay plain.yaml --replication 1",
		"fit":                      "fit data.csv --x u --y y",
		"fit by group":             "fit data.csv --x u --y y --group g",
		"fit to two predictors":    "fit data.csv --x u,v --y y --method scheffe",
		"fit for coefficients":     "fit data.csv --x u --y y --method bonferroni --target coefficients",
	} {
		addColumns(name, simulate(line+" --format csv"))
	}
	for name, file := range map[string]string{"results.csv": "saved/results.csv", "run --per-replication": "each.csv"} {
		text, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil {
			t.Fatal(err)
		}
		addColumns(name, string(text))
	}
	hold(t, "columns.txt", columns)
}

var (
	commandSection = regexp.MustCompile(`Commands:\n(  .*\n)+`)
	commandLine    = regexp.MustCompile(`(?m)^  ([a-z-]+) `)
	flagLine       = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default ("[^"]*"|[\w.]+)\))?$`)
)

// commandsAndFlags reads the help of a command and of those below it.
func commandsAndFlags(simulate func(string) string, command string) []string {
	help := simulate(strings.TrimPrefix(command, "simulate") + " --help")
	lines := []string{command}
	_, flags, _ := strings.Cut(help, "Flags:\n")
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		short, long, value, standard := match[1], command+" "+match[2], match[3], match[4]
		if value != "" {
			long += " VALUE"
		}
		lines = append(lines, long)
		if short != "" {
			lines = append(lines, long+" is also "+short)
		}
		if standard != "" {
			lines = append(lines, long+" defaults to "+standard)
		}
	}
	for _, section := range commandSection.FindAllString(help, -1) {
		for _, match := range commandLine.FindAllStringSubmatch(section, -1) {
			lines = append(lines, commandsAndFlags(simulate, command+" "+match[1])...)
		}
	}
	return lines
}
