package bands

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// Sample is one data set, and what is asked of a band on it.
type Sample struct {
	// X holds a column for each predictor.
	X [][]float64
	Y []float64
	// Weights is nil if none are stated, and Sigma 0 if it is unknown.
	Weights []float64
	Sigma   float64
	// Region is where the band must hold, and Alpha is one less its level.
	Region Region
	Alpha  float64
	// Key is the sample's own source of random numbers, for resampling.
	Key rng.Key
}

// Draw builds one band on one data set.
func Draw(spec Spec, sample Sample) (Band, error) {
	if sample.X == nil {
		return Band{}, errors.New("there is no predictor")
	}
	for i, y := range sample.Y {
		if !finite(y) {
			return Band{}, fmt.Errorf("the response is %g at observation %d", y, i+1)
		}
	}
	set, err := NewSet(Setting{
		N: len(sample.Y), X: sample.X, Weights: sample.Weights, Sigma: sample.Sigma,
		Regions: []Region{sample.Region}, Alphas: []float64{sample.Alpha},
	}, []Spec{spec})
	if err != nil {
		return Band{}, err
	}
	y := vec.NewBlock(len(sample.Y))
	y.Spread(sample.Y)
	set.Load(&Data{Y: y, Active: 1, Key: sample.Key})
	return set.Band(0, 0, 0, 0)
}

// Register adds a method that scenarios can then name. It takes no options.
// draw must set the band's At, take any random numbers from the sample's Key,
// leave the sample unchanged and be safe for concurrent use. The sample's region
// is never [DesignRange]: it comes written out.
//
// The band is judged at the points of a discrete region, else on a grid of about
// 2,000 points, so the region must be bounded.
func Register(name, summary string, draw func(Sample) (Band, error)) error {
	if !regexp.MustCompile(`^[a-z][a-z0-9-]*$`).MatchString(name) {
		return fmt.Errorf("the method name %q must be a lower-case letter and then letters, digits or hyphens", name)
	}
	if draw == nil {
		return errors.New("the method has no function")
	}
	return addMethod(method{name: name, summary: summary, own: func(r *request) (procedure, error) {
		for i, region := range r.Regions {
			if r.Truth != nil && !region.Bounded() {
				return nil, refuse(optMethod, "%s is judged on a grid, so it needs a bounded region", name).on(i)
			}
		}
		return &registered{cell: r.cell, stream: "method " + name, build: draw}, nil
	}})
}

const registeredGridPoints = 2000

var errNaN = errors.New("the band is not a number")

// registered runs a band that a program has added, one lane at a time.
type registered struct {
	*cell
	stream string
	build  func(Sample) (Band, error)
}

func (b *registered) sample(region, level, lane int) Sample {
	column := func(block vec.Block) []float64 { return block.Lane(make([]float64, b.N), lane) }
	s := Sample{X: b.X, Y: column(b.data.Y), Weights: b.Weights, Sigma: b.Sigma,
		Region: b.Regions[region], Alpha: b.Alphas[level],
		Key: b.data.Key.Derive(b.stream).At(b.data.First + uint64(lane))}
	if b.random() {
		s.X = [][]float64{column(b.data.X)}
		if b.Weighted {
			s.Weights = column(b.data.W)
		}
	}
	if s.Region.Kind == DesignRange {
		s.Region = Region{Union, []Interval{{s.X[0][0], s.X[0][b.N-1]}}}
	}
	return s
}

func (b *registered) drawOn(s Sample) (band Band, err error) {
	defer recoverTo(&err)
	if band, err = b.build(s); err == nil && band.At == nil {
		err = errors.New("the method gave a band without At")
	}
	band.Target = b.Truth
	return band, err
}

func (b *registered) draw(region, level, lane int) (Band, error) {
	return b.drawOn(b.sample(region, level, lane))
}

func (b *registered) judge(out *Outcome) {
	for region, verdicts := range out.Verdicts {
		for level := range verdicts {
			verdicts[level] = Verdict{}
			for lane := range b.data.Active.Lanes() {
				if err := b.judgeLane(b.sample(region, level, lane), &verdicts[level], lane); err != nil {
					out.fail(region, 1<<lane, err)
				}
			}
		}
	}
}

func (b *registered) judgeLane(s Sample, v *Verdict, lane int) (err error) {
	band, err := b.drawOn(s)
	if err != nil {
		return err
	}
	defer recoverTo(&err)
	above, below, width := v.Above, v.Below, 0.0
	for x, share := range s.Region.grid(s.X, registeredGridPoints) {
		_, lower, upper := band.At(x)
		truth := b.Truth(x)
		if math.IsNaN(upper-lower) || math.IsNaN(truth) {
			return errNaN
		}
		if lower > upper {
			return errors.New("the band's lower limit is above its upper limit")
		}
		if truth > upper {
			above |= 1 << lane
		}
		if truth < lower {
			below |= 1 << lane
		}
		if share > 0 {
			width += share * (upper - lower)
		}
	}
	v.leave(above, below)
	v.Width[lane] = width
	return nil
}
