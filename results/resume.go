package results

import (
	"fmt"
	"slices"

	"github.com/bandsim/bandsim/internal/phrase"
)

// Resume gives r what the directory held when it was opened, and must come
// before the first save. Each row of r takes up its stored tally. Stored rows
// that r does not ask for, or that lack something r measures, are kept in r out
// of sight, so that saving loses nothing. The notes say so, for the user.
//
// It refuses another seed, stream version or shard, and another meaning for a stored label.
func (s *Store) Resume(r *Record) (notes []string, err error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	stored := s.stored
	if stored == nil {
		return nil, nil
	}
	all := stored.everything()
	if err := refuseOtherStudy(s.dir, stored, &all, r); err != nil {
		return nil, err
	}

	index := r.index()
	best := make([]*shelvedRow, len(r.Rows))
	lacking := make([]bool, len(r.Rows))
	unused := map[Labels]bool{}
	for k := range all.Rows {
		row := &all.Rows[k]
		i, wanted := index[row.Labels]
		switch {
		case !wanted:
			unused[row.Labels] = true
		case !row.serves(r.Measures, r.Baseline):
			lacking[i] = true
		case best[i] == nil || row.Replications() > best[i].Replications():
			best[i] = row
		}
	}
	restarted, longer := 0, 0
	for i := range r.Rows {
		if best[i] != nil {
			r.Rows[i].takeUp(best[i].reducedTo(r))
		} else if lacking[i] && len(r.Rows[i].Ranges) == 0 {
			restarted++
		}
		if r.Rows[i].Replications() > r.Replications {
			longer++
		}
	}
	r.shelf = all.without(r)
	r.Seconds = max(r.Seconds, stored.Seconds)
	if r.Started.IsZero() || stored.Started.Before(r.Started) {
		r.Started = stored.Started
	}
	s.stored = nil

	if restarted > 0 {
		notes = append(notes, fmt.Sprintf("counting %s afresh: %s holds no widths, profile or paired counts to match what is now measured",
			phrase.Counted(restarted, "row"), s.dir))
	}
	if longer > 0 {
		notes = append(notes, fmt.Sprintf("%s holds more than the %d replications asked for in %s; all are kept and shown",
			s.dir, r.Replications, phrase.Counted(longer, "row")))
	}
	if len(unused) > 0 {
		notes = append(notes, fmt.Sprintf("%s also holds %s that this run does not ask for: kept, but not shown", s.dir, phrase.Counted(len(unused), "row")))
	}
	if stored.Shard.Count > 1 && r.Shard == (Shard{}) {
		notes = append(notes, fmt.Sprintf("%s held shard %v and now takes the whole study", s.dir, stored.Shard))
	}
	return notes, nil
}

// takeUp adds a stored tally. If the two overlap, the one with more replications stays.
func (t *Tally) takeUp(stored Tally) {
	if t.Add(&stored) != nil && stored.Replications() > t.Replications() {
		*t = stored
	}
}

func refuseOtherStudy(dir string, stored *Record, all *shelf, r *Record) error {
	const there, here = "there", "here"
	differences := slices.Concat(otherDraws(stored, r, there, here), changedMeanings(&all.Levels, &r.Factors, there, here))
	if len(differences) > 0 {
		advice := "choose another directory, or give what changed a new label"
		switch {
		case stored.Stream != r.Stream:
			advice = "its results can still be reported and compared; to run, choose another directory"
		case stored.Seed != r.Seed:
			advice = fmt.Sprintf("choose another directory, or continue with --seed %d", stored.Seed)
		}
		return fmt.Errorf("cannot add to the results in %s:%s\n%s", dir, indented(differences), advice)
	}
	// A shard that strayed from its share would overlap its neighbours.
	if r.Shard.Count > 1 && (stored.Shard != r.Shard || stored.Replications != r.Replications) {
		return fmt.Errorf("%s holds %s, not %s; give each shard its own directory, and to extend a study, merge its shards and run on the result",
			dir, stored.share(), r.share())
	}
	return nil
}

func (r *Record) share() string {
	if r.Shard == (Shard{}) {
		return fmt.Sprintf("a whole study of %d replications", r.Replications)
	}
	return fmt.Sprintf("shard %v of %d replications", r.Shard, r.Replications)
}
