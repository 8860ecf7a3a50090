package scenarios

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

//go:embed published examples
var embedded embed.FS

// Load reads and validates the scenario in a file or, if there is no such file,
// the built-in study of that name. Faults in the scenario come as an [ErrorList].
func Load(name string) (*Study, error) {
	info, err := os.Stat(name)
	if _, builtin := findBuiltin(name); builtin && (err != nil || info.IsDir()) {
		return LoadBuiltin(name)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		near := hint(name, builtinNames())
		if near == "" {
			near = hint(filepath.Base(name), namesIn(filepath.Dir(name)))
		}
		return nil, fmt.Errorf("%s is neither a file nor a built-in study (\"simulate list\" names those)%s", plain(name), near)
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("%s is a directory, not a scenario file", plain(name))
	}
	raw, err := readAtMost(name, maxScenarioBytes)
	if err != nil {
		return nil, err
	}
	return parse(name, raw, fromDirectory(filepath.Dir(name)))
}

// LoadBuiltin is [Load] for a built-in study, even if a file has its name.
func LoadBuiltin(name string) (*Study, error) {
	file, ok := findBuiltin(name)
	if !ok {
		return nil, fmt.Errorf("%s is not a built-in study; those are %s%s", plain(name), listed(builtinNames()), hint(name, builtinNames()))
	}
	raw, err := embedded.ReadFile(file)
	if err != nil {
		return nil, err
	}
	return parse(builtinName(file), raw, func(written string) ([]byte, error) {
		return embedded.ReadFile(path.Join(path.Dir(file), written))
	})
}

// A Builtin describes a study that comes with the program.
type Builtin struct {
	Name, Title, Source string
	// Published is true of a paper's study and false of an example.
	Published bool
}

// Builtins lists the published studies and then the examples, each by name.
func Builtins() []Builtin {
	var list []Builtin
	for _, file := range builtinFiles() {
		var heading struct{ Title, Source string }
		if raw, err := embedded.ReadFile(file); err == nil {
			_ = yaml.Unmarshal(raw, &heading) // loading the study reports any fault
		}
		list = append(list, Builtin{builtinName(file), heading.Title, heading.Source, path.Dir(file) == "published"})
	}
	return list
}

func builtinFiles() []string {
	var files []string
	for _, directory := range []string{"published", "examples"} {
		found, _ := fs.Glob(embedded, directory+"/*.yaml") // fails only for a bad pattern
		slices.SortFunc(found, func(a, b string) int { return strings.Compare(builtinName(a), builtinName(b)) })
		files = append(files, found...)
	}
	return files
}

func builtinName(file string) string { return strings.TrimSuffix(path.Base(file), ".yaml") }

func builtinNames() []string {
	names := builtinFiles()
	for i, file := range names {
		names[i] = builtinName(file)
	}
	return names
}

func findBuiltin(name string) (file string, ok bool) {
	for _, file := range builtinFiles() {
		if strings.EqualFold(builtinName(file), name) {
			return file, true
		}
	}
	return "", false
}
