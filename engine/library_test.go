package engine_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheLibraryExamplesRunOutsideTheModule(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	read := func(path string) string {
		text, err := os.ReadFile(filepath.Join(root, path))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	// Starting from this module's requirements spares the test the network.
	const module = "github.com/bandsim/bandsim"
	files := map[string]string{
		"go.mod": strings.Replace(read("go.mod"), module, "example.com/mystudy", 1) + fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root),
		"go.sum": read("go.sum"),
	}
	page := read("docs/library.md")
	examples := regexp.MustCompile("(?s)```go\n(.*?)```\n\n```text\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(examples) == 0 || len(examples) != strings.Count(page, "```go") {
		t.Fatal("each example must be followed by its output")
	}
	for i, example := range examples {
		files[fmt.Sprintf("example%d.go", i)] = example[1]
	}
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for i, example := range examples {
		cmd := exec.CommandContext(t.Context(), "go", "run", fmt.Sprintf("example%d.go", i))
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
		if got, err := cmd.CombinedOutput(); err != nil || string(got) != example[2] {
			t.Errorf("example %d: %v; it printed\n%swant\n%s", i+1, err, got, example[2])
		}
	}
}
