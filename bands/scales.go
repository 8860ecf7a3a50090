package bands

import "math"

// tops are the largest resampled suprema on each side, largest first, and a way to
// look up any resample's supremum.
type tops struct {
	ranked [2][]ranked
	of     func(side, resample int) float64
}

// A scaleRule chooses the two constants so that no more than spare resamples have
// a supremum above either (Hall and Pittelkow, 1990). It needs only the spare+1
// largest on each side.
type scaleRule func(t tops, spare int) [2]float64

var scaleRules = map[string]scaleRule{"symmetric": symmetric, "narrowest": narrowest, "equal-tailed": equalTailed}

// symmetric takes one constant: the (spare+1)-th largest of the resamples' larger
// suprema. It merges the two sides, passing over a resample's second appearance.
func symmetric(t tops, spare int) [2]float64 {
	up, down := t.ranked[over], t.ranked[under]
	for {
		var next ranked
		var seen bool
		if len(down) == 0 || len(up) > 0 && up[0].value >= down[0].value {
			next, up = up[0], up[1:]
			seen = t.of(under, next.resample) > next.value
		} else {
			next, down = down[0], down[1:]
			seen = t.of(over, next.resample) >= next.value
		}
		if !seen {
			if spare--; spare < 0 {
				return [2]float64{next.value, next.value}
			}
		}
	}
}

// narrowest tries each upper constant with the least lower one that goes with it,
// and takes the least sum.
func narrowest(t tops, spare int) [2]float64 {
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for above, upper := range t.ranked[over][:spare+1] {
		if above > 0 && upper.value == t.ranked[over][above-1].value {
			continue
		}
		left := spare - above
		for _, lower := range t.ranked[under] {
			if t.of(over, lower.resample) > upper.value {
				continue
			}
			if left--; left < 0 {
				// Of sums that are equal but for rounding, the first stands.
				if sum := upper.value + lower.value; sum+1e-8*math.Abs(sum) < best[over]+best[under] {
					best = [2]float64{upper.value, lower.value}
				}
				break
			}
		}
	}
	return best
}

// equalTailed takes the same rank on both sides, as far down as it can go.
func equalTailed(t tops, spare int) [2]float64 {
	up, down := t.ranked[over], t.ranked[under]
	outside := func(depth int) (count int) {
		for i := range depth {
			if up[i].value > up[depth].value {
				count++
			}
			if down[i].value > down[depth].value && t.of(over, down[i].resample) <= up[depth].value {
				count++
			}
		}
		return count
	}
	depth := spare / 2 // at most two resamples a rank are outside
	for depth < spare && outside(depth+1) <= spare {
		depth++
	}
	return [2]float64{up[depth].value, down[depth].value}
}
