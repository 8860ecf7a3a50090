package bands

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// Interval is the closed interval from From to To. It may be a single point,
// and its ends may be infinite.
type Interval struct{ From, To float64 }

// RegionKind says how a region is given.
type RegionKind int

// The kinds of region.
const (
	DesignRange  RegionKind = iota // the range of the design; its bounding box with several predictors
	DesignPoints                   // the design's points
	Union                          // intervals and points of one predictor
	Box                            // one interval for each predictor
)

// Region is the set of x on which a band must hold. The zero value is the range
// of the design.
type Region struct {
	Kind RegionKind
	// Pieces are the parts of a Union, in order and apart, or the sides of a Box.
	Pieces []Interval
}

const regionForms = "[a, b], range, design, points(a, b, ...), union([a, b], c, ...) or box([a, b], [c, d], ...)"

// ParseRegion reads [a, b], range, design, points(a, b, ...),
// union([a, b], c, ...) or box([a, b], [c, d], ...). Any number may be a
// constant formula. Pieces that touch or overlap are joined.
func ParseRegion(text string) (Region, error) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") {
		piece, err := parseInterval(text)
		return Region{Union, []Interval{piece}}, err
	}
	name, args, err := formula.Call(text)
	if err != nil {
		return Region{}, fmt.Errorf("found %s; a region is %s", suggest.Cut(text), regionForms)
	}
	names := []string{"range", "design", "points", "union", "box"}
	switch {
	case !slices.Contains(names, name):
		return Region{}, fmt.Errorf("found %s; a region is %s%s", suggest.Cut(text), regionForms, suggest.Hint(name, names))
	case (name == "range" || name == "design") != (len(args) == 0):
		return Region{}, fmt.Errorf("found %s; a region is %s", suggest.Cut(text), regionForms)
	case name == "range":
		return Region{Kind: DesignRange}, nil
	case name == "design":
		return Region{Kind: DesignPoints}, nil
	}
	pieces := make([]Interval, len(args))
	for i, arg := range args {
		bracketed := strings.HasPrefix(strings.TrimSpace(arg), "[")
		switch {
		case bracketed && name == "points":
			err = errors.New("points takes numbers; use union(...) to include an interval")
		case bracketed || name == "box":
			pieces[i], err = parseInterval(arg)
		default:
			pieces[i], err = parsePoint(arg)
		}
		if err != nil {
			return Region{}, err
		}
	}
	if name == "box" && len(pieces) > 1 {
		return Region{Box, pieces}, nil
	}
	return Region{Union, joined(pieces)}, nil
}

func parsePoint(text string) (Interval, error) {
	x, err := formula.Constant(text)
	if err == nil && !finite(x) {
		err = fmt.Errorf("the point %s is not finite", suggest.Cut(text))
	}
	return Interval{x, x}, err
}

func parseInterval(text string) (Interval, error) {
	inner, opened := strings.CutPrefix(strings.TrimSpace(text), "[")
	inner, closed := strings.CutSuffix(inner, "]")
	_, ends, err := formula.Call("ends(" + inner + ")")
	if !opened || !closed || err != nil || len(ends) != 2 {
		return Interval{}, fmt.Errorf("found %s; an interval is two numbers in brackets, as in [0, 1]", suggest.Cut(text))
	}
	var piece Interval
	if piece.From, err = formula.Constant(ends[0]); err != nil {
		return Interval{}, err
	}
	if piece.To, err = formula.Constant(ends[1]); err != nil {
		return Interval{}, err
	}
	switch {
	case piece.From < piece.To:
		return piece, nil
	case piece.From > piece.To:
		return Interval{}, fmt.Errorf("the interval %v is reversed; write %v", piece, Interval{piece.To, piece.From})
	}
	return Interval{}, fmt.Errorf("the interval %s has no length; for one point write points(...)", suggest.Cut(text))
}

// joined sorts the pieces and joins those that meet.
func joined(pieces []Interval) []Interval {
	slices.SortFunc(pieces, func(a, b Interval) int { return cmp.Compare(a.From, b.From) })
	kept := pieces[:1]
	for _, piece := range pieces[1:] {
		if last := &kept[len(kept)-1]; piece.From <= last.To {
			last.To = max(last.To, piece.To)
		} else {
			kept = append(kept, piece)
		}
	}
	return kept
}

func numberText(x float64) string {
	if math.IsInf(x, 0) {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	}
	return strconv.FormatFloat(x+0, 'g', -1, 64)
}

// String gives the interval as [a, b], or a point as its number.
func (p Interval) String() string {
	if p.From == p.To {
		return numberText(p.From)
	}
	return "[" + numberText(p.From) + ", " + numberText(p.To) + "]"
}

// String gives the region in the form that [ParseRegion] reads.
func (r Region) String() string {
	parts := make([]string, len(r.Pieces))
	for i, piece := range r.Pieces {
		parts[i] = piece.String()
	}
	list := strings.Join(parts, ", ")
	switch {
	case r.Kind == DesignRange:
		return "range"
	case r.Kind == DesignPoints:
		return "design"
	case r.Kind == Box:
		return "box(" + list + ")"
	case r.Discrete():
		return "points(" + list + ")"
	case len(parts) == 1:
		return list
	}
	return "union(" + list + ")"
}

// Discrete reports whether the region is a finite set of points.
func (r Region) Discrete() bool {
	if r.Kind != Union {
		return r.Kind == DesignPoints
	}
	return !slices.ContainsFunc(r.Pieces, func(p Interval) bool { return p.From < p.To })
}

// Bounded reports whether the region has no infinite end.
func (r Region) Bounded() bool {
	return !slices.ContainsFunc(r.Pieces, func(p Interval) bool { return !finite(p.From) || !finite(p.To) })
}

// resolve checks a region against the design, and writes out the range of a
// fixed design as a Union or a Box.
func (s *Setting) resolve(r Region) (Region, error) {
	d := s.predictors()
	switch {
	case r.Kind == DesignPoints, r.Kind == DesignRange && s.random():
		return Region{Kind: r.Kind}, nil
	case r.Kind == DesignRange:
		r = Region{Box, make([]Interval, d)}
		for j := range d {
			r.Pieces[j] = s.span(j)
		}
	case r.Kind != Union && r.Kind != Box, len(r.Pieces) == 0:
		return r, errors.New("the region is empty")
	case r.Kind == Union && d > 1:
		return r, fmt.Errorf("the design has %d predictors; use range, design or box(...) with %d intervals", d, d)
	case r.Kind == Box && len(r.Pieces) != d:
		return r, fmt.Errorf("the box has %d sides, but the number of predictors is %d", len(r.Pieces), d)
	case r.Kind == Box && d > 1 && !r.Bounded():
		return r, errors.New("a box must have finite sides")
	}
	for _, piece := range r.Pieces {
		if ordered := piece.From < piece.To || piece.From == piece.To && finite(piece.From); !ordered {
			return r, fmt.Errorf("the interval %v is reversed or empty", piece)
		}
	}
	if d == 1 {
		r = Region{Union, joined(slices.Clone(r.Pieces))}
	}
	return r, nil
}
