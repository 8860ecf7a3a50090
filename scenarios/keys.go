package scenarios

// A key is one top-level key of a scenario. The table of them feeds the parser
// and the JSON Schema.
type key struct {
	name, help string
	// otherwise is the default, as it would be typed.
	otherwise string
}

var keyTable = []key{
	{"title", "The heading of the study's tables and reports.", ""},
	{"source", "Where the study comes from, such as a paper and its table.", ""},
	{"seed", "The whole number from which every random number follows.", "1"},
	{"replications", "How many data sets are drawn for each cell; with precision, the most that are.", "10000"},
	{"n", "The number of observations. It is required unless the design sets it.", ""},
	{"design", "The points: a formula in i and n, uniform(a, b), normal(m, s), grid(m1, m2), points(a, b, ...) or file(PATH, COLUMN...).", "(i - 0.5) / n"},
	{"curve", "The true curve: a formula in x (x1, x2, ... with several predictors) and n.", "0"},
	{"sigma", "The standard deviation of an observation of weight 1.", "1"},
	{"weights", "A positive formula in x, i and n. An observation's variance is sigma^2 / weight.", "1"},
	{"errors", "The law of the errors, standardised to mean 0 and variance 1.", "normal"},
	{"alpha", "One less the confidence level.", "0.05"},
	{"interval", "Where the band must hold: [a, b], range, design, points(a, b, ...), union([a, b], c, ...) or box([a, b], [c, d], ...).", "range"},
	{"bands", "The bands, each a label with its options.", ""},
	{"exclude", "Combinations of labels to leave out.", ""},
	{"measures", "What is measured. Coverage always is.", ""},
	{"precision", "Stop a cell once each of its coverages has this standard error.", ""},
	{"baseline", "The label of the band from which the others' paired differences are reported.", ""},
	{"table", "Which factors make the table's blocks, rows and columns.", ""},
	{"published", "A paper's table, which the results are judged against.", ""},
	{"expect", "Statements about coverage, which the results are judged against.", ""},
	{"files", "Data files written into the scenario, each a path with its text.", ""},
}

var (
	measureNames  = []string{"coverage", "width", "profile"}
	tableKeys     = []string{"blocks", "rows", "columns"}
	publishedKeys = []string{"file", "tolerance", "reason"}
	expectKeys    = []string{"says", "where", "at-least", "at-most"}
)

func topLevelKeys() []string {
	names := make([]string, len(keyTable))
	for i, k := range keyTable {
		names[i] = k.name
	}
	return names
}

// valueOrDefault returns a top-level key's value, or nil if it has no default either.
func (p *parser) valueOrDefault(name string) *node {
	if n := p.keys[name]; n != nil {
		return n
	}
	return defaultOf(name)
}

func defaultOf(name string) *node {
	for _, k := range keyTable {
		if k.name == name && k.otherwise != "" {
			return &node{place: place{key: name}, kind: scalar, text: k.otherwise}
		}
	}
	return nil
}
