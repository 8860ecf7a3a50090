package bands

import (
	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/critical"
	"github.com/bandsim/bandsim/internal/vec"
)

// farawaySun solves equation (2) of Faraway and Sun (1995), which widens the tube
// band by how much the fit moves when the weights are estimated another way. With
// d the fit less one on pilot weights, δ = sup |d|/(s·u) + bias and γ = Σwd²/s².
func farawaySun(r *request) (procedure, error) {
	bias, err := r.number(optBias, 0)
	if err != nil {
		return nil, err
	}
	if bias < 0 {
		return nil, refuse(optBias, "bias is %g; it bounds an absolute value, so it cannot be negative", bias)
	}
	b, err := newNormalBand(r, normalTraits{}, func(z *zone) *Error {
		if z.predictors() > 1 {
			return refuse(optMethod, "faraway-sun is for one predictor; use tube, sup-t or wild")
		}
		z.tail, z.usesLength, z.shape.Delta = critical.FarawaySun, !z.region.Discrete(), bias
		return nil
	})
	if err != nil || b.ls.Model().Weighting == nil {
		return asProcedure(b, err)
	}
	if r.N < b.basis.Size()+2 {
		return nil, refuse(optFit, "n = %d is too few points for faraway-sun with estimated weights, which needs at least %d", r.N, b.basis.Size()+2)
	}
	if b.pilot, err = r.pilotFit(b.linearModel); err != nil {
		return nil, err
	}
	b.assumes = "the curve is in the model; independent normal errors whose variance changes smoothly with x"
	for _, z := range b.zones {
		k := z.shape.K
		shift := &pilotShift{zone: z, pilot: b.pilot, bias: bias, own: sharedGauge{ruler: z.ruler}, gap: vec.NewBlock(k), lane: make([]float64, k)}
		z.complete, z.below, z.rootFrom = shift.measure, critical.Tube, critical.FarawaySunRoot
	}
	return b, nil
}

// pilotFit has smoothed weights, by default with 2/3 of the bandwidth.
func (r *request) pilotFit(model *linearModel) (*linearFit, error) {
	var smoothing estimators.Smoothed
	var err error
	if r.given(optPilotBandwidth) {
		smoothing.Bandwidth, err = r.positive(optPilotBandwidth, 0)
	} else {
		smoothing, err = r.smoothing()
		smoothing = estimators.Smoothed{Bandwidth: smoothing.Bandwidth * 2 / 3, Share: smoothing.Share * 2 / 3}
	}
	if err != nil {
		return nil, err
	}
	return model.fitOf(estimators.Model{Basis: model.basis, N: r.N, X: r.X, Weighting: smoothing}, "smoothed", true)
}

// pilotShift finds δ and γ on one zone.
type pilotShift struct {
	zone  *zone
	pilot *linearFit
	bias  float64
	// own is a gauge apart from the zone's, whose last scan is of the fit's error.
	own  sharedGauge
	gap  vec.Block
	lane []float64
}

func (p *pilotShift) measure(lane int) {
	g := &p.own
	fit := g.current().fit
	if g.scanned.stale(g.cell) {
		vec.Difference(p.gap, fit.Beta, p.pilot.current().fit.Beta)
		g.suprema = g.ready().scan(p.gap, &fit.S, false)
		g.scanned.done(g.cell)
	}
	side := over
	if g.suprema.most[under][lane] > g.suprema.most[over][lane] {
		side = under
	}
	if g.gauge.refine(side, lane); g.suprema.most[1-side][lane] > g.suprema.least[side][lane] {
		g.gauge.refine(1-side, lane)
	}
	p.zone.shape.Delta = p.bias + max(g.suprema.least[over][lane], g.suprema.least[under][lane])
	p.zone.shape.Gamma = fit.Distance(p.gap.Lane(p.lane, lane), lane)
}
