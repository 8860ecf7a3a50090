package bands

import (
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// resampledBand is a least-squares band whose constants are order statistics of
// resampled suprema.
type resampledBand struct {
	*resampling
	trials  []*trial // one for each region
	sides   sides
	assumes string
}

// resampledPlan is what a resampling method decides.
type resampledPlan struct {
	fit       *linearFit
	stream    string
	newScheme func(*linearFit) scheme
	reshapes  bool
	target    string
	sides     sides
	templates [2]template
	scale     string
	assumes   string
	// regions, if not nil, are the only ones that the band is for.
	regions []int
}

func newResampledBand(r *request, plan resampledPlan) (procedure, error) {
	count, err := r.count(optResamples, 499, MaxResamples)
	if err != nil {
		return nil, err
	}
	spare := make([]int, len(r.Alphas))
	for level, alpha := range r.Alphas {
		// The band holds m = ⌈(1−α)(B+1)⌉ of the B resamples.
		if spare[level] = min(int(alpha*float64(count+1)*(1+1e-12))-1, count-1); spare[level] < 0 {
			return nil, refuse(optResamples, "%d resamples are too few for alpha = %g, which needs at least %.0f", count, alpha, math.Ceil((1-1e-12)/alpha)-1)
		}
	}
	shared, _ := share(r.cell, fmt.Sprint(plan.fit.description, plan.stream, count), func() (*resampling, error) {
		plan.fit.reserveFit(plan.fit.ls)
		return &resampling{linearFit: plan.fit, name: plan.stream, count: count, newScheme: plan.newScheme, reshapes: plan.reshapes}, nil
	})
	b := &resampledBand{resampling: shared, assumes: plan.assumes, sides: plan.sides, trials: make([]*trial, len(r.Regions))}
	for region := range r.Regions {
		if plan.regions != nil && !slices.Contains(plan.regions, region) {
			continue
		}
		t := &trial{sides: plan.sides, rule: scaleRules[plan.scale], symmetric: plan.scale == "symmetric", spare: spare, mostSpare: slices.Max(spare),
			verdicts: make([]Verdict, len(spare)), constants: make([][vec.Lanes][2]float64, len(spare))}
		for side, template := range plan.templates {
			ruler, err := newRuler(plan.fit, plan.target, region, template)
			if err != nil {
				return nil, err
			}
			t.pivots[side] = shared.pivotsOf(ruler)
			t.pivots[side].keep = max(t.pivots[side].keep, t.mostSpare+1)
		}
		t.supremum = func(side, resample int) float64 { return t.pivots[side].value(side, resample) }
		b.trials[region], shared.trials = t, append(shared.trials, t)
	}
	return b, nil
}

func (s *resampling) pivotsOf(r *ruler) *pivots {
	p, _ := share(s.cell, fmt.Sprint(s.name, s.count, r.key()), func() (*pivots, error) {
		k, p := s.basis.Size(), &pivots{ruler: r}
		r.reserveGauge()
		s.reserve(s.blocks() * (k*k + k + 12))
		s.pivots = append(s.pivots, p)
		return p, nil
	})
	return p
}

func (b *resampledBand) judge(out *Outcome) {
	lanes := b.reportFailures(out)
	for lane := range lanes.Lanes() {
		b.resample(lane, b.Widths && b.sides.both())
	}
	for region, t := range b.trials {
		if t == nil {
			continue
		}
		copy(out.Verdicts[region], t.verdicts)
		out.fail(region, t.undefined&lanes, errNaN)
		for level := 0; level < len(t.verdicts) && !t.sides.both(); level++ {
			out.Verdicts[region][level].Width.Fill(math.Inf(1))
		}
	}
}

func (b *resampledBand) draw(region, level, lane int) (Band, error) {
	if err := b.failure(lane); err != nil {
		return Band{}, err
	}
	b.resample(lane, true)
	t, v := b.trials[region], b.current()
	if b.observed.centre != nil {
		v = &view{fit: v.fit, centre: make([]float64, b.predictors()), inverseSpread: make([]float64, b.predictors())}
		b.standardise(v, lane)
	}
	c := t.constants[level][lane]
	band := drawLinear([2]*ruler{t.pivots[over].ruler, t.pivots[under].ruler}, v, lane, t.sides, c)
	band.Assumes = b.assumes
	band.Facts = append(band.Facts, Fact{"resamples", float64(b.count)})
	switch {
	case !t.sides.both():
		band.Constant = min(c[over], c[under])
	case t.symmetric:
		band.Constant = c[over]
	default:
		band.Facts = append(band.Facts, Fact{"upper constant", c[over]}, Fact{"lower constant", c[under]})
	}
	if t.sides[over] && math.IsInf(c[over], 1) || t.sides[under] && math.IsInf(c[under], 1) {
		band.Warnings = append(band.Warnings, "the band is infinite, because too many resamples fit without any residual; it needs more data, or a normal-theory method")
	}
	return band, nil
}

// transposed sets dst[l][j] to element (j, l) of one lane's Root: a combination z
// of unit errors then moves coefficient l by dst[l]·z.
func transposed(dst [][]float64, fit *estimators.LinearFit, lane int) {
	for l := range dst {
		for j := range dst {
			dst[l][j] = fit.Root[j*len(dst)+l][lane]
		}
	}
}

func matrix(rows, columns int) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		m[i] = make([]float64, columns)
	}
	return m
}
