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

// serves reports whether the row has all that these settings measure.
func (s *shelvedRow) serves(measures Measures, baseline string) bool {
	return (s.Measures.Width || !measures.Width) && (s.Measures.Profile || !measures.Profile) &&
		(s.Baseline == baseline || baseline == "")
}

// reducedTo returns a copy of the tally without what r does not measure.
func (s *shelvedRow) reducedTo(r *Record) Tally {
	t := s.Clone()
	if !r.Measures.Width {
		t.Width = Moments{}
	}
	if !r.Measures.Profile {
		t.Profile = nil
	}
	if r.Baseline == "" {
		t.Wins, t.Losses = 0, 0
	}
	return t
}

// everything returns all that r has counted, in its rows and on its shelf.
func (r *Record) everything() shelf {
	all := shelf{Rows: make([]shelvedRow, 0, len(r.Rows)+len(r.shelf.Rows))}
	for i := range r.Rows {
		if len(r.Rows[i].Ranges) > 0 {
			all.Rows = append(all.Rows, shelvedRow{r.Rows[i], r.Measures, r.Baseline})
		}
	}
	all.Rows = append(all.Rows, r.shelf.Rows...)
	all.takeLevels(&r.Factors, &r.shelf.Levels)
	return all
}

// without returns the shelf less the rows of which r now holds everything.
func (s *shelf) without(r *Record) shelf {
	if len(s.Rows) == 0 {
		return shelf{}
	}
	index := r.index()
	current := shelvedRow{Measures: r.Measures, Baseline: r.Baseline}
	var rest shelf
	for i := range s.Rows {
		row := &s.Rows[i]
		at, ok := index[row.Labels]
		if !ok || !current.serves(row.Measures, row.Baseline) || !r.Rows[at].Ranges.holdsAll(row.Ranges) {
			rest.Rows = append(rest.Rows, *row)
		}
	}
	rest.takeLevels(&s.Levels)
	return rest
}

// takeLevels copies, once each, the levels that the shelf's rows use.
func (s *shelf) takeLevels(sources ...*[NumFactors][]Level) {
	for f := range NumFactors {
		wanted := map[string]bool{}
		for i := range s.Rows {
			wanted[s.Rows[i].Labels[f]] = true
			if f == Band {
				wanted[s.Rows[i].Baseline] = true
			}
		}
		for _, source := range sources {
			for _, level := range source[f] {
				if wanted[level.Label] {
					s.Levels[f] = append(s.Levels[f], level)
					delete(wanted, level.Label)
				}
			}
		}
	}
}

// index returns the position of each row by its labels.
func (r *Record) index() map[Labels]int {
	index := make(map[Labels]int, len(r.Rows))
	for i := range r.Rows {
		index[r.Rows[i].Labels] = i
	}
	return index
}
