package contract

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/rng"
	"github.com/bandsim/bandsim/scenarios"
)

func TestScenarioFormat(t *testing.T) {
	text, err := scenarios.Schema()
	if err != nil {
		t.Fatal(err)
	}
	var top schema
	if err := json.Unmarshal(text, &top); err != nil {
		t.Fatal(err)
	}
	lines := top.keys("", top.Definitions)
	for _, option := range bands.Options() {
		lines = append(lines, "option "+option.Name)
		if option.Default != "" {
			lines = append(lines, "option "+option.Name+" defaults to "+option.Default)
		}
		for _, word := range option.Words {
			lines = append(lines, "option "+option.Name+" takes "+word)
		}
	}
	for _, method := range bands.Methods() {
		lines = append(lines, "method "+method.Name)
	}
	for _, fit := range bands.Fits() {
		lines = append(lines, "fit "+fit.Form)
	}
	for _, law := range rng.Laws() {
		lines = append(lines, "law "+law.Usage())
	}
	for _, study := range scenarios.Builtins() {
		lines = append(lines, "study "+study.Name)
	}
	hold(t, "scenario.txt", lines)
}

// schema is the part of a JSON Schema that leads to keys. A scenario is read by
// the tables that its schema is made from.
type schema struct {
	Ref                 string `json:"$ref"`
	Default             json.RawMessage
	Properties          map[string]*schema
	Definitions         map[string]*schema
	Items               *schema
	AnyOf, OneOf, AllOf []*schema
}

// keys lists the keys below a path, and their defaults.
func (s *schema) keys(path string, definitions map[string]*schema) (lines []string) {
	if s == nil {
		return nil
	}
	for name, property := range s.Properties {
		inner := strings.TrimPrefix(path+"."+name, ".")
		lines = append(append(lines, "key "+inner), property.keys(inner, definitions)...)
		if property.Default != nil {
			lines = append(lines, fmt.Sprintf("key %s defaults to %s", inner, property.Default))
		}
	}
	for _, forms := range [][]*schema{s.AnyOf, s.OneOf, s.AllOf, {s.Items, definitions[strings.TrimPrefix(s.Ref, "#/definitions/")]}} {
		for _, form := range forms {
			lines = append(lines, form.keys(path, definitions)...)
		}
	}
	return lines
}
