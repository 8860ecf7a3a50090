// Package scenarios turns a YAML file into a validated [Study]. The format is
// described in docs/scenarios.md.
//
// A scenario becomes a study in five steps, and the faults found on the way are
// returned together as an [ErrorList]:
//
//  1. yaml.go decodes the text and copies YAML's tree, with aliases and merge
//     keys resolved and every value still the text that was typed.
//  2. parse.go reads the keys: the factors (factors.go, values.go), the bands
//     (band.go) and the settings (settings.go).
//  3. cross.go crosses the factors into cells, less what is excluded.
//  4. validate.go builds each cell's [Model] and asks package bands whether
//     every band can be drawn in it.
//  5. published.go and expect.go read what the results are held against.
//
// The built-in studies in published/ and examples/ are ordinary scenario files.
package scenarios
