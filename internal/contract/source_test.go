package contract

import (
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	module = "github.com/bandsim/bandsim/"
	root   = "../.."
)

// source is the module's packages, named by their directories, less their tests.
type source struct {
	imports  map[string][]string // on any platform; the module's own without its prefix
	programs map[string]bool
}

// readSource also tells go test which files a cached result depends on, which
// it cannot learn from the programs that a test starts.
func readSource(t *testing.T) source {
	t.Helper()
	s := source{imports: map[string][]string{}, programs: map[string]bool{}}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._")):
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		dir := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), root+"/")
		s.programs[dir] = file.Name.Name == "main"
		for _, spec := range file.Imports {
			imported, err := strconv.Unquote(spec.Path.Value)
			if err != nil {
				return err
			}
			s.imports[dir] = append(s.imports[dir], strings.TrimPrefix(imported, module))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func isInternal(name string) bool { return strings.Contains("/"+name+"/", "/internal/") }

// public returns the packages that another module can import.
func (s source) public() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.programs)), func(name string) bool { return s.programs[name] || isInternal(name) })
}

// output runs a program in dir and returns what it prints.
func output(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, stderr.String())
	}
	return string(out)
}
