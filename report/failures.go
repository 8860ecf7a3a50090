package report

import (
	"fmt"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

func anyFailed(r *results.Record) bool {
	for i := range r.Rows {
		if len(r.Rows[i].Failures) > 0 {
			return true
		}
	}
	return false
}

// failures gives each band's causes of failure, with the command that shows one such replication.
func (s *study) failures() list {
	var items []item
	for _, band := range s.group(s.measured, results.Band) {
		type cause struct {
			first results.Failure
			rows  []int
			share float64
		}
		var causes []*cause
		named := map[string]*cause{}
		for _, row := range band {
			for _, f := range s.Rows[row].Failures {
				if named[f.Cause] == nil {
					named[f.Cause] = &cause{first: f}
					causes = append(causes, named[f.Cause])
				}
				c := named[f.Cause]
				c.rows, c.share = append(c.rows, row), max(c.share, float64(f.Count)/float64(s.replications(row)))
			}
		}
		for _, c := range causes {
			row := c.rows[0]
			text := fmt.Sprintf("%s: %s It failed in %s of %s%s", s.label(row, results.Band), sentence(c.first.Cause),
				phrase.Grouped(c.first.Count), phrase.Counted(s.replications(row), "replication"), s.at(row, without(s.varying, results.Band)))
			if len(c.rows) > 1 {
				text += fmt.Sprintf(", and in up to %s%% of those of %s", twoDigits(100*c.share), phrase.Counted(len(c.rows)-1, "other row"))
			}
			items = append(items, item{text + ". To see the first:", toneBad, s.replayCommand(row, c.first.First)})
		}
	}
	if items == nil {
		return list{}
	}
	return list{"Some bands could not be built. Those replications count as not covered.", capped(items)}
}
