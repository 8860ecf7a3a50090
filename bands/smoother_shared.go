package bands

import (
	"errors"
	"math/bits"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// smoothing is one kernel or local fit of a cell, with its bandwidth search. It
// judges all its bands together, since on a random design it holds only one
// lane's fit at a time.
type smoothing struct {
	*cell
	spec     estimators.Smoothing
	weighted bool
	// fit has the cell's design. If that is random, it has a stand-in until it has
	// a lane's.
	fit   *estimators.Smoother
	bands []*smootherBand
	// correct says that some band needs the bias correction.
	correct bool

	fitted, judged freshness
	chosen         Bandwidth
	// curve is the truth at the design's points, once fit has been given it.
	curve []float64

	stations stations
	lattice  *latticeTargets
	values   vec.Block
	x, w     []float64 // of a lane of a random design
	point    [1]float64
	ownRange [1]Interval
}

func newSmoothing(c *cell, spec estimators.Smoothing, weighted bool) (*smoothing, error) {
	switch {
	case c.predictors() > 1:
		return nil, refuse(optFit, "a kernel or local fit takes one predictor, and there are %d; use a least-squares fit", c.predictors())
	case c.random() && spec.Kind == estimators.PeriodicKernel:
		return nil, refuse(optFit, "periodic-kernel needs equally spaced points, but the design is random; use gasser-muller or local(d)")
	}
	s := &smoothing{cell: c, spec: spec, weighted: weighted, fit: estimators.NewSmoother(spec)}
	var x, weights []float64
	if c.random() {
		// What cannot be fitted on an even spread over the support is refused at once.
		for i := range c.N {
			x = append(x, c.Support.at(float64(i)/float64(max(c.N-1, 1))))
		}
		// A sample has neighbours far closer than that, and one pair is all that this fit asks.
		if spec.Kind == estimators.GasserMuller && c.N > 1 {
			x[1] = x[0] + (x[1]-x[0])/float64(c.N)
		}
	} else if x = c.X[0]; weighted {
		weights = c.Weights
	}
	if err := s.fit.SetDesign(x, weights); err != nil {
		return nil, blame(err)
	}
	for region := range c.Regions {
		if fault := s.checkRegion(region); fault != nil {
			return nil, fault.on(region)
		}
	}
	// A dozen blocks of work, and tables for the candidates up to their budgets.
	c.reserve(12 * c.N)
	c.bytes += min(int64(c.N)*int64(s.fit.Candidates())*100, 2*stationBudget)
	return s, nil
}

func (s *smoothing) checkRegion(region int) *Error {
	r, widest := s.Regions[region], s.fit.Candidates()-1
	if !r.Bounded() {
		return refuse(optFit, "a kernel or local fit says nothing far from the design, so the region must be bounded")
	}
	if err := s.reaches(s.fit, region, widest); err != nil {
		return blame(err)
	}
	if s.Truth != nil && s.tooFine(region, widest) {
		return refuse(optBandwidth, "%v", errGridTooFine)
	}
	ownDomain := s.random() && s.spec.Kind == estimators.GasserMuller && s.spec.From == s.spec.To && (s.Support.From < 0 || s.Support.To > 1)
	if ownDomain && r.Kind == Union && (r.Pieces[0].From <= s.Support.From || r.Pieces[len(r.Pieces)-1].To >= s.Support.To) {
		return refuse(optDomain, "the region reaches beyond the range of every sample, which is gasser-muller's default domain; give domain: %v, or use the region range", s.Support)
	}
	return nil
}

// piecesOf returns a region's intervals and points, or none for the design's points.
func (s *smoothing) piecesOf(fit *estimators.Smoother, region int) []Interval {
	if s.Regions[region].Kind == DesignRange {
		x, _ := fit.Design()
		s.ownRange[0] = Interval{x[0], x[len(x)-1]}
		return s.ownRange[:]
	}
	return s.Regions[region].Pieces
}

func (s *smoothing) reaches(fit *estimators.Smoother, region, candidate int) error {
	for _, piece := range s.piecesOf(fit, region) {
		if err := fit.Reaches(candidate, piece.From, piece.To); err != nil {
			return err
		}
	}
	return nil
}

var (
	errSmootherNotFinite = errors.New("the fit is singular or not finite at every bandwidth")
	errSmootherDesign    = errors.New("the design has too few different points for the fit")
	errSmootherWidth     = errors.New("the bandwidth does not suit the design and the region: it leaves too few neighbours, or does not fit in the domain")
	errSmootherDomain    = errors.New("the design or the region leaves the domain")
)

// steady replaces a complaint that quotes one data set's numbers by one that can
// be counted.
func steady(err error) error {
	var known *estimators.SmoothingError
	switch {
	case !errors.As(err, &known):
		return err
	case known.Cause == "bandwidth":
		return errSmootherWidth
	case known.Cause == "domain":
		return errSmootherDomain
	}
	return errSmootherDesign
}

// fitFixed fits every active lane of a fixed design, once for each load.
func (s *smoothing) fitFixed() {
	if s.fitted.stale(s.cell) {
		s.fit.Fit(s.data.Y, s.data.Active)
		s.fitted.done(s.cell)
	}
}

// fitRandom fits one lane of a random design.
func (s *smoothing) fitRandom(fit *estimators.Smoother, lane int) error {
	if s.x == nil {
		if s.x = make([]float64, s.N); s.weighted {
			s.w = make([]float64, s.N)
		}
	}
	if s.weighted {
		s.data.W.Lane(s.w, lane)
	}
	if err := fit.SetDesign(s.data.X.Lane(s.x, lane), s.w); err != nil {
		return err
	}
	fit.Fit(s.data.Y, 1<<lane)
	return nil
}

// truthAt appends the true curve at some points.
func (s *smoothing) truthAt(dst, points []float64) []float64 {
	for _, s.point[0] = range points {
		dst = append(dst, s.Truth(s.point[:]))
	}
	return dst
}

// giveCurve hands the true curve to the cell's fit, once for each design.
func (s *smoothing) giveCurve() {
	if len(s.curve) > 0 {
		return
	}
	if s.random() {
		x, _ := s.fit.Design()
		s.curve = s.truthAt(s.curve, x)
	} else {
		s.curve = s.truthAt(s.curve, s.X[0])
	}
	s.fit.SetCurve(s.curve)
}

func (s *smoothing) judgeAll() {
	s.chosen = Bandwidth{}
	for _, b := range s.bands {
		if b.outcome.Verdicts == nil {
			b.outcome = s.newOutcome()
		}
		clear(b.outcome.Failed)
		for _, verdicts := range b.outcome.Verdicts {
			clear(verdicts)
		}
	}
	if !s.random() {
		s.fitFixed()
		s.judgeFitted(s.data.Active)
		return
	}
	for lane := range s.data.Active.Lanes() {
		s.curve = s.curve[:0]
		if err := s.fitRandom(s.fit, lane); err != nil {
			s.failAll(1<<lane, steady(err))
			continue
		}
		s.judgeFitted(1 << lane)
	}
}

func (s *smoothing) failAll(lanes vec.Mask, cause error) {
	for _, b := range s.bands {
		b.outcome.failEverywhere(lanes, cause)
	}
}

// judgeFitted judges lanes that share the fit's design.
func (s *smoothing) judgeFitted(lanes vec.Mask) {
	for lane := range lanes.Lanes() {
		candidate := s.fit.Choice[lane]
		if candidate < 0 {
			s.failAll(1<<lane, errSmootherNotFinite)
			lanes &^= 1 << lane
			continue
		}
		s.chosen.Chosen[lane], _ = s.fit.Bandwidth(candidate)
		s.chosen.Lowest |= laneIf(candidate == 0, lane)
		s.chosen.Highest |= laneIf(candidate == s.fit.Candidates()-1, lane)
	}
	for region, r := range s.Regions {
		if s.spec.Kind == estimators.PeriodicKernel && r.Kind == DesignPoints {
			s.judgeLattice(region, lanes)
			continue
		}
		for rest := lanes; rest != 0; {
			candidate, group := s.fit.Choice[bits.TrailingZeros16(uint16(rest))], vec.Mask(0)
			for lane := range rest.Lanes() {
				group |= laneIf(s.fit.Choice[lane] == candidate, lane)
			}
			s.judgeGroup(region, candidate, group)
			rest &^= group
		}
	}
}

func oneIf(holds bool) int { return int(laneIf(holds, 0)) }

// judgeGroup judges the lanes that chose one candidate.
func (s *smoothing) judgeGroup(region, candidate int, lanes vec.Mask) {
	st := s.station(region, candidate)
	for _, b := range s.bands {
		if err := st.faultFor(b); err != nil {
			b.outcome.fail(region, lanes, err)
		}
	}
	if st.fault != nil {
		return
	}
	if len(s.values) < len(st.truth) {
		s.values = vec.NewBlock(len(st.truth) + len(st.truth)/8)
	}
	values := s.values[:len(st.truth)]
	level := s.fit.Values(values, &st.probe, lanes)
	for _, corrected := range [...]bool{false, true} {
		var shared [2][2]gaps
		ready := !corrected
		for _, b := range s.bands {
			if b.corrected != corrected || st.faultFor(b) != nil {
				continue
			}
			if !ready {
				s.fit.Correct(values, &st.probe, lanes)
				ready = true
			}
			norm := oneIf(b.correctedNorm)
			g := &shared[oneIf(b.smoothedTarget)][norm]
			if !g.found {
				vec.Gaps(&g.over, &g.under, values, level, s.target(st, b), st.inverseNorms[norm])
				g.found = true
			}
			var one, meanNorm vec.Row
			one.Fill(1)
			meanNorm.Fill(st.meanNorms[norm])
			b.record(region, lanes, g, &one, &meanNorm)
		}
	}
}

// latticeTargets is the truth at a periodic design's points, and constant vectors
// of that length.
type latticeTargets struct {
	truth, zeros, ones []float64
	fault              error
	// norms holds those of the fit and of the corrected fit, for the loaded data.
	norms [2]vec.Row
}

// judgeLattice judges a periodic kernel at the design's points, where one
// transform serves all the lanes whatever their bandwidths.
func (s *smoothing) judgeLattice(region int, lanes vec.Mask) {
	if s.lattice == nil {
		x, _ := s.fit.Design()
		t := &latticeTargets{truth: s.truthAt(nil, x), zeros: make([]float64, s.N), ones: make([]float64, s.N)}
		for i := range t.ones {
			t.ones[i] = 1
		}
		s.lattice, t.fault = t, checkTruth(t.truth)
	}
	s.lattice.norms = [2]vec.Row{s.fit.LatticeNorms(false), s.fit.LatticeNorms(true)}
	for _, corrected := range [...]bool{false, true} {
		var shared [2]gaps
		for _, b := range s.bands {
			if s.lattice.fault != nil {
				b.outcome.fail(region, lanes, s.lattice.fault)
			} else if b.corrected == corrected {
				s.judgeOnLattice(b, &shared[oneIf(b.smoothedTarget)], region, lanes)
			}
		}
	}
}

func (s *smoothing) judgeOnLattice(b *smootherBand, g *gaps, region int, lanes vec.Mask) {
	if !g.found {
		target := s.lattice.truth
		if b.smoothedTarget {
			// The fit is linear, so it misses the smoothed curve by its fit to the errors.
			s.giveCurve()
			target = s.lattice.zeros
		}
		values, level := s.fit.OnLattice(b.corrected, b.smoothedTarget)
		vec.Gaps(&g.over, &g.under, values, &level, target, s.lattice.ones)
		g.found = true
	}
	norms := &s.lattice.norms[oneIf(b.correctedNorm)]
	b.record(region, lanes, g, norms, norms)
}
