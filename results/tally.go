package results

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Tally counts what happened to one band in some replications. The zero value is empty.
type Tally struct {
	Ranges  Ranges `json:"ranges,omitempty"` // the replications counted, failed ones included
	Covered int64  `json:"covered,omitempty"`
	// Above and Below count the replications where the truth left the band on that side. One may do both.
	Above int64 `json:"above,omitempty"`
	Below int64 `json:"below,omitempty"`
	// Wins counts the replications that this band covered and the baseline did not; Losses, the reverse.
	Wins   int64 `json:"wins,omitempty"`
	Losses int64 `json:"losses,omitempty"`
	// Failures is written by [Tally.Fail]. A failed replication is not covered, and has no width.
	Failures  []Failure `json:"failures,omitempty"`
	Width     Moments   `json:"width,omitzero"`
	Profile   []Point   `json:"profile,omitempty"`
	Bandwidth Bandwidth `json:"bandwidth,omitzero"`
}

// A Point counts the replications where the truth was above or below the band at one place.
type Point struct {
	X     float64 `json:"x"`
	Above int64   `json:"above"`
	Below int64   `json:"below"`
}

// Bandwidth describes the bandwidths that a selector chose.
type Bandwidth struct {
	Chosen Moments `json:"chosen"`
	// Lowest and Highest count the choices at each end of the selector's grid.
	Lowest  int64 `json:"lowest,omitempty"`
	Highest int64 `json:"highest,omitempty"`
}

// Add counts other's replications too. It changes nothing, and returns an
// error, if one is in both tallies. It keeps no reference to other.
func (t *Tally) Add(other *Tally) error {
	if both, ok := t.Ranges.overlap(other.Ranges); ok {
		return fmt.Errorf("replications %v would be counted twice", both)
	}
	switch {
	case len(t.Profile) == 0:
		t.Profile = append(t.Profile, other.Profile...)
	case len(other.Profile) == len(t.Profile):
		for i, p := range other.Profile {
			t.Profile[i].Above += p.Above
			t.Profile[i].Below += p.Below
		}
	case len(other.Profile) > 0:
		return errors.New("the profiles were taken at different points")
	}
	for _, r := range other.Ranges {
		t.Ranges.insert(r)
	}
	t.Covered += other.Covered
	t.Above += other.Above
	t.Below += other.Below
	t.Wins += other.Wins
	t.Losses += other.Losses
	for _, failure := range other.Failures {
		t.addFailure(failure)
	}
	t.Width.merge(&other.Width)
	t.Bandwidth.Chosen.merge(&other.Bandwidth.Chosen)
	t.Bandwidth.Lowest += other.Bandwidth.Lowest
	t.Bandwidth.Highest += other.Bandwidth.Highest
	return nil
}

// Reset empties the tally and keeps its memory.
func (t *Tally) Reset() {
	*t = Tally{Ranges: t.Ranges[:0], Failures: t.Failures[:0], Profile: t.Profile[:0]}
}

// Clone returns a copy that can be changed independently.
func (t *Tally) Clone() Tally {
	clone := *t
	clone.Ranges = slices.Clone(t.Ranges)
	clone.Failures = slices.Clone(t.Failures)
	clone.Profile = slices.Clone(t.Profile)
	return clone
}

// Replications returns the number of replications counted.
func (t *Tally) Replications() int64 { return t.Ranges.Count() }

// Coverage returns the share of replications covered, or NaN if there are none.
func (t *Tally) Coverage() float64 { return float64(t.Covered) / float64(t.Replications()) }

// SE returns the standard error of the coverage, √(p(1−p)/(R+4)) with
// p = (covered+2)/(R+4), which is never 0 (Agresti and Coull, 1998).
func (t *Tally) SE() float64 {
	n := float64(t.Replications()) + 4
	p := (float64(t.Covered) + 2) / n
	return math.Sqrt(p * (1 - p) / n)
}

// Wilson returns Wilson's 95% interval for the coverage.
func (t *Tally) Wilson() (lower, upper float64) {
	const z = 1.959963984540054
	n, covered := float64(t.Replications()), float64(t.Covered)
	if n == 0 {
		return 0, 1
	}
	centre := covered + z*z/2
	half := float64(z * math.Sqrt(covered*(n-covered)/n+z*z/4))
	return max(0, (centre-half)/(n+z*z)), min(1, (centre+half)/(n+z*z))
}

// MeanWidth returns the mean width of the bands that could be built, and its
// standard error, which is NaN for a single band. It reports false if width
// was not measured or is infinite.
func (t *Tally) MeanWidth() (width, se float64, ok bool) {
	if t.Width.Count() == 0 || t.Width.Infinite() > 0 {
		return 0, 0, false
	}
	return t.Width.Mean(), t.Width.SE(), true
}

// Diff returns the coverage less the baseline's on the same data sets, and the
// standard error of that paired difference, √((wins + losses)/R − diff²)/√R.
func (t *Tally) Diff() (diff, se float64) {
	n := float64(t.Replications())
	diff = float64(t.Wins-t.Losses) / n
	return diff, math.Sqrt(max(0, float64(t.Wins+t.Losses)/n-float64(diff*diff)) / n)
}
