package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/bandsim/bandsim/results"
)

// jsonStudy is the JSON report. Like the CSV, it holds nothing that varies between runs.
type jsonStudy struct {
	Title        string          `json:"title"`
	Source       string          `json:"source,omitempty"`
	Seed         uint64          `json:"seed,string"`
	Replications int64           `json:"replications"`
	Complete     bool            `json:"complete"`
	Shard        results.Shard   `json:"shard,omitzero"`
	Precision    float64         `json:"precision,omitempty"`
	Baseline     string          `json:"baseline,omitempty"`
	Published    *jsonPublished  `json:"published,omitempty"`
	Expect       []jsonStatement `json:"expect,omitempty"`
	Warnings     []string        `json:"warnings"`
	Rows         []jsonRow       `json:"rows"`
}

type jsonPublished struct {
	Agrees            int     `json:"agrees"`
	Close             int     `json:"close"`
	Noted             int     `json:"noted"`
	Differs           int     `json:"differs"`
	ZLimit            number  `json:"z_limit"`
	LargestDifference number  `json:"largest_difference"`
	Tolerance         float64 `json:"tolerance,omitempty"`
	Reason            string  `json:"reason,omitempty"`
}

type jsonStatement struct {
	Says    string   `json:"says"`
	AtLeast *float64 `json:"at_least,omitempty"`
	AtMost  *float64 `json:"at_most,omitempty"`
	Holds   *bool    `json:"holds"` // null if none of its rows was run
	Rows    int      `json:"rows"`
	Failing int      `json:"failing"`
	Lowest  number   `json:"lowest"`
	Highest number   `json:"highest"`
	Z       number   `json:"z"`
	ZLimit  number   `json:"z_limit"`
}

type jsonRow struct {
	N        string `json:"n"`
	Design   string `json:"design"`
	Curve    string `json:"curve"`
	Sigma    string `json:"sigma"`
	Weights  string `json:"weights"`
	Errors   string `json:"errors"`
	Interval string `json:"interval"`
	Band     string `json:"band"`
	Alpha    string `json:"alpha"`

	Replications int64    `json:"replications"`
	Covered      int64    `json:"covered"`
	Failed       int64    `json:"failed"`
	Coverage     number   `json:"coverage"`
	SE           number   `json:"se"`
	Lower        number   `json:"lower"`
	Upper        number   `json:"upper"`
	Above        int64    `json:"above"`
	Below        int64    `json:"below"`
	Width        number   `json:"width"`
	WidthSE      number   `json:"width_se"`
	Nominal      number   `json:"nominal"`
	Significant  standing `json:"significantly,omitempty"`
	*jsonDiff
	*jsonVerdict

	Failures  []jsonFailure   `json:"failures,omitempty"`
	Bandwidth *jsonBandwidth  `json:"bandwidth,omitempty"`
	Profile   []results.Point `json:"profile,omitempty"`
}

type jsonDiff struct {
	Diff   number `json:"diff"`
	DiffSE number `json:"diff_se"`
}

type jsonVerdict struct {
	Published number          `json:"published"`
	Z         number          `json:"z"`
	Verdict   results.Verdict `json:"verdict,omitempty"`
	Note      string          `json:"note,omitempty"`
}

type jsonFailure struct {
	Cause string `json:"cause"`
	Count int64  `json:"count"`
	First int64  `json:"first_replication"` // from 1, as replay takes it
}

type jsonBandwidth struct {
	Mean    number `json:"mean"`
	SD      number `json:"sd"`
	Lowest  int64  `json:"at_lowest"`
	Highest int64  `json:"at_highest"`
}

// A number is written to ten digits, or as null if it is not finite.
type number float64

// MarshalJSON implements [json.Marshaler].
func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', 10, 64), nil
}

func null() number { return number(math.NaN()) }

func writeJSON[T jsonStudy | []jsonStudy](w io.Writer, value T) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	// The encoder leaves in some characters that a terminal would act on.
	var b strings.Builder
	for _, r := range string(text) {
		if r >= 0x7f && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	b.WriteByte('\n')
	_, err = io.WriteString(w, b.String())
	return err
}

func (s *study) json() jsonStudy {
	out := jsonStudy{
		Title: s.title(), Source: s.Source, Seed: s.Seed, Replications: s.Replications, Complete: s.Complete(),
		Shard: s.Shard, Precision: s.Precision, Baseline: s.Baseline,
		Warnings: append([]string{}, Warnings(s.Record, JSON, Options{Study: s.argument})...), Rows: make([]jsonRow, len(s.Rows)),
	}
	if j := s.judgement; j != nil {
		out.Published = &jsonPublished{j.Agrees, j.Close, j.Noted, j.Differs, number(j.Limit), null(), s.Published.Tolerance, s.Published.Reason}
		if j.Largest >= 0 {
			out.Published.LargestDifference = number(j.Rows[j.Largest].Difference)
		}
	}
	for _, o := range s.outcomes {
		statement := jsonStatement{o.Says, o.AtLeast, o.AtMost, nil, len(o.Rows), len(o.Failing), null(), null(), null(), number(o.Limit)}
		if len(o.Rows) > 0 {
			statement.Holds, statement.Lowest, statement.Highest, statement.Z = new(o.Holds()), number(o.Lowest), number(o.Highest), number(o.Z)
		}
		out.Expect = append(out.Expect, statement)
	}
	for row := range s.Rows {
		out.Rows[row] = s.jsonRow(row)
	}
	return out
}

func (s *study) jsonRow(row int) jsonRow {
	r := &s.Rows[row]
	l := &r.Labels
	out := jsonRow{
		N: l[results.N], Design: l[results.Design], Curve: l[results.Curve], Sigma: l[results.Sigma], Weights: l[results.Weights],
		Errors: l[results.Errors], Interval: l[results.Interval], Band: l[results.Band], Alpha: l[results.Alpha],
		Replications: r.Replications(), Covered: r.Covered, Failed: r.Failed(), Above: r.Above, Below: r.Below,
		Coverage: null(), SE: null(), Lower: null(), Upper: null(), Width: number(s.widths[row].mean), WidthSE: number(s.widths[row].se),
		Nominal: number(1 - s.alpha[row]), Significant: s.standing[row], Profile: r.Profile,
	}
	if r.Replications() > 0 {
		lower, upper := r.Wilson()
		out.Coverage, out.SE, out.Lower, out.Upper = number(r.Coverage()), number(r.SE()), number(lower), number(upper)
	}
	if s.Baseline != "" {
		out.jsonDiff = &jsonDiff{null(), null()}
		if l[results.Band] != s.Baseline {
			diff, se := r.Diff()
			out.jsonDiff = &jsonDiff{number(diff), number(se)}
		}
	}
	if judged := s.judged(row); judged.Published != nil {
		out.jsonVerdict = &jsonVerdict{number(judged.Published.Coverage), null(), judged.Verdict, judged.Published.Note}
		if judged.Verdict != "" {
			out.Z = number(judged.Z)
		}
	}
	for _, f := range r.Failures {
		out.Failures = append(out.Failures, jsonFailure{f.Cause, f.Count, f.First + 1})
	}
	if b := &r.Bandwidth; b.Chosen.Count() > 0 {
		out.Bandwidth = &jsonBandwidth{number(b.Chosen.Mean()), number(b.Chosen.SD()), b.Lowest, b.Highest}
	}
	return out
}
