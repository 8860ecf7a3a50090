package plot

import (
	"math"
	"slices"
	"strconv"
)

// finite also turns away values so large that their difference would overflow.
func finite(v float64) bool { return math.Abs(v) < 1e300 }

// extent is the range of some values. Its zero value is empty.
type extent struct {
	low, high float64
	set       bool
}

func (e *extent) add(log bool, values ...float64) {
	for _, v := range values {
		switch {
		case !finite(v) || log && v <= 0:
		case e.set:
			e.low, e.high = min(e.low, v), max(e.high, v)
		default:
			*e = extent{v, v, true}
		}
	}
}

func (e *extent) join(other extent) {
	if other.set {
		e.add(false, other.low, other.high)
	}
}

// extents returns the ranges of x and y that the panel's contents need.
func (p *Panel) extents(logX, logY bool) (x, y extent) {
	for _, s := range p.Series {
		x.add(logX, s.X...)
		y.add(logY, s.Y...)
		ends, log := &y, logY
		if s.Horizontal {
			ends, log = &x, logX
		}
		ends.add(log, s.Lower...)
		ends.add(log, s.Upper...)
	}
	for _, r := range p.Rules {
		if r.Vertical {
			x.add(logX, r.At)
		} else {
			y.add(logY, r.At)
		}
	}
	if p.Diagonal {
		x.join(y)
		y = x
	}
	return x, y
}

// scale maps an axis' values onto [0, 1].
type scale struct {
	axis      *Axis
	low, high float64 // logarithms on a logarithmic axis
}

func newScale(axis *Axis, e extent) scale {
	if n := len(axis.Categories); n > 0 {
		return scale{axis, float64(n) - 0.5, -0.5}
	}
	if !e.set {
		e = extent{low: 1, high: 1}
	}
	if axis.Log {
		e.low, e.high = math.Log10(e.low), math.Log10(e.high)
	}
	margin := 0.05 * (e.high - e.low)
	if size := math.Abs(e.low); margin <= 1e-14*size || margin < 1e-300 {
		margin = 0.05 * size
		if margin < 1e-300 {
			margin = 1
		}
	}
	return scale{axis, e.low - margin, e.high + margin}
}

// fraction says how far along the axis v lies. What is off the axis goes to its end.
func (s scale) fraction(v float64) float64 {
	if s.axis.Log {
		v = math.Log10(max(v, 0))
	}
	return min(1, max(0, (v-s.low)/(s.high-s.low)))
}

type tick struct {
	at    float64 // a fraction of the axis
	label string
}

// ticks returns the ticks of an axis of the given length. room says how much of
// that length a label needs.
func (s scale) ticks(length float64, room func(label string) float64) []tick {
	if given := s.axis.Ticks; len(given) > 0 {
		if ticks := spaced(s.label(given, shortest), length, room); len(ticks) >= min(3, len(given)) {
			return ticks
		}
	}
	low, high := s.low, s.high
	if s.axis.Log {
		if high-low >= 1 {
			return s.logTicks(length, room)
		}
		low, high = math.Pow(10, low), math.Pow(10, high)
	}
	var ticks []tick
	for most := min(10, max(7, length/28)); most >= 1; most-- {
		all := s.label(roundValues(low, high, most))
		if len(all) < 2 && ticks != nil {
			break
		}
		if ticks = spaced(all, length, room); len(ticks) == len(all) {
			break
		}
	}
	return ticks
}

func (s scale) logTicks(length float64, room func(string) float64) []tick {
	var ticks []tick
	for _, multiples := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
		var values []float64
		for power := int(math.Floor(s.low)); float64(power) <= s.high; power++ {
			for _, m := range multiples {
				values = append(values, m*math.Pow10(power))
			}
		}
		all := s.label(values, shortest)
		if ticks = spaced(all, length, room); len(ticks) == len(all) {
			break
		}
	}
	return ticks
}

// label makes ticks of those values that lie on the axis.
func (s scale) label(values []float64, format func(float64) string) []tick {
	var ticks []tick
	for _, v := range slices.Sorted(slices.Values(values)) {
		if at := s.fraction(v); at > 0 && at < 1 && (!s.axis.Proportion || v > -1e-9 && v < 1+1e-9) {
			ticks = append(ticks, tick{at, format(v)})
		}
	}
	return ticks
}

// spaced drops each tick whose label would touch that of the one before.
func spaced(ticks []tick, length float64, room func(string) float64) []tick {
	var kept []tick
	free := math.Inf(-1)
	for _, t := range ticks {
		if half := room(t.label) / 2; t.at*length-half >= free {
			kept = append(kept, t)
			free = t.at*length + half
		}
	}
	return kept
}

func shortest(v float64) string { return strconv.FormatFloat(v, 'g', 7, 64) }

// roundValues returns the multiples of 1, 2 or 5 times a power of ten that cut
// [low, high] into at most most steps, and a format that tells them apart.
func roundValues(low, high, most float64) ([]float64, func(float64) string) {
	least := (high - low) / most
	power := int(math.Floor(math.Log10(least)))
	step := math.Pow10(power)
	switch ratio := least / step; {
	case ratio > 5:
		power++
		step *= 10
	case ratio > 2:
		step *= 5
	case ratio > 1:
		step *= 2
	}
	var values []float64
	for i, first := 0.0, math.Ceil(low/step); i <= most; i++ {
		values = append(values, (first+i)*step)
	}
	largest := int(math.Floor(math.Log10(max(math.Abs(low), math.Abs(high)))))
	return values, func(v float64) string {
		if v == 0 {
			v = 0 // not -0
		}
		if largest < -4 || largest > 7 && power > 3 {
			return strconv.FormatFloat(v, 'g', max(1, largest-power+1), 64)
		}
		return strconv.FormatFloat(v, 'f', max(0, -power), 64)
	}
}
