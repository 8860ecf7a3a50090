package scenarios

import (
	"encoding/json"
	"maps"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/vocabulary"
	"github.com/bandsim/bandsim/rng"
)

// object is a part of a JSON Schema.
type object = map[string]any

// Schema returns a JSON Schema (draft 7) of scenario files, for completion in
// editors. It is made from the tables of keys, band options and error laws, so it
// includes what a program has registered. It knows names and shapes, in lower
// case; only [Load] checks formulas and what goes with what.
func Schema() ([]byte, error) {
	shapes := keyShapes()
	properties := object{}
	for _, k := range keyTable {
		properties[k.name] = described(shapes[k.name], k.help, k.otherwise)
	}
	schema := record(properties, "bands")
	schema["$schema"] = "http://json-schema.org/draft-07/schema#"
	schema["title"] = "bandsim scenario"
	schema["definitions"] = object{"band": bandSchema(), "labels": labelsSchema()}
	text, err := json.MarshalIndent(schema, "", "  ")
	return append(text, '\n'), err
}

func keyShapes() map[string]object {
	var laws []string
	for _, family := range rng.Laws() {
		laws = append(laws, family.Usage())
	}
	text := object{"type": []string{"string", "number", "boolean"}}
	whole := func(least, most any) object {
		return numberOrFormula(object{"type": "integer", "minimum": least, "maximum": most})
	}
	proportion := numberOrFormula(object{"type": "number", "minimum": 0, "maximum": 1})
	factors := oneOrList(object{"enum": vocabulary.FactorNames})
	return map[string]object{
		"title": text, "source": text, "baseline": text,
		"seed":         numberOrFormula(object{"type": "integer", "minimum": 0}),
		"replications": whole(1, int64(MaxReplications)),
		"n":            factorOf(whole(1, maxN)),
		"design":       factorOf(suggesting("(i - 0.5) / n", "i / n", "uniform(0, 1)", "normal(0, 1)", "grid(6, 5)", "file(PATH, COLUMN)")),
		"curve":        factorOf(formulaSchema()),
		"weights":      factorOf(numberOrFormula(object{"type": "number", "exclusiveMinimum": 0})),
		"sigma":        factorOf(numberOrFormula(object{"type": "number", "exclusiveMinimum": 0})),
		"errors":       factorOf(suggesting(append(laws, "empirical(PATH, COLUMN)")...)),
		"alpha":        factorOf(numberOrFormula(object{"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1})),
		"interval":     factorOf(anyOf(pairSchema(), suggesting("range", "design", "points(a, b)", "union([a, b], [c, d])", "box([a, b], [c, d])"))),
		"bands":        {"type": "object", "minProperties": 1, "additionalProperties": reference("band")},
		"exclude":      oneOrList(reference("labels")),
		"measures":     oneOrList(object{"enum": measureNames}),
		"precision":    numberOrFormula(object{"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 0.5}),
		"table": record(object{
			"blocks":  described(factors, "The factors that get a table for each of their values.", ""),
			"rows":    described(factors, "The factors down the side.", ""),
			"columns": described(factors, "The factors across the top.", ""),
		}),
		"published": record(object{
			"file":      described(text, "A CSV of factor labels, coverage, replications and an optional note.", ""),
			"tolerance": described(proportion, "The difference in coverage that is allowed because the paper omits a setting.", ""),
			"reason":    described(text, "Which setting the paper omits.", ""),
		}, "file"),
		"expect": oneOrList(record(object{
			"says":     described(text, "The claim, in words.", ""),
			"where":    reference("labels"),
			"at-least": described(proportion, "The least coverage of those rows.", ""),
			"at-most":  described(proportion, "The greatest coverage of those rows.", ""),
		}, "says")),
		"files": {"type": "object", "additionalProperties": object{"type": "string"}},
	}
}

func bandSchema() object {
	properties := object{}
	for _, o := range bands.Options() {
		var value object
		switch {
		case takesPair(o):
			value = anyOf(pairSchema(), object{"type": "string"})
		case o.Forms == "":
			value = oneOrList(object{"enum": o.Words})
		case len(o.Words) == 0:
			value = oneOrList(formulaSchema())
		default:
			value = oneOrList(anyOf(object{"enum": o.Words}, formulaSchema()))
		}
		help := strings.ToUpper(o.Help[:1]) + o.Help[1:] + ". For " + o.Applies + "."
		if o.Forms != "" {
			help += " It may be " + o.Forms + "."
		}
		properties[o.Name] = described(value, help, o.Default)
	}
	return record(properties, "method")
}

func labelsSchema() object {
	label := object{"type": []string{"string", "number", "boolean"}}
	properties := object{}
	for _, name := range vocabulary.FactorNames {
		properties[name] = oneOrList(label)
	}
	properties[Interval.String()] = oneOrList(anyOf(label, pairSchema()))
	return record(properties)
}

func record(properties object, required ...string) object {
	schema := object{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		schema["required"] = required
	}
	return schema
}

func described(schema object, help, otherwise string) object {
	schema = maps.Clone(schema)
	if schema["description"] = help; otherwise != "" {
		schema["description"] = help + " Default: " + otherwise + "."
	}
	return schema
}

func reference(name string) object { return object{"$ref": "#/definitions/" + name} }

func anyOf(schemas ...object) object { return object{"anyOf": schemas} }

func formulaSchema() object { return object{"type": []string{"number", "string"}} }

func numberOrFormula(number object) object { return anyOf(number, object{"type": "string"}) }

func suggesting(examples ...string) object { return object{"type": "string", "examples": examples} }

func pairSchema() object {
	return object{"type": "array", "items": formulaSchema(), "minItems": 2, "maxItems": 2}
}

func oneOrList(value object) object { return anyOf(value, object{"type": "array", "items": value}) }

// factorOf allows one value, a list of them, or a mapping from label to value.
func factorOf(value object) object {
	return anyOf(value,
		object{"type": "array", "items": value, "minItems": 1},
		object{"type": "object", "additionalProperties": value, "minProperties": 1})
}
