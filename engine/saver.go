package engine

import (
	"errors"
	"fmt"
	"time"

	"github.com/bandsim/bandsim/results"
)

// A saver keeps a run's record in its results directory, if it has one.
type saver struct {
	record *results.Record
	store  *results.Store
	// replacing says that the directory holds a record that only a complete run may replace.
	replacing bool
	started   time.Time
	saved     int64 // the run's progress at the last checkpoint
}

// openSaver locks the directory and fills the record with what it holds.
func openSaver(record *results.Record, options Options) (*saver, error) {
	s := &saver{record: record, started: time.Now(), saved: -1}
	if options.Dir == "" {
		return s, nil
	}
	var err error
	if s.store, err = results.Open(options.Dir); err != nil {
		return nil, err
	}
	started := record.Started
	notes, err := s.store.Resume(record)
	if err == nil && options.Afresh {
		notes, err = nil, s.forget(options.Dir)
		record.Started, record.Seconds = started, 0
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	for _, note := range notes {
		if options.Note != nil {
			options.Note(note)
		}
	}
	return s, nil
}

// forget empties the rows that were resumed.
func (s *saver) forget(dir string) error {
	if row := rowBeyond(s.record); row != nil {
		return fmt.Errorf("%s holds replications %v, and computing %d afresh would lose some; choose another directory, or ask for as many",
			dir, row.Ranges, s.record.Replications)
	}
	for i := range s.record.Rows {
		row := &s.record.Rows[i]
		s.replacing = s.replacing || row.Replications() > 0
		row.Tally = results.Tally{}
	}
	return nil
}

// checkpoint saves a copy of the record, so that the workers need not wait for the disk.
func (s *saver) checkpoint(p *pool) error {
	done := p.progress().Done
	if s.store == nil || s.replacing || done == s.saved {
		return nil
	}
	s.saved = done
	snapshot := p.snapshot()
	s.stamp(snapshot)
	return s.store.Checkpoint(snapshot)
}

// finish saves the record once the workers have left it.
func (s *saver) finish(complete bool) error {
	s.stamp(s.record)
	if s.store == nil || s.replacing && !complete {
		return nil
	}
	return s.store.Save(s.record)
}

func (s *saver) stamp(record *results.Record) {
	record.Updated = time.Now().UTC().Truncate(time.Second)
	record.Seconds += time.Since(s.started).Seconds()
}

func (s *saver) close() error {
	if s.store == nil {
		return nil
	}
	return s.store.Close()
}
