package scenarios

import (
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/internal/suggest"
)

// Parse reads and validates a scenario whose files are all in the map, by their
// paths as it writes them. The name is for messages. The error is an [ErrorList].
func Parse(name string, text []byte, files map[string][]byte) (*Study, error) {
	return parse(name, text, fromMap(files))
}

// parser holds a study while it is read. A value with a fault keeps its label
// and is marked as broken, so that the rest can be checked without false alarms.
type parser struct {
	log
	study *Study
	plan  *plan
	files *fileSet
	// keys holds the top-level values by their lower-case names.
	keys map[string]*node
	// places and broken follow plan.values, and options follows plan.specs.
	places  [NumFactors][]place
	broken  [NumFactors][]bool
	options []map[string]place
	// givenSizes is how many of the values of N come from the key n; designs set the rest.
	givenSizes int
	// exclusionInDoubt says that an entry of exclude has a fault.
	exclusionInDoubt bool
}

func parse(name string, raw []byte, read readFunc) (*Study, error) {
	p := &parser{log: log{file: name}, plan: new(plan), study: &Study{Name: name}}
	if root := p.readText(raw); root != nil {
		p.keys = p.fields(root, topLevelKeys())
		p.files = p.newFileSet(read)
		p.readSettings()
		p.readFactors()
		p.readBands()
		p.study.Values = p.plan.values
		p.study.Regions, p.study.Specs = p.plan.regions, p.plan.specs
		labels := newMatcher(p.plan, p.broken)
		p.cross(labels)
		p.validate()
		p.readBaseline(labels)
		p.readExpect(labels)
		p.readPublished(labels)
		p.warnOfUnusedFiles()
	}
	if err := p.err(); err != nil {
		return nil, err
	}
	p.study.Files, p.study.Warnings = p.files.bytes, p.warnings
	return p.study, nil
}

// readText returns the scenario's top-level mapping, or nil.
func (p *parser) readText(raw []byte) *node {
	if len(raw) > maxScenarioBytes {
		p.fail(place{}, "the scenario is over the limit of %d MB; put long lists of numbers in a file, and read it with file(...)", maxScenarioBytes>>20)
		return nil
	}
	var err error
	if p.study.Text, err = datafile.Decode(raw); err != nil {
		p.fail(place{}, "%v", err)
		return nil
	}
	root := readTree(p.study.Text, &p.log)
	if root == nil || !p.want(root, mapping, "a scenario is lines of key: value, such as n: 20; \"simulate new\" prints one to start from") {
		return nil
	}
	return root
}

// want reports whether the node is of this kind, and otherwise says what is allowed.
func (p *parser) want(n *node, k kind, allowed string) bool {
	if n.kind != k && n.kind != refused {
		p.fail(n.place, "found %s; %s", n.found(), allowed)
	}
	return n.kind == k
}

// A field is an entry of a mapping under its proper name.
type field struct {
	name  string
	value *node
}

// orderedFields returns a mapping's entries, whose keys must be among the
// allowed in any letter case. A mistyped key is refused, but then read as the
// near one, so that the absence of that one causes no further errors.
func (p *parser) orderedFields(n *node, allowed []string) []field {
	var fields []field
	var sources []entry
	var unknown []entry
	find := func(name string) int {
		return slices.IndexFunc(fields, func(f field) bool { return f.name == name })
	}
	for _, e := range n.entries {
		name := strings.ToLower(e.name)
		switch i := find(name); {
		case !slices.Contains(allowed, name):
			unknown = append(unknown, e)
		case i < 0:
			fields, sources = append(fields, field{name, e.value}), append(sources, e)
		case e.merged:
		case sources[i].merged:
			fields[i].value, sources[i] = e.value, e
		default:
			p.fail(e.at, "this key is repeated; it is also on line %d", sources[i].at.line)
		}
	}
	for _, e := range unknown[:min(len(unknown), errorsShown+1)] {
		near := suggest.Nearest(e.name, allowed)
		if advice := misplaced(e); n.key == "" && advice != "" {
			p.fail(e.at, "unknown key %s%s", suggest.Cut(e.name), advice)
			continue
		}
		if other, ok := otherNames[strings.ToLower(e.name)]; ok && slices.Contains(allowed, other) {
			near = other
		} else if near != "" && find(near) < 0 {
			fields = append(fields, field{near, e.value})
		}
		if near != "" {
			near = "; did you mean " + near + "?"
		}
		p.fail(e.at, "unknown key %s; allowed here: %s%s", suggest.Cut(e.name), strings.Join(allowed, ", "), near)
	}
	return fields
}

// otherNames maps words that users bring from elsewhere to the key that does the job.
var otherNames = map[string]string{
	"reps": "replications", "nsim": "replications", "level": "alpha", "levels": "alpha", "region": "interval",
	"sd": "sigma", "x": "design", "truth": "curve", "methods": "bands", "name": "title", "b": "resamples", "model": "fit",
}

func (p *parser) fields(n *node, allowed []string) map[string]*node {
	fields := map[string]*node{}
	for _, f := range p.orderedFields(n, allowed) {
		fields[f.name] = f.value
	}
	return fields
}

// itemsOf returns a list's items, or any other value as a list of one.
func itemsOf(n *node) []*node {
	if n.kind == sequence {
		return n.items
	}
	return []*node{n}
}

// entriesOf returns the mappings that make up exclude or expect.
func (p *parser) entriesOf(n *node, allowed string) []*node {
	items := itemsOf(n)
	if len(items) > maxEntries {
		p.fail(n.place, "there are %d entries; the limit is %d, and one entry may list several labels", len(items), maxEntries)
		return nil
	}
	return slices.DeleteFunc(slices.Clone(items), func(item *node) bool { return !p.want(item, mapping, allowed) })
}
