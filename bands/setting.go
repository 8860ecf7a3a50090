package bands

import (
	"errors"
	"fmt"
	"math"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// Limits on a setting and on a band's options.
const (
	MaxPredictors = 12
	MaxBasis      = 20 // columns of a least-squares fit
	MaxResamples  = 100_000
)

// Setting is what is known of a regression before its responses are.
type Setting struct {
	// N is the number of observations.
	N int
	// X holds a column of N values for each predictor. It is nil for a random
	// design, which has one predictor and comes, sorted, with each [Data].
	X [][]float64
	// Support holds the points of a random design: all of them, or all but a
	// negligible share (for a normal design, eight standard deviations each way).
	Support Interval

	// Weighted says that the variances are stated to be Sigma²/weight. A
	// least-squares band must then say what it does about them.
	Weighted bool
	// Weights are those of a fixed design; nil means that all are 1.
	Weights []float64
	// WeightAt gives the weight of a new observation. It is nil where the
	// weights are not a function of x.
	WeightAt func(x []float64) float64
	// Sigma is the standard deviation at weight 1, or 0 if it is unknown.
	Sigma float64

	// Regions are where the bands must hold, and Alphas are one less their levels.
	Regions []Region
	Alphas  []float64

	// Truth is the curve that [Set.Judge] holds the bands against, and Errors
	// the law of a new observation's error. Both are nil if bands are only drawn.
	Truth  func(x []float64) float64
	Errors rng.Law
	// Widths asks [Set.Judge] for the bands' widths too. It changes no verdict.
	Widths bool
}

// Data is up to sixteen data sets of one setting, one to a lane.
type Data struct {
	// Y holds the responses. X and W hold the points and, if it is weighted, the
	// weights of a random design; they are nil for a fixed one.
	Y, X, W vec.Block
	// Active marks the lanes whose results are wanted.
	Active vec.Mask
	// Key and First fix the random numbers of resampling and of new
	// observations: lane l is replication First+l of Key.
	Key   rng.Key
	First uint64
}

func (s *Setting) random() bool { return s.X == nil }

func (s *Setting) predictors() int { return max(len(s.X), 1) }

// span returns the range of a predictor, or the support of a random design.
func (s *Setting) span(predictor int) Interval {
	if s.random() {
		return s.Support
	}
	span := Interval{math.Inf(1), math.Inf(-1)}
	for _, x := range s.X[predictor] {
		if x < span.From {
			span.From = x
		}
		if x > span.To {
			span.To = x
		}
	}
	return span
}

func finite(x float64) bool { return x-x == 0 }

func (s *Setting) check() error {
	switch {
	case s.N < 1:
		return errors.New("there are no observations")
	case len(s.X) > MaxPredictors:
		return fmt.Errorf("there are %d predictors; at most %d are allowed", len(s.X), MaxPredictors)
	case s.X != nil && len(s.X) == 0:
		return errors.New("there is no predictor")
	case s.random() && (!finite(s.Support.To-s.Support.From) || s.Support.From >= s.Support.To):
		return errors.New("a random design needs a finite support of positive length")
	case s.Weights != nil && len(s.Weights) != s.N:
		return fmt.Errorf("there are %d weights for %d observations", len(s.Weights), s.N)
	case s.Sigma < 0 || !finite(s.Sigma):
		return fmt.Errorf("sigma is %g; it must be positive", s.Sigma)
	case len(s.Regions) == 0 || len(s.Alphas) == 0:
		return errors.New("a band needs a region and a level")
	}
	for j, column := range s.X {
		if len(column) != s.N {
			return fmt.Errorf("predictor %d has %d values for %d observations", j+1, len(column), s.N)
		}
		for i, x := range column {
			if !finite(x) {
				return fmt.Errorf("predictor %d is %g at observation %d", j+1, x, i+1)
			}
		}
	}
	for i, w := range s.Weights {
		if w <= 0 || !finite(w) {
			return fmt.Errorf("the weight of observation %d is %g; it must be positive and finite", i+1, w)
		}
	}
	for _, alpha := range s.Alphas {
		if inside := alpha > 0 && alpha < 1; !inside {
			return fmt.Errorf("alpha is %g; it must lie strictly between 0 and 1", alpha)
		}
	}
	return nil
}
