package bands

import (
	"github.com/bandsim/bandsim/internal/vec"
)

// The sides on which a target can leave a band.
const (
	over  = 0
	under = 1
)

// sides marks the sides on which a band has a limit.
type sides [2]bool

func (r *request) sides() (sides, error) {
	word := r.word(optSide)
	s := sides{over: word != "lower", under: word != "upper"}
	for _, alpha := range r.Alphas {
		if !s.both() && alpha > 0.5 {
			return s, refuse(optSide, "a one-sided band needs alpha of at most 0.5, not %g", alpha)
		}
	}
	return s, nil
}

func (s sides) both() bool { return s[over] && s[under] }

// suprema holds, for each side, the supremum over a region of how far the target
// lies on that side of the fit, in units of s times the template. The supremum is
// between least and most; the two are one row where a scan is exact.
type suprema struct {
	least, most [2]*vec.Row
}

// gauge finds the suprema that a ruler describes.
type gauge interface {
	// shape takes in a fit's design and covariance. It comes before all else.
	shape(v *view)
	// scan measures the curve with coefficients beta, against the target or else
	// against zero. Its result is overwritten by the next scan.
	scan(beta vec.Block, s *vec.Row, againstTarget bool) *suprema
	// rough reports whether even a scan against zero gives only bounds. refine closes
	// the bounds for one lane of the last scan.
	rough() bool
	refine(side, lane int)
	// meanSpread is the template's mean over a bounded region.
	meanSpread() *vec.Row
	// length is κ, the length of the path of the fit's unit weight vector. For
	// two sides a jump of the path to its opposite adds nothing. leastLength is a
	// lower bound for the given lanes.
	length(lane int, twoSided bool) float64
	leastLength(lanes vec.Mask) float64
}

// newGauge takes the closed form where there is one.
func (r *ruler) newGauge() gauge {
	const mostPieces = 8 // beyond this, tabulated points are quicker
	coefficients := r.coefficientsOn(r.region, finestSteps/2+1)
	fewPieces := r.region.Kind == DesignRange || r.region.Kind == Union && (len(r.region.Pieces) <= mostPieces || !r.region.Discrete())
	grid := &gridGauge{ruler: r, deviation: newDeviation(r.basis.Size(), coefficients), continuum: !r.region.Discrete()}
	switch closed := r.isLine() && fewPieces && r.target == targetCurve && r.template.formula == nil; {
	case !closed:
		return grid
	case coefficients == nil:
		return &wrongLineGauge{lineGauge: newLineGauge(r, nil), grid: grid}
	}
	return newLineGauge(r, coefficients)
}

// wrongLineGauge is for a line fitted to a truth that is not one. Only the scan
// against that truth needs a grid.
type wrongLineGauge struct {
	*lineGauge
	grid               *gridGauge
	gridShaped, onGrid bool
}

func (g *wrongLineGauge) shape(v *view) {
	g.lineGauge.shape(v)
	g.gridShaped = false
}

func (g *wrongLineGauge) scan(beta vec.Block, s *vec.Row, againstTarget bool) *suprema {
	if g.onGrid = againstTarget; !g.onGrid {
		return g.lineGauge.scan(beta, s, false)
	}
	if !g.gridShaped {
		g.grid.shape(g.view)
		g.gridShaped = true
	}
	return g.grid.scan(beta, s, true)
}

func (g *wrongLineGauge) refine(side, lane int) {
	if g.onGrid {
		g.grid.refine(side, lane)
	}
}

// reserveGauge estimates a gauge's memory.
func (r *ruler) reserveGauge() {
	nodes := r.pieces(r.region)
	switch {
	case r.region.Kind == Box:
		nodes = r.region.gridSize(boxPoints)
	case !r.region.Discrete():
		nodes *= 16 * r.basis.Size()
	}
	r.reserve(nodes * (2*r.basis.Size() + 10))
}

// deviation takes the truth's coefficients from a fit's, if the truth has any.
type deviation struct {
	inModel     bool
	shift, ones []float64
	gap         vec.Block
}

func newDeviation(k int, truth []float64) deviation {
	d := deviation{inModel: truth != nil, shift: make([]float64, k), ones: make([]float64, k), gap: vec.NewBlock(k)}
	for j, coefficient := range truth {
		d.shift[j], d.ones[j] = -coefficient, 1
	}
	return d
}

// from returns the coefficients of fit − truth, or of the fit alone if it is not
// measured against the target or the truth is not in the model.
func (d *deviation) from(beta vec.Block, againstTarget bool) vec.Block {
	if !againstTarget || !d.inModel {
		return beta
	}
	vec.Affine(d.gap, beta, d.shift, d.ones)
	return d.gap
}

// sharedGauge is a gauge of the loaded data's own fit, shared by the bands and
// levels that measure it alike.
type sharedGauge struct {
	*ruler
	gauge           gauge
	shaped, scanned freshness
	suprema         *suprema
}

func (r *ruler) sharedGauge() *sharedGauge {
	g, _ := share(r.cell, r.key(), func() (*sharedGauge, error) {
		if r.Truth != nil {
			r.reserveGauge()
		}
		return &sharedGauge{ruler: r}, nil
	})
	return g
}

// ready returns the gauge, shaped for the loaded data.
func (g *sharedGauge) ready() gauge {
	if g.shaped.stale(g.cell) {
		v := g.current()
		if g.gauge == nil {
			gauge := g.newGauge()
			gauge.shape(v)
			g.gauge = gauge
		} else if !g.ls.FixedShape() {
			g.gauge.shape(v)
		}
		g.shaped.done(g.cell)
	}
	return g.gauge
}

// observed returns the suprema of the fit's error.
func (g *sharedGauge) observed() *suprema {
	if g.scanned.stale(g.cell) {
		g.suprema = g.ready().scan(g.fit.Beta, &g.fit.S, true)
		g.scanned.done(g.cell)
	}
	return g.suprema
}

// exceeding returns those of the lanes whose supremum on a side is above c.
func (g *sharedGauge) exceeding(side int, lanes vec.Mask, c float64) vec.Mask {
	s := g.suprema
	if lanes &= vec.Exceeds(s.most[side], c); s.most[side] == s.least[side] {
		return lanes
	}
	for lane := range lanes.Lanes() {
		if s.least[side][lane] <= c {
			if g.gauge.refine(side, lane); s.least[side][lane] <= c {
				lanes &^= 1 << lane
			}
		}
	}
	return lanes
}

// undefined returns the lanes where a supremum is NaN.
func (s *suprema) undefined() vec.Mask { return vec.IsNaN(s.least[over]) | vec.IsNaN(s.least[under]) }
