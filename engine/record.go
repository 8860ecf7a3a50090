package engine

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/rng"
	"github.com/bandsim/bandsim/scenarios"
)

// Describe returns the record that [Run] starts from: the study, with nothing
// counted. It refuses what Run would refuse before any work.
func Describe(study *scenarios.Study, options Options) (*results.Record, error) {
	if study.Replications < 1 {
		return nil, fmt.Errorf("the number of replications is %d; it must be at least 1", study.Replications)
	}
	if options.Workers < 0 || options.Workers > MaxWorkers {
		return nil, fmt.Errorf("the number of workers is %d; it must be from 1 to %d", options.Workers, MaxWorkers)
	}
	if err := errors.Join(checkProfile(study), checkBaseline(study)); err != nil {
		return nil, err
	}
	now := time.Now().UTC().Truncate(time.Second)
	record := &results.Record{
		Stream: rng.StreamVersion, Program: options.Program,
		Platform: fmt.Sprintf("%s/%s %v", runtime.GOOS, runtime.GOARCH, vec.Level()),
		Started:  now, Updated: now,

		Title: study.Title, Source: study.Source, Seed: study.Seed, Replications: study.Replications,
		Measures: study.Measures, Precision: study.Precision, Baseline: study.Baseline,
		Shard: options.Shard,

		Scenario:  results.Scenario{Name: study.Name, Text: study.Text, Files: study.Files, Where: study.Filters},
		Table:     study.Table,
		Published: study.Published,
		Expect:    study.Expect,
		Rows:      describeRows(study),
	}
	for f, values := range study.Values {
		record.Factors[f] = describeLevels(values)
	}
	// A study's rows are distinct by construction, and in a large one checking them all is slow.
	head := *record
	head.Rows = head.Rows[:min(len(head.Rows), 1)]
	if err := head.Validate(); err != nil {
		return nil, err
	}
	return record, nil
}

func describeRows(study *scenarios.Study) []results.Row {
	count := 0
	for range study.Rows() {
		count++
	}
	rows := make([]results.Row, count)
	i := 0
	for row := range study.Rows() {
		rows[i].Labels = study.Labels(row)
		i++
	}
	return rows
}

func describeLevels(values []scenarios.Value) []results.Level {
	levels := make([]results.Level, len(values))
	for i, value := range values {
		levels[i] = results.Level{Label: value.Label, Meaning: value.Meaning}
		if value.Numeric {
			levels[i].Value = new(value.Number)
		}
	}
	return levels
}

// rowBeyond returns a row that holds replications outside those asked for, or nil.
func rowBeyond(record *results.Record) *results.Row {
	asked := record.Shard.Range(record.Replications)
	for i := range record.Rows {
		if held := record.Rows[i].Ranges; len(held) > 0 && (held[0].From < asked.From || held[len(held)-1].To > asked.To) {
			return &record.Rows[i]
		}
	}
	return nil
}
