package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// trial is a resampledBand on one region.
type trial struct {
	pivots    [2]*pivots
	sides     sides
	rule      scaleRule
	symmetric bool
	supremum  func(side, resample int) float64
	// spare[level] is how many resamples may lie outside the band.
	spare     []int
	mostSpare int
	// beyond counts, for each side, the resamples so far that outdo the data's limit.
	limit  [2]float64
	beyond [2]int

	verdicts  []Verdict
	undefined vec.Mask
	constants [][vec.Lanes][2]float64
}

func (t *trial) begin() {
	t.limit, t.beyond = [2]float64{t.pivots[over].observed[over], t.pivots[under].observed[under]}, [2]int{}
	if t.symmetric && t.sides.both() {
		t.limit[over] = max(t.limit[over], t.limit[under])
		t.limit[under] = t.limit[over]
	}
}

// covers reports whether the resamples so far show that the band covers at every
// level. Under any scale a constant is at least its side's (spare+1)-th largest.
func (t *trial) covers() bool {
	return (!t.sides[over] || t.beyond[over] > t.mostSpare) && (!t.sides[under] || t.beyond[under] > t.mostSpare)
}

// count takes in a block of resamples and returns covers.
func (t *trial) count(block int) bool {
	if t.covers() {
		return true
	}
	above := vec.Exceeds(&t.pivots[over].least[over][block], t.limit[over])
	below := vec.Exceeds(&t.pivots[under].least[under][block], t.limit[under])
	if t.symmetric && t.sides.both() {
		above, below = above|below, above|below
	}
	t.beyond[over] += above.Count()
	t.beyond[under] += below.Count()
	return t.covers()
}

// settle writes one lane's verdicts, and its constants and widths if asked.
func (t *trial) settle(s *resampling, lane int, scale bool) {
	up, down := t.pivots[over], t.pivots[under]
	if t.undefined &^= 1 << lane; math.IsNaN(up.observed[over]) || math.IsNaN(down.observed[under]) {
		t.undefined |= 1 << lane
	}
	for level, spare := range t.spare {
		v := &t.verdicts[level]
		v.leave(v.Above&^(1<<lane), v.Below&^(1<<lane))
		if t.covers() && !scale {
			continue
		}
		c := t.choose(s, spare)
		for side, p := range t.pivots {
			if p.observed[side] > c[side] {
				v.miss(side, lane)
			}
		}
		t.constants[level][lane] = c
		if v.Width[lane] = math.Inf(1); t.sides.both() && up.region.Bounded() {
			v.Width[lane] = s.observed.fit.S[0] * (c[over]*up.mean + c[under]*down.mean)
		}
	}
}

func (t *trial) choose(s *resampling, spare int) [2]float64 {
	found, c := tops{of: t.supremum}, [2]float64{math.Inf(1), math.Inf(1)}
	for side, p := range t.pivots {
		if t.sides[side] {
			found.ranked[side] = p.largest(s, side)[:spare+1]
			c[side] = found.ranked[side][spare].value
		}
	}
	if t.sides.both() {
		return t.rule(found, spare)
	}
	return c
}
