package main

import (
	"encoding/json"
	"io"
	"math"

	"github.com/bandsim/bandsim/results"
)

// replayJSON is what replay --format json prints.
type replayJSON struct {
	Title       string                 `json:"title"`
	Seed        uint64                 `json:"seed,string"`
	Replication int64                  `json:"replication"`
	Cell        map[string]string      `json:"cell"`
	Data        map[string]jsonNumbers `json:"data"`
	Bands       []replayedBandJSON     `json:"bands"`
}

type replayedBandJSON struct {
	Band     string  `json:"band"`
	Interval string  `json:"interval"`
	Alpha    string  `json:"alpha"`
	Covered  bool    `json:"covered"`
	Above    bool    `json:"above"`
	Below    bool    `json:"below"`
	Failure  string  `json:"failure,omitempty"`
	Width    float64 `json:"width,omitempty"`
	Constant float64 `json:"constant,omitempty"`

	X      jsonNumbers `json:"x,omitempty"`
	Fit    jsonNumbers `json:"fit,omitempty"`
	Lower  jsonNumbers `json:"lower,omitempty"`
	Upper  jsonNumbers `json:"upper,omitempty"`
	Target jsonNumbers `json:"target,omitempty"`
}

// jsonNumbers writes what is not finite as null, since JSON has no other way.
type jsonNumbers []float64

func (numbers jsonNumbers) MarshalJSON() ([]byte, error) {
	finite := make([]*float64, len(numbers))
	for i, x := range numbers {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			finite[i] = &numbers[i]
		}
	}
	return json.Marshal(finite)
}

func (r *replayed) writeJSON(w io.Writer) error {
	whole := replayJSON{Title: r.title, Seed: r.Record.Seed, Replication: r.number, Cell: map[string]string{}, Data: map[string]jsonNumbers{}}
	for f := range results.Interval {
		whole.Cell[f.String()] = r.Record.Rows[0].Labels[f]
	}
	for _, column := range r.data() {
		whole.Data[column.name] = column.values
	}
	for i, t := range r.traces {
		row := &r.Record.Rows[i]
		band := replayedBandJSON{
			Band: row.Labels[results.Band], Interval: row.Labels[results.Interval], Alpha: row.Labels[results.Alpha],
			Covered: row.Covered > 0, Above: row.Above > 0, Below: row.Below > 0,
			X: t.X, Fit: t.Fit, Lower: t.Lower, Upper: t.Upper, Target: t.Target,
		}
		band.Width, _, _ = row.MeanWidth()
		if constant := r.Bands[i].Constant; !math.IsInf(constant, 0) {
			band.Constant = constant
		}
		for _, failure := range row.Failures {
			band.Failure = failure.Cause
		}
		whole.Bands = append(whole.Bands, band)
	}
	return json.NewEncoder(w).Encode(whole)
}
