package vocabulary

// Published is a paper's table.
type Published struct {
	Rows []PublishedRow `json:"rows"`
	// Tolerance is the difference in coverage that is allowed because the paper
	// omits a setting, and Reason says which.
	Tolerance float64 `json:"tolerance,omitempty"`
	Reason    string  `json:"reason,omitempty"`
}

// A PublishedRow is one printed coverage.
type PublishedRow struct {
	Labels       Labels  `json:"labels"` // empty for a factor that the table does not name, which matches any
	Coverage     float64 `json:"coverage"`
	Digits       int     `json:"digits"` // decimals printed: 3 for 0.950
	Replications int64   `json:"replications"`
	Note         string  `json:"note,omitempty"` // explains a known discrepancy
}

// A Statement is a claim about the coverage of some rows. One of its bounds may be nil.
type Statement struct {
	Says    string    `json:"says"`
	Where   Selection `json:"where"`
	AtLeast *float64  `json:"at_least,omitempty"`
	AtMost  *float64  `json:"at_most,omitempty"`
}
