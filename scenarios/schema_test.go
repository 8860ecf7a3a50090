package scenarios

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
)

func TestCommittedSchemaIsCurrent(t *testing.T) {
	want, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../docs/scenario.schema.json")
	if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
		t.Errorf("run: go run ./cmd/simulate schema > docs/scenario.schema.json (%v)", err)
	}
}

func TestSchemaHasTheParsersKeys(t *testing.T) {
	shapes := keyShapes()
	keysOf := func(schema object) []string { return slices.Sorted(maps.Keys(schema["properties"].(object))) }
	sorted := func(names []string) []string { return slices.Sorted(slices.Values(names)) }
	wantStrings(t, slices.Sorted(maps.Keys(shapes)), sorted(topLevelKeys())...)
	wantStrings(t, keysOf(shapes["table"]), sorted(tableKeys)...)
	wantStrings(t, keysOf(shapes["published"]), sorted(publishedKeys)...)
	wantStrings(t, keysOf(shapes["expect"]["anyOf"].([]object)[0]), sorted(expectKeys)...)
}

// schemaCheck returns a function that holds a scenario against the schema.
func schemaCheck(t *testing.T) func(text string) error {
	t.Helper()
	text, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("scenario.json", document); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile("scenario.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var value any
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(withTextKeys(value))
	}
}

// withTextKeys makes labels such as 0.5 text, as an editor does.
func withTextKeys(value any) any {
	switch value := value.(type) {
	case map[any]any:
		converted := object{}
		for key, inner := range value {
			converted[fmt.Sprint(key)] = inner
		}
		return withTextKeys(converted)
	case object:
		for key, inner := range value {
			value[key] = withTextKeys(inner)
		}
	}
	return value
}

func TestSchemaAcceptsEveryBuiltin(t *testing.T) {
	check := schemaCheck(t)
	for _, b := range Builtins() {
		text, err := mustLoad(t, b.Name).Standalone()
		if err == nil {
			err = check(text)
		}
		if err != nil {
			t.Errorf("%s: %v", b.Name, err)
		}
	}
}

func TestSchemaRefusesMistakes(t *testing.T) {
	check := schemaCheck(t)
	for _, text := range []string{
		"n: 20",
		"n: 20.5\n" + oneBand,
		"sead: 1\n" + oneBand,
		"alpha: [0.1, 2]\n" + oneBand,
		"table: {rows: [bnd]}\n" + oneBand,
		"exclude: [{size: 3}]\n" + oneBand,
		"bands: {b: {method: tueb}}",
		"bands: {b: {method: tube, sides: both}}",
		"bands: {b: {fit: line}}",
	} {
		if check(text) == nil {
			t.Errorf("the schema accepts %q", text)
		}
	}
}
