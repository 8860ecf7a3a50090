package contract

import (
	"slices"
	"strings"
	"testing"
)

// Data flows one way: scenario, draw, fit, band, tally, record, report.
var mayImport = map[string][]string{
	"rng":        {},
	"estimators": {},
	"bands":      {"estimators", "rng"},
	"scenarios":  {"bands", "estimators", "rng"},
	"results":    {},
	"engine":     {"bands", "estimators", "results", "rng", "scenarios"},
	"report":     {"bands", "results"},
}

// The statistics know nothing of YAML or files.
var (
	statistics = []string{"rng", "estimators", "bands"}
	fileAccess = []string{"go.yaml.in/yaml/v3", "os", "io/fs", "path/filepath", "embed"}
)

func TestImportsRunOneWay(t *testing.T) {
	s := readSource(t)
	public := s.public()
	for name := range mayImport {
		if !slices.Contains(public, name) {
			t.Errorf("there is no package %s", name)
		}
	}
	for _, name := range public {
		allowed, known := mayImport[name]
		if !known {
			t.Errorf("%s is a new public package: move it to internal/, or give it a line in mayImport", name)
		}
		for imported, route := range s.reach(name) {
			if slices.Contains(public, imported) && !slices.Contains(allowed, imported) {
				t.Errorf("%s; of the public packages, %s may import only %v", route, name, allowed)
			}
			if slices.Contains(statistics, name) && slices.Contains(fileAccess, imported) {
				t.Errorf("%s; %s must know nothing of YAML or files", route, name)
			}
		}
	}
}

// reach returns what a package imports, itself or through the module's internal
// packages, each with a route to it.
func (s source) reach(name string) map[string]string {
	routes := map[string]string{}
	var visit func(route []string)
	visit = func(route []string) {
		for _, imported := range s.imports[route[len(route)-1]] {
			if routes[imported] != "" {
				continue
			}
			longer := append(slices.Clip(route), imported)
			routes[imported] = strings.Join(longer, " imports ")
			if isInternal(imported) {
				visit(longer)
			}
		}
	}
	visit([]string{name})
	return routes
}
