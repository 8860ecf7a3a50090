package bands

import (
	"github.com/bandsim/bandsim/internal/vec"
)

// Band is a confidence band drawn on one data set. One that came from a [Set]
// is valid until the next call of [Set.Load].
type Band struct {
	// At gives the fit and the band's limits at a point; the open side of a
	// one-sided band is infinite. It is nil if the target is the coefficients.
	At func(x []float64) (fit, lower, upper float64)
	// Target gives what the band is judged against at a point: the true curve,
	// its smoothed version or a new observation. It is nil without a truth.
	Target func(x []float64) float64
	// Constant is the critical constant, or 0 if the band has none or has one for
	// each side (see Facts).
	Constant float64
	// Coefficients are those of a least-squares fit.
	Coefficients []Coefficient
	// Facts are the other numbers behind the band.
	Facts []Fact
	// Fitted says what was fitted, and Assumes what the level rests on.
	Fitted, Assumes string
	// Warnings say what makes this band doubtful, and what to do.
	Warnings []string
}

// Coefficient is one coefficient of a least-squares fit.
type Coefficient struct {
	// Term is its column, as a formula in x, or in x1, x2, ...
	Term         string
	Estimate, SE float64
	// Lower and Upper are its limits if the target is the coefficients, else
	// NaN. Those of an ellipsoid are its shadow on this axis.
	Lower, Upper float64
}

// Fact is a named number, such as a bandwidth or the degrees of freedom.
type Fact struct {
	Name  string
	Value float64
}

// Verdict is how one band, on one region and at one level, fared in each lane.
// A lane that is in neither Missed nor the outcome's Failed is covered.
type Verdict struct {
	// Missed marks the lanes where the band does not hold its target. Above and
	// Below mark those where the target left it on that side; an ellipsoid has
	// no sides.
	Missed, Above, Below vec.Mask
	// Width is the full width averaged over the region, if the setting asks for
	// it. It is +Inf for a one-sided band or an infinite region, and NaN for an
	// ellipsoid.
	Width vec.Row
}

// Outcome is how one band fared on the loaded data. Lanes that were not active
// hold nothing of meaning.
type Outcome struct {
	// Verdicts[region][level] follows the setting's Regions and Alphas.
	Verdicts [][]Verdict
	// Failed[region] marks the lanes where the band could not be built, and
	// Causes[region][lane] says why. A cause's text is the same each time that it
	// arises, so that causes can be counted.
	Failed []vec.Mask
	Causes [][vec.Lanes]error
	// Bandwidth is nil unless the fit chooses its bandwidth from the data.
	Bandwidth *Bandwidth
}

// Bandwidth is the bandwidth that a fit chose in each lane.
type Bandwidth struct {
	// Chosen is in units of x.
	Chosen vec.Row
	// Lowest and Highest mark the lanes where it is at that end of its grid.
	Lowest, Highest vec.Mask
}

// fail records why the band cannot be built on a region in some lanes. The
// first cause stands.
func (o *Outcome) fail(region int, lanes vec.Mask, cause error) {
	for lane := range (lanes &^ o.Failed[region]).Lanes() {
		o.Causes[region][lane] = cause
	}
	o.Failed[region] |= lanes
}

// failEverywhere is fail for every region.
func (o *Outcome) failEverywhere(lanes vec.Mask, cause error) {
	for region := range o.Failed {
		o.fail(region, lanes, cause)
	}
}

// leave records the lanes where the target left the band on each side.
func (v *Verdict) leave(above, below vec.Mask) {
	v.Above, v.Below, v.Missed = above, below, above|below
}

// miss adds one lane to those where the target left the band on a side.
func (v *Verdict) miss(side, lane int) {
	if side == over {
		v.leave(v.Above|1<<lane, v.Below)
	} else {
		v.leave(v.Above, v.Below|1<<lane)
	}
}
