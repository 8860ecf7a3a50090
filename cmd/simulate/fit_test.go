package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestFitPageIsTrue runs the commands of docs/fit.md on the files that it shows,
// and compares what they print with the page. -update-scripts rewrites the page.
func TestFitPageIsTrue(t *testing.T) {
	const path = "../../docs/fit.md"
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page, got, commands := strings.ReplaceAll(string(raw), "\r\n", "\n"), "", 0
	t.Run("commands", func(t *testing.T) {
		t.Chdir(t.TempDir())
		for _, file := range regexp.MustCompile("(?s)`(\\w+\\.csv)`[^\n]*\n\n```csv\n(.*?)```").FindAllStringSubmatch(page, -1) {
			if err := os.WriteFile(file[1], []byte(file[2]), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		got = regexp.MustCompile("(?s)```console\n.*?```").ReplaceAllStringFunc(page, func(block string) string {
			var out strings.Builder
			for _, command := range regexp.MustCompile(`(?m)^\$ simulate (.*)$`).FindAllStringSubmatch(block, -1) {
				args := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(command[1], -1)
				for i := range args {
					args[i] = strings.Trim(args[i], `"`)
				}
				out.WriteString(command[0] + "\n")
				if code := execute(args, strings.NewReader(""), &out, &out); code != exitDone {
					t.Errorf("%s exits %d:\n%s", command[0], code, &out)
				}
				commands++
			}
			return "```console\n" + out.String() + "```"
		})
	})
	if commands == 0 {
		t.Fatal("the page has no commands")
	}
	if *updateScripts {
		if err := os.WriteFile(path, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(page, got); diff != "" {
		t.Errorf("the page (-) and the program (+) differ:\n%s", diff)
	}
}
