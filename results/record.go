package results

import (
	"slices"
	"time"
)

// formatVersion is the version of results.json that this package writes. It reads every earlier one.
const formatVersion = 1

// A Record is a study and what has been counted of it so far.
type Record struct {
	// Stream is the version of the random streams. Records with different ones cannot be joined.
	Stream   int       `json:"stream"`
	Program  string    `json:"program"`  // version of the program that last added to the record
	Platform string    `json:"platform"` // such as "linux/amd64 avx2"
	Started  time.Time `json:"started"`  // of the first run
	Updated  time.Time `json:"updated"`
	Seconds  float64   `json:"seconds"` // time spent running, summed over runs and shards

	Title  string `json:"title,omitempty"`
	Source string `json:"source,omitempty"`
	// Seed is stored as text, since many JSON readers round large numbers.
	Seed uint64 `json:"seed,string"`
	// Replications is the number asked for; with Precision, the cap. A row may hold fewer or more.
	Replications int64    `json:"replications"`
	Measures     Measures `json:"measures"`
	Precision    float64  `json:"precision,omitempty"` // the se at which a cell stops; 0 for none
	Baseline     string   `json:"baseline,omitempty"`  // a band's label
	Shard        Shard    `json:"shard,omitzero"`

	Scenario Scenario `json:"scenario"`
	// Factors holds each factor's levels in the scenario's order.
	Factors   [NumFactors][]Level `json:"factors"`
	Table     Layout              `json:"table,omitzero"`
	Published *Published          `json:"published,omitempty"`
	Expect    []Statement         `json:"expect,omitempty"`

	// Rows are in the scenario's order, those of a cell together.
	Rows []Row `json:"rows,omitempty"`

	shelf shelf
}

// A Level is one value of a factor.
type Level struct {
	Label string `json:"label"`
	// Meaning is canonical text: two levels mean the same exactly when it is
	// equal. It covers the numbers of any file that the level reads.
	Meaning string `json:"meaning"`
	// Value is set for a level that is a finite number: n, sigma and alpha.
	Value *float64 `json:"value,omitempty"`
}

// A Scenario is what is needed to run a study again.
type Scenario struct {
	Name string `json:"name"` // the path or built-in name that the user gave
	Text string `json:"text"`
	// Files holds the files that the scenario reads, by their paths as it writes them.
	Files map[string][]byte `json:"files,omitempty"`
	// Where holds the filters that chose the rows, such as "n=25".
	Where []string `json:"where,omitempty"`
}

// A Row is the result for one cell, interval, band and level.
type Row struct {
	Labels Labels `json:"labels"`
	Tally
}

// Varying returns the factors whose label is not the same in every row.
func (r *Record) Varying() []Factor {
	var factors []Factor
	for f := range NumFactors {
		for i := range r.Rows {
			if r.Rows[i].Labels[f] != r.Rows[0].Labels[f] {
				factors = append(factors, f)
				break
			}
		}
	}
	return factors
}

// Cells cuts Rows into the rows of each cell. The slices share Rows' memory.
func (r *Record) Cells() [][]Row {
	var cells [][]Row
	for start, i := 0, 1; i <= len(r.Rows); i++ {
		if i == len(r.Rows) || !sameCell(&r.Rows[i].Labels, &r.Rows[start].Labels) {
			cells = append(cells, r.Rows[start:i:i])
			start = i
		}
	}
	return cells
}

// Clone returns a record whose tallies are independent of r's. The description of the study is shared.
func (r *Record) Clone() *Record {
	clone := *r
	clone.Rows = slices.Clone(r.Rows)
	for i := range clone.Rows {
		clone.Rows[i].Tally = r.Rows[i].Clone()
	}
	return &clone
}
