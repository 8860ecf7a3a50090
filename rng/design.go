package rng

import (
	"fmt"
	"math"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vec"
)

// Design is a random design: a sample of x, drawn anew for each data set.
type Design interface {
	// Fill draws a sample into each lane of dst, in rising order.
	Fill(dst Block, s *Stream)

	// String returns the design with its parameters. Streams are keyed on it.
	String() string

	// Support returns the bounds of x, which may be infinite.
	Support() (low, high float64)
}

type design struct {
	law
	low, high float64
}

func (d *design) Support() (low, high float64) { return d.low, d.high }

// IsDesign reports whether the text is meant as a random design, rightly written or not.
func IsDesign(text string) bool {
	name, _, err := formula.Call(text)
	return err == nil && (name == "uniform" || name == "normal")
}

// ParseDesign reads "uniform(a, b)" or "normal(m, s)", s being the standard deviation.
func ParseDesign(text string) (Design, error) {
	name, args, err := formula.Call(text)
	if err != nil || !IsDesign(text) {
		return nil, fmt.Errorf("%s is not a random design; write uniform(a, b) or normal(m, s)", suggest.Cut(text))
	}
	names, build := []string{"a", "b"}, uniformDesign
	if name == "normal" {
		names, build = []string{"m", "s"}, normalDesign
	}
	values, rounded, err := parseParameters(name, names, args)
	if err != nil {
		return nil, err
	}
	for i, value := range values {
		if math.Abs(value) > 1e100 {
			return nil, fmt.Errorf("%s: %s is %g; it must be from -1e100 to 1e100", callText(name, names), names[i], value)
		}
	}
	// The design keeps the exact values, so that uniform(0, 2*pi) ends where an interval does.
	d, err := build(values[0], values[1])
	if err == nil {
		_, err = build(rounded[0], rounded[1])
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", callText(name, names), err)
	}
	d.text = canonicalText(name, rounded)
	return d, nil
}

func uniformDesign(a, b float64) (*design, error) {
	if a >= b {
		return nil, fmt.Errorf("a is %g and b is %g; a must be less than b", a, b)
	}
	return &design{low: a, high: b, law: law{fill: func(dst Block, s *Stream) {
		sortedUniform(dst, s)
		vec.StretchRising(dst, a, b-a, b)
	}}}, nil
}

func normalDesign(mean, deviation float64) (*design, error) {
	if deviation <= 0 {
		return nil, fmt.Errorf("s is %g; a standard deviation must be positive", deviation)
	}
	return &design{low: math.Inf(-1), high: math.Inf(1), law: law{fill: func(dst Block, s *Stream) {
		sortedUniform(dst, s)
		for from := 0; from < len(dst); from += chunkRows {
			part := chunk(dst, from)
			vec.NormalQuantile(part, s.workspace().extra[:])
		}
		vec.StretchRising(dst, mean, deviation, math.MaxFloat64)
	}}}, nil
}

// sortedUniform draws the order statistics of a uniform sample with no sorting:
// they are the running sums of n+1 exponential gaps, over their total.
func sortedUniform(dst Block, s *Stream) {
	total := s.workspace().extra[:1]
	s.exponential(dst)
	s.exponential(total)
	vec.GapsToFractions(dst, &total[0])
}
