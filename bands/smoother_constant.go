package bands

import (
	"errors"
	"math"
	"slices"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/critical"
)

// smootherConstants is a band's c at each level, on one region and with one bandwidth.
type smootherConstants struct {
	levels []float64
	shape  critical.Shape
}

// extremeValueConstant is q = a + (C + x)/a, with a = √(−2 ln λ) and
// C = ln(√(∫K′²/∫K²)/2π). The supremum on each side has the limit law
// exp(−e⁻ˣ), independently (Bickel and Rosenblatt, 1973).
func extremeValueConstant(share, alpha float64, oneSided bool) float64 {
	sides := 2.0
	if oneSided {
		sides = 1
	}
	a := math.Sqrt(-2 * math.Log(share))
	return a + (math.Log(math.Sqrt(2.5)/(2*math.Pi))-math.Log(-math.Log1p(-alpha)/sides))/a
}

// constantsAt returns constants that are valid until the next call.
func (b *smootherBand) constantsAt(fit *estimators.Smoother, region, candidate int) (*smootherConstants, error) {
	if b.random() {
		return &b.latest, b.findConstants(fit, region, candidate)
	}
	if b.known == nil {
		b.known = make([][]smootherConstants, len(b.Regions))
	}
	if b.known[region] == nil {
		b.known[region] = make([]smootherConstants, fit.Candidates())
	}
	known := &b.known[region][candidate]
	if known.levels == nil {
		if err := b.findConstants(fit, region, candidate); err != nil {
			return nil, err
		}
		*known = smootherConstants{slices.Clone(b.latest.levels), b.latest.shape}
	}
	return known, nil
}

var errNoSmootherConstant = errors.New("the fit leaves too few degrees of freedom for a critical constant; use a larger bandwidth")

// findConstants sets latest.
func (b *smootherBand) findConstants(fit *estimators.Smoother, region, candidate int) error {
	latest := &b.latest
	if b.tail == nil {
		_, share := fit.Bandwidth(candidate)
		latest.levels = latest.levels[:0]
		for _, alpha := range b.Alphas {
			latest.levels = append(latest.levels, extremeValueConstant(share, alpha, b.oneSided()))
		}
		return nil
	}
	shape, err := b.shapeOf(fit, region, candidate)
	if err != nil || shape == latest.shape && len(latest.levels) == len(b.Alphas) {
		return err
	}
	latest.shape, latest.levels = shape, latest.levels[:0]
	for _, alpha := range b.Alphas {
		c, err := critical.Root(b.tail, &latest.shape, alpha)
		if err != nil {
			return errNoSmootherConstant
		}
		latest.levels = append(latest.levels, c)
	}
	return nil
}

// shapeOf gives what a tail depends on. Bonferroni's count on a continuum is that
// of the design's points, as in Eubank and Speckman (1993).
func (b *smootherBand) shapeOf(fit *estimators.Smoother, region, candidate int) (critical.Shape, error) {
	pieces := b.piecesOf(fit, region)
	shape := critical.Shape{Pieces: len(pieces), DF: math.Inf(1), OneSided: b.oneSided()}
	if !b.knownSigma {
		shape.DF = fit.DF(candidate)
	}
	if r := b.Regions[region]; r.Kind == DesignPoints || b.method == "bonferroni" && !r.Discrete() {
		_, shape.Pieces = fit.Design()
	}
	for _, piece := range pieces {
		if b.method == "tube" && piece.From < piece.To {
			length, err := fit.PathLength(candidate, piece.From, piece.To)
			if err != nil {
				return shape, err
			}
			shape.Length += length
		}
	}
	return shape, nil
}
