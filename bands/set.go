package bands

import (
	"errors"
	"fmt"

	"github.com/bandsim/bandsim/internal/vec"
)

// procedure is one band of a set, ready for data.
type procedure interface {
	// judge writes every verdict on the loaded data, and adds any failures. It is
	// called only if the setting has a truth, and must not allocate.
	judge(out *Outcome)
	// draw gives the band on one lane of the loaded data.
	draw(region, level, lane int) (Band, error)
}

// Set is the bands of one setting. It is for one goroutine at a time.
type Set struct {
	cell       *cell
	procedures []procedure
	outcomes   []Outcome
}

// NewSet checks the bands against the setting and readies them. It is cheap:
// tables and constants are computed when they are first needed. The error, if
// any, joins an [*Error] for each fault.
func NewSet(setting Setting, specs []Spec) (*Set, error) {
	c, err := newCell(setting)
	if err != nil {
		return nil, err
	}
	set := &Set{cell: c, procedures: make([]procedure, len(specs)), outcomes: make([]Outcome, len(specs))}
	var faults []error
	for band, spec := range specs {
		if set.procedures[band], err = build(&request{cell: c, spec: spec}); err != nil {
			fault := Error{Region: -1, Message: err.Error()}
			if known := (*Error)(nil); errors.As(err, &known) {
				fault = *known
			}
			fault.Band = band
			faults = append(faults, &fault)
		}
	}
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return set, nil
}

// Bytes estimates the memory that the set takes once it is given data, without
// the data themselves.
func (s *Set) Bytes() int64 { return s.cell.bytes }

// Load makes these the data that [Set.Judge] and [Set.Band] work on. The set
// keeps the pointer, and neither changes the data nor expects them to change.
func (s *Set) Load(data *Data) {
	s.cell.data = data
	s.cell.loads++
}

// Judge holds one band against the setting's truth in every active lane. A band
// that panics or gives NaN has failed in that lane. The outcome is valid until
// the next call of [Set.Load].
func (s *Set) Judge(band int) *Outcome {
	out := &s.outcomes[band]
	if out.Verdicts == nil {
		*out = s.cell.newOutcome()
	}
	clear(out.Failed)
	if err := s.cell.checkData(); err != nil {
		out.failEverywhere(vec.AllLanes, err)
	} else if s.cell.Truth == nil {
		out.failEverywhere(vec.AllLanes, errors.New("the setting has no true curve"))
	} else if s.try(band, out) != nil {
		s.judgeApart(band, out)
	}
	return out
}

func (s *Set) try(band int, out *Outcome) (err error) {
	defer recoverTo(&err)
	s.procedures[band].judge(out)
	return nil
}

func recoverTo(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
}

// judgeApart judges one lane at a time after a panic, so that it costs only the
// replications that cause it.
func (s *Set) judgeApart(band int, out *Outcome) {
	data := s.cell.data
	defer s.Load(data)
	*out = s.cell.newOutcome()
	for lane := range data.Active.Lanes() {
		alone, only := *data, vec.Mask(1)<<lane
		alone.Active = only
		s.Load(&alone)
		one := s.cell.newOutcome()
		if err := s.try(band, &one); err != nil {
			one.failEverywhere(only, err)
		}
		for region, verdicts := range one.Verdicts {
			out.fail(region, one.Failed[region]&only, one.Causes[region][lane])
			for level, v := range verdicts {
				all := &out.Verdicts[region][level]
				all.Missed |= v.Missed & only
				all.Above |= v.Above & only
				all.Below |= v.Below & only
				all.Width[lane] = v.Width[lane]
			}
		}
		if one.Bandwidth != nil {
			if out.Bandwidth == nil {
				out.Bandwidth = new(Bandwidth)
			}
			out.Bandwidth.Chosen[lane] = one.Bandwidth.Chosen[lane]
			out.Bandwidth.Lowest |= one.Bandwidth.Lowest & only
			out.Bandwidth.Highest |= one.Bandwidth.Highest & only
		}
	}
}

// Band draws one band, for one region and level of the setting, on the data in
// one active lane.
func (s *Set) Band(band, region, level, lane int) (drawn Band, err error) {
	if err := s.cell.checkData(); err != nil {
		return Band{}, err
	}
	defer recoverTo(&err)
	return s.procedures[band].draw(region, level, lane)
}
