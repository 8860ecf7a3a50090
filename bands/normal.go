package bands

import (
	"slices"

	"github.com/bandsim/bandsim/internal/critical"
)

// normalBand is a least-squares band fit ± c·s·template whose constant comes from
// normal theory. A method supplies, for each region, the tail that defines c.
type normalBand struct {
	*linearFit
	sides   sides
	zones   []*zone
	assumes string
	// pilot is a second fit that the constant depends on, or nil.
	pilot *linearFit
}

// normalTraits says which options a normal-theory method takes.
type normalTraits struct {
	sandwich bool
	targets  []string
	template template
	// regions, if not nil, are the only ones that the band is for.
	regions []int
}

// newNormalBand reads the common options, and lets define give each zone its tail.
func newNormalBand(r *request, traits normalTraits, define func(z *zone) *Error) (*normalBand, error) {
	fitting := fitTraits{scale: true}
	if traits.sandwich {
		fitting.covariance = "classical"
	}
	if traits.template.text == "" {
		traits.template = hyperbolic
	}
	fit, err := r.linearFit(fitting)
	if err != nil {
		return nil, err
	}
	b := &normalBand{linearFit: fit, assumes: fit.assumptions()}
	if b.sides, err = r.sides(); err != nil {
		return nil, err
	}
	target, err := r.oneOf(optTarget, append([]string{targetCurve}, traits.targets...)...)
	if err != nil {
		return nil, err
	}
	b.zones = make([]*zone, len(r.Regions))
	for region := range r.Regions {
		if traits.regions != nil && !slices.Contains(traits.regions, region) {
			continue
		}
		ruler, err := newRuler(fit, target, region, traits.template)
		if err != nil {
			return nil, err
		}
		z := &zone{sharedGauge: ruler.sharedGauge(), shape: critical.Shape{K: fit.basis.Size(), Pieces: fit.basis.Size(), OneSided: !b.sides.both()}}
		if target != targetCoefficients {
			z.shape.Pieces = r.pieces(z.region)
		}
		if err := define(z); err != nil {
			return nil, err.on(region)
		}
		b.zones[region] = z
	}
	return b, nil
}

// asProcedure keeps a nil band from becoming a non-nil procedure.
func asProcedure(b *normalBand, err error) (procedure, error) {
	if err != nil {
		return nil, err
	}
	return b, nil
}

func (b *normalBand) judge(out *Outcome) {
	lanes := b.reportFailures(out)
	if b.pilot != nil {
		lanes &= b.pilot.reportFailures(out)
	}
	if lanes == 0 {
		return
	}
	for region, z := range b.zones {
		if z == nil {
			continue
		}
		verdicts, lanes := out.Verdicts[region], lanes
		if undefined := z.observed().undefined() & lanes; undefined != 0 {
			out.fail(region, undefined, errNaN)
			lanes &^= undefined
		}
		if lanes == 0 {
			continue
		}
		if z.varies() {
			out.fail(region, z.judgeByTail(verdicts, b.sides, lanes), errNoConstant)
		} else if err := z.judgeByConstant(verdicts, b.sides, lanes); err != nil {
			out.fail(region, lanes, err)
			continue
		}
		if b.Widths {
			z.measureWidths(verdicts, b.sides, lanes)
		}
	}
}

func (b *normalBand) draw(region, level, lane int) (Band, error) {
	if err := b.failure(lane); err != nil {
		return Band{}, err
	}
	if b.pilot != nil {
		if err := b.pilot.failure(lane); err != nil {
			return Band{}, err
		}
	}
	z := b.zones[region]
	c, err := z.constant(level, lane)
	if err != nil {
		return Band{}, err
	}
	band := drawLinear([2]*ruler{z.ruler, z.ruler}, b.current(), lane, b.sides, [2]float64{c, c})
	band.Constant, band.Assumes = c, b.assumes
	band.Facts = append(band.Facts, z.facts()...)
	if z.target == targetNewObservation && b.Truth != nil {
		band.Target = z.newObservation(lane)
	}
	return band, nil
}
