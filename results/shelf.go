package results

// A shelf keeps stored rows that the present scenario does not ask for, so
// that they can be taken up again. Nothing on it is printed.
type shelf struct {
	// Levels holds the meaning of every label that the shelved rows use.
	Levels [NumFactors][]Level `json:"factors"`
	Rows   []shelvedRow        `json:"rows"`
}

// A shelvedRow remembers what was measured when it was counted.
type shelvedRow struct {
	Row
	Measures Measures `json:"measures"`
	Baseline string   `json:"baseline,omitempty"`
}
