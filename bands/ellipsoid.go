package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/critical"
)

// ellipsoidSet is the confidence set (β̂−β)ᵀXᵀWX(β̂−β) ≤ k·s²·F(k, ν).
type ellipsoidSet struct {
	*zone
	truth, gap []float64
}

func ellipsoid(r *request) (procedure, error) {
	if r.given(optTarget) && r.word(optTarget) != targetCoefficients {
		return nil, refuse(optTarget, "an ellipsoid is for target: coefficients; the band that it implies for the curve is scheffe")
	}
	fit, err := r.linearFit(fitTraits{scale: true})
	if err != nil {
		return nil, err
	}
	ruler, err := newRuler(fit, targetCoefficients, 0, hyperbolic)
	if err != nil {
		return nil, err
	}
	k := fit.basis.Size()
	z := &zone{sharedGauge: ruler.sharedGauge(), shape: critical.Shape{K: k}, tail: critical.Scheffe}
	return &ellipsoidSet{zone: z, truth: fit.coefficientsOn(ruler.region, 0), gap: make([]float64, k)}, nil
}

func (e *ellipsoidSet) judge(out *Outcome) {
	verdicts := out.Verdicts[0]
	for level := range verdicts {
		verdicts[level].Missed = 0
		verdicts[level].Width.Fill(math.NaN())
	}
	for lane := range e.reportFailures(out).Lanes() {
		for j, coefficient := range e.truth {
			e.gap[j] = e.fit.Beta[j][lane] - coefficient
		}
		distance := math.Sqrt(e.fit.Distance(e.gap, lane))
		for level := range verdicts {
			if outside, err := e.outside(distance, level, lane); err != nil {
				out.failEverywhere(1<<lane, err)
			} else if outside {
				verdicts[level].Missed |= 1 << lane
			}
		}
	}
	for _, others := range out.Verdicts[1:] {
		copy(others, verdicts)
	}
}

func (e *ellipsoidSet) outside(distance float64, level, lane int) (bool, error) {
	if math.IsNaN(distance) {
		return false, errNaN
	}
	if e.varies() {
		e.measure(lane)
		return e.tail(&e.shape, distance) < e.Alphas[level], nil
	}
	c, err := e.constant(level, lane)
	return distance > c, err
}

func (e *ellipsoidSet) draw(_, level, lane int) (Band, error) {
	shadow := normalBand{linearFit: e.linearFit, sides: sides{true, true}, zones: []*zone{e.zone}, assumes: e.assumptions()}
	return shadow.draw(0, level, lane)
}
