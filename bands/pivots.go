package bands

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/internal/vec"
)

// pivots are the suprema, by one ruler, of one data set and of its resamples.
type pivots struct {
	*ruler
	gauge  gauge
	shaped bool
	// observed holds the data's own suprema, and mean the template's mean.
	observed [2]float64
	mean     float64
	// least and most bound the resamples' suprema, sixteen to a row.
	least, most [2]vec.Block
	// top holds the keep largest on each side, largest first, once ranked.
	keep    int
	top     [2][]ranked
	ranked  [2]bool
	scratch vec.Row
}

// ranked is one resample's supremum.
type ranked struct {
	value    float64
	resample int
}

func (p *pivots) prepare(blocks int) {
	p.gauge = p.newGauge()
	for side := range p.least {
		p.least[side] = vec.NewBlock(blocks)
		if p.most[side] = p.least[side]; p.gauge.rough() {
			p.most[side] = vec.NewBlock(blocks)
		}
	}
}

func (p *pivots) observe(v *view) {
	if !p.shaped || !p.ls.FixedShape() {
		p.gauge.shape(v)
		p.shaped = true
	}
	p.ranked = [2]bool{}
	if p.Truth == nil {
		return
	}
	if p.Widths && p.region.Bounded() {
		p.mean = p.gauge.meanSpread()[0]
	}
	found := p.gauge.scan(v.fit.Beta, &v.fit.S, true)
	for side := range p.observed {
		p.gauge.refine(side, 0)
		vec.RoundOff(&p.scratch, found.least[side])
		p.observed[side] = p.scratch[0]
	}
}

// record keeps a block's suprema. A resample without a fit counts as infinite,
// and a lane beyond the last resample as less than any.
func (p *pivots) record(block int, found *suprema, void, drawn vec.Mask) {
	void |= found.undefined()
	for side := range p.least {
		least, most := &p.least[side][block], &p.most[side][block]
		// Discrete errors make ties, which rounding error must not break.
		if vec.RoundOff(least, found.least[side]); most != least {
			vec.RoundOff(most, found.most[side])
		}
		for lane := range (void | ^drawn).Lanes() {
			if least[lane] = math.Inf(1); !drawn.Has(lane) {
				least[lane] = math.Inf(-1)
			}
			most[lane] = least[lane]
		}
	}
}

func (p *pivots) value(side, resample int) float64 {
	return p.least[side][resample/vec.Lanes][resample%vec.Lanes]
}

// largest returns the keep largest suprema on a side, each exact. Every other one
// is no larger, and neither is its lower bound, which value gives.
func (p *pivots) largest(s *resampling, side int) []ranked {
	if p.ranked[side] {
		return p.top[side][:p.keep]
	}
	p.gather(side, p.floor(side))
	threshold := p.top[side][p.keep-1].value
	if p.gauge.rough() {
		for block := range p.least[side] {
			most, least := &p.most[side][block], &p.least[side][block]
			if open := vec.Greater(most, least) & vec.Exceeds(most, threshold); open != 0 {
				found := s.scan(p, block)
				for lane := range open.Lanes() {
					p.gauge.refine(side, lane)
					vec.RoundOff(&p.scratch, found.least[side])
					least[lane] = p.scratch[lane]
				}
			}
		}
		p.gather(side, math.Nextafter(threshold, math.Inf(-1)))
	}
	p.ranked[side] = true
	return p.top[side][:p.keep]
}

// floor finds by bisection a value that at least keep suprema exceed, and if it
// can, few more: counting across lanes is far quicker than sorting.
func (p *pivots) floor(side int) float64 {
	const tries = 12
	low, high := math.Inf(-1), math.Inf(1)
	guess := floats.Max(p.least[side][0][:]) // about a seventeenth of them exceed it
	for range tries {
		vec.CountAbove(&p.scratch, p.least[side], guess)
		if count := int(vec.Sum(p.scratch[:])); count < p.keep {
			high = guess
		} else if low = guess; count <= p.keep+p.keep/8+2 {
			break
		}
		switch {
		case math.IsInf(low, -1):
			guess = 0.75 * high
		case math.IsInf(high, 1):
			guess = 1.3 * low
		default:
			guess = low/2 + high/2
		}
	}
	return low
}

// gather sorts into top the values above a floor, which need only be few.
func (p *pivots) gather(side int, floor float64) {
	values := p.least[side]
	top := p.top[side][:0]
	for block := range values {
		for lane := range vec.Exceeds(&values[block], floor).Lanes() {
			top = append(top, ranked{values[block][lane], block*vec.Lanes + lane})
		}
	}
	slices.SortFunc(top, func(a, b ranked) int {
		switch {
		case a.value > b.value:
			return -1
		case a.value < b.value:
			return 1
		}
		return a.resample - b.resample
	})
	p.top[side] = top
}
