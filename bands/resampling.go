package bands

import (
	"math"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// scheme draws the resamples of one data set, sixteen at a time.
type scheme interface {
	// start takes one lane of the fit; observed has that lane in every lane.
	start(observed *view, lane int)
	// next fits so many more resamples: Beta is β* − β̂. It returns the lanes that
	// have no fit, whose pivots are infinite.
	next(fit *estimators.LinearFit, count int, stream *rng.Stream) vec.Mask
}

// resampling is one scheme's resamples of one fit. Bands that differ only in
// template, scale, side, region or level share it. It takes one replication at a
// time, with the resamples across the lanes.
type resampling struct {
	*linearFit
	seen freshness
	// name names the scheme and its stream.
	name      string
	count     int
	newScheme func(*linearFit) scheme
	// reshapes says that each resample has its own covariance.
	reshapes bool
	pivots   []*pivots
	trials   []*trial

	scheme   scheme
	key      derivedKey
	stream   rng.Stream
	observed view
	// resamples has a view for each block of resamples if a rough gauge may need
	// it again, else one for all.
	resamples []view
	// judged marks the lanes whose verdicts are known, and scaled those whose
	// constants are.
	judged, scaled vec.Mask
}

func (s *resampling) blocks() int { return (s.count + vec.Lanes - 1) / vec.Lanes }

func (s *resampling) prepare() {
	k, kept := s.basis.Size(), 1
	s.observed = view{fit: estimators.NewLinearFit(k)}
	if s.random() {
		s.observed.x = vec.NewBlock(s.N)
	}
	for _, p := range s.pivots {
		if p.prepare(s.blocks()); p.gauge.rough() {
			kept = s.blocks()
		}
		if p.template.text == "v" {
			s.observed.centre, s.observed.inverseSpread = make([]float64, s.predictors()), make([]float64, s.predictors())
		}
	}
	s.resamples = make([]view, kept)
	for i := range s.resamples {
		s.resamples[i] = view{fit: estimators.NewLinearFit(k), x: s.observed.x}
	}
	s.scheme = s.newScheme(s.linearFit)
}

// resample settles every trial in one lane, and finds the constants too if asked.
func (s *resampling) resample(lane int, scale bool) {
	if s.seen.stale(s.cell) {
		s.judged, s.scaled = 0, 0
		s.seen.done(s.cell)
	}
	if s.scaled.Has(lane) || !scale && s.judged.Has(lane) {
		return
	}
	if s.scheme == nil {
		s.prepare()
	}
	s.observe(lane)
	s.scheme.start(&s.observed, lane)
	s.stream.Seek(s.key.of(s.data.Key, s.name).At(s.data.First+uint64(lane)), 0)
	// A band that enough resamples already outdo covers whatever the rest hold, so
	// they need not be drawn (Besag and Clifford, 1991).
	for block, open := 0, true; block < s.blocks() && (open || scale); block++ {
		s.drawBlock(block)
		open = false
		for _, t := range s.trials {
			open = !t.count(block) || open
		}
	}
	for _, t := range s.trials {
		t.settle(s, lane, scale)
	}
	s.judged |= 1 << lane
	if scale {
		s.scaled |= 1 << lane
	}
}

// observe measures one lane's own error.
func (s *resampling) observe(lane int) {
	v, observed := s.current(), &s.observed
	spreadFit(observed.fit, v.fit, lane)
	if s.random() {
		spreadLane(observed.x, v.x, lane)
	}
	if observed.centre != nil {
		s.standardise(observed, lane)
	}
	for _, p := range s.pivots {
		p.observe(observed)
	}
	for _, t := range s.trials {
		t.begin()
	}
}

// standardise finds each predictor's mean and spread under one lane's weights.
func (f *linearFit) standardise(v *view, lane int) {
	weights := f.ls.Lane(lane).Weights
	for j := range v.centre {
		x := func(i int) float64 {
			if f.random() {
				return f.data.X[i][lane]
			}
			return f.X[j][i]
		}
		var total, sum, squares float64
		for i, w := range weights {
			total, sum = total+w, sum+w*x(i)
		}
		mean := sum / total
		for i, w := range weights {
			squares += w * (x(i) - mean) * (x(i) - mean)
		}
		v.centre[j], v.inverseSpread[j] = mean, 0
		if squares > 0 {
			v.inverseSpread[j] = math.Sqrt(total / squares)
		}
	}
}

func (s *resampling) drawBlock(block int) {
	count := min(s.count-block*vec.Lanes, vec.Lanes)
	drawn := vec.AllLanes >> (vec.Lanes - count)
	void := s.scheme.next(s.resamples[block%len(s.resamples)].fit, count, &s.stream)
	for _, p := range s.pivots {
		p.record(block, s.scan(p, block), void, drawn)
	}
}

// scan measures a block of resamples, which must be the last or a kept one.
func (s *resampling) scan(p *pivots, block int) *suprema {
	v := &s.resamples[block%len(s.resamples)]
	if s.reshapes {
		p.gauge.shape(v)
	}
	return p.gauge.scan(v.fit.Beta, &v.fit.S, false)
}
