package vocabulary

// Measures says what is measured besides coverage, which always is.
type Measures struct {
	Width   bool `json:"width"`
	Profile bool `json:"profile"`
}

// A Layout arranges factors, by name, in a table. The zero value leaves the choice to the report.
type Layout struct {
	Blocks  []string `json:"blocks,omitempty"`
	Rows    []string `json:"rows,omitempty"`
	Columns []string `json:"columns,omitempty"`
}
