package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/results"
)

// replayCommand shows a row's replication, which is counted from 0.
func (s *study) replayCommand(row int, replication int64) []string {
	words := []string{"simulate", "replay", studyArgument(s.argument)}
	for f := range results.NumFactors {
		if chooses(s.Record, f) {
			words = append(words, "--where "+escape.Shell(f.String()+"="+s.label(row, f)))
		}
	}
	return append(words, "--seed "+strconv.FormatUint(s.Seed, 10), "--replication "+strconv.FormatInt(replication+1, 10))
}

// chooses reports whether a factor chooses among the scenario's rows, whether or not all were run.
func chooses(r *results.Record, f results.Factor) bool {
	return len(r.Factors[f]) > 1 || slices.ContainsFunc(r.Scenario.Where, func(filter string) bool {
		name, _, _ := strings.Cut(filter, "=")
		return strings.EqualFold(strings.TrimSpace(name), f.String())
	})
}

// runCommand computes the record's numbers again.
func (s *study) runCommand(argument string) []string {
	replications := s.Replications
	if len(s.Rows) > 0 && s.Precision == 0 && s.Shard.Count == 0 {
		least, _ := extremes(s.all, s.replications)
		replications = max(replications, least) // an earlier run may have asked for more
	}
	words := []string{"simulate", "run", studyArgument(argument)}
	for _, where := range s.Scenario.Where {
		words = append(words, "--where "+escape.Shell(where))
	}
	words = append(words, "--seed "+strconv.FormatUint(s.Seed, 10), "--replications "+strconv.FormatInt(replications, 10))
	if s.Shard.Count > 0 {
		words = append(words, "--shard "+s.Shard.String())
	}
	return words
}

func studyArgument(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return escape.Shell(name)
}

func shellLine(words []string) string { return strings.Join(words, " ") }
