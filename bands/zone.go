package bands

import (
	"errors"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/critical"
	"github.com/bandsim/bandsim/internal/vec"
)

// zone is a normalBand on one region.
type zone struct {
	*sharedGauge
	shape critical.Shape
	tail  critical.Tail
	// usesLength says that the tail reads κ.
	usesLength bool
	// infiniteDF says that it takes ν as infinite, whatever the fit says.
	infiniteDF bool
	// complete, if not nil, fills in what else the tail reads, for one lane. Then
	// below is a tail that reads no more than κ and ν, and gives no greater constant.
	complete func(lane int)
	below    critical.Tail
	// rootFrom, if not nil, is a quick root, given that of below.
	rootFrom func(s *critical.Shape, alpha, start float64) float64

	// For each level: the constant if it is the same for all data, else a table.
	constants []float64
	tables    []*critical.Table
	widths    vec.Row
}

// varies reports whether the constant depends on the data.
func (z *zone) varies() bool {
	return !z.ls.FixedShape() && (z.usesLength || z.complete != nil || z.ls.Model().TraceDF)
}

func (z *zone) df(lane int) float64 {
	if z.infiniteDF {
		return math.Inf(1)
	}
	return z.current().fit.DF[lane]
}

// measure sets the zone's shape to that of one lane.
func (z *zone) measure(lane int) {
	z.shape.DF = z.df(lane)
	if z.usesLength {
		z.shape.Length = z.ready().length(lane, !z.shape.OneSided)
	}
	if z.complete != nil {
		z.complete(lane)
	}
}

var errNoConstant = errors.New("the critical constant has no solution, or the basis oscillates too fast on the region to find it")

// constant solves for c at one level in one lane, and leaves that lane's shape.
func (z *zone) constant(level, lane int) (float64, error) {
	if z.constants != nil {
		return z.constants[level], nil
	}
	z.measure(lane)
	if z.varies() {
		return z.root(level)
	}
	constants := make([]float64, len(z.Alphas))
	for i := range constants {
		var err error
		if constants[i], err = z.root(i); err != nil {
			return 0, err
		}
	}
	z.constants = constants
	return constants[level], nil
}

func (z *zone) root(level int) (float64, error) {
	c, err := critical.Root(z.tail, &z.shape, z.Alphas[level])
	if err != nil {
		return 0, errNoConstant
	}
	return c, nil
}

func (z *zone) judgeByConstant(verdicts []Verdict, sides sides, lanes vec.Mask) error {
	if _, err := z.constant(0, 0); err != nil {
		return err
	}
	for level, c := range z.constants {
		var left [2]vec.Mask
		for side, limited := range sides {
			if limited {
				left[side] = z.exceeding(side, lanes, c)
			}
		}
		verdicts[level].leave(left[over], left[under])
	}
	return nil
}

// judgeByTail finds no constant: the band covers exactly when the tail at the
// observed supremum is at least α. Most suprema are below a bound on every
// constant, and need not even that. It returns the lanes where the tail is NaN.
func (z *zone) judgeByTail(verdicts []Verdict, sides sides, lanes vec.Mask) (failed vec.Mask) {
	floor := z.floor(lanes)
	for level := range verdicts {
		verdicts[level].leave(0, 0)
	}
	for side, limited := range sides {
		if !limited {
			continue
		}
		for lane := range (lanes & vec.Exceeds(z.suprema.most[side], floor)).Lanes() {
			z.measure(lane)
			tail := z.observedTail(side, lane)
			if math.IsNaN(tail) {
				failed |= 1 << lane
			}
			for level, alpha := range z.Alphas {
				if tail < alpha {
					verdicts[level].miss(side, lane)
				}
			}
		}
	}
	return failed
}

// observedTail is the tail at a lane's supremum, or at a bound on the supremum that
// gives the same verdict at every level.
func (z *zone) observedTail(side, lane int) float64 {
	at := func(bound *vec.Row) float64 {
		if math.IsInf(bound[lane], 1) {
			return 0
		}
		return z.tail(&z.shape, max(bound[lane], 0))
	}
	least, most := z.suprema.least[side], z.suprema.most[side]
	smallest := at(most)
	if least[lane] == most[lane] || smallest >= slices.Max(z.Alphas) {
		return smallest
	}
	if largest := at(least); !slices.ContainsFunc(z.Alphas, func(alpha float64) bool { return smallest < alpha && alpha <= largest }) {
		return smallest
	}
	z.gauge.refine(side, lane)
	return at(least)
}

// floor is a lower bound on the constant of every level in the given lanes.
func (z *zone) floor(lanes vec.Mask) float64 {
	if z.tables == nil {
		tail, base := z.tail, z.shape
		if z.complete != nil {
			tail = z.below
		}
		base.DF = float64(z.N - z.basis.Size())
		if df := z.df(0); math.IsInf(df, 1) {
			base.DF = df
		}
		for _, alpha := range z.Alphas {
			z.tables = append(z.tables, critical.NewTable(tail, base, alpha))
		}
	}
	lowest := 0
	for level, alpha := range z.Alphas {
		if alpha > z.Alphas[lowest] {
			lowest = level
		}
	}
	length, df := 0.0, 0.0
	if z.usesLength {
		length = z.gauge.leastLength(lanes)
	}
	for lane := range lanes.Lanes() {
		if own := z.fit.DF[lane]; own > df {
			df = own
		}
	}
	if z.infiniteDF {
		df = math.Inf(1)
	}
	if floor := z.tables[lowest].Floor(length, df); z.Alphas[lowest] <= 0.5 && floor > 0 {
		return floor
	}
	return 0
}

func (z *zone) measureWidths(verdicts []Verdict, sides sides, lanes vec.Mask) {
	if !sides.both() || !z.region.Bounded() {
		for level := range verdicts {
			verdicts[level].Width.Fill(math.Inf(1))
		}
		return
	}
	vec.Mul(z.widths.Block(), z.gauge.meanSpread().Block(), z.fit.S.Block())
	for level, c := range z.constants {
		vec.ShiftScale(verdicts[level].Width.Block(), z.widths.Block(), 0, 2*c)
	}
	if !z.varies() {
		return
	}
	for lane := range lanes.Lanes() {
		z.measure(lane)
		for level := range verdicts {
			verdicts[level].Width[lane] = 2 * z.quickRoot(level) * z.widths[lane]
		}
	}
}

// quickRoot is the constant for the zone's shape, to about eight digits. Where
// there is none, the band is infinitely wide.
func (z *zone) quickRoot(level int) float64 {
	c := math.NaN()
	switch {
	case z.complete == nil:
		c = z.tables[level].At(z.shape.Length, z.shape.DF)
	case z.rootFrom != nil:
		c = z.rootFrom(&z.shape, z.Alphas[level], z.tables[level].Floor(z.shape.Length, z.shape.DF))
	}
	if !math.IsNaN(c) {
		return c
	}
	if c, err := z.root(level); err == nil {
		return c
	}
	return math.Inf(1)
}

func (z *zone) facts() (facts []Fact) {
	s := &z.shape
	switch {
	case s.Area > 0:
		facts = append(facts, Fact{"surface area", s.Area}, Fact{"boundary length", s.Length})
	case z.usesLength:
		facts = append(facts, Fact{"kappa", s.Length})
	}
	if s.Delta > 0 || s.Gamma > 0 {
		facts = append(facts, Fact{"delta", s.Delta}, Fact{"gamma", s.Gamma})
	}
	return facts
}

// newObservation gives the fresh observations that one lane is judged against.
func (z *zone) newObservation(lane int) func(x []float64) float64 {
	z.observed()
	fresh := z.gauge.(*gridGauge).fresh
	return func(x []float64) float64 {
		node := z.nodeAt(x, lane)
		if node < 0 {
			return math.NaN()
		}
		return z.Truth(x) + z.Sigma*fresh.values[node][lane]
	}
}
