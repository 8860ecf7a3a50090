package bands

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bandsim/bandsim/estimators"
)

// stepsPerBandwidth sets the grid on which a continuum is judged. It is a
// variable only so that a test can double it.
var stepsPerBandwidth = 32

const (
	// leastGridSteps resolves the true curve where the bandwidth is wide.
	leastGridSteps = 200
	maxGridSteps   = 1 << 20
	// stationBudget is the memory for keeping stations, in bytes. Those that do
	// not fit are built again at each use.
	stationBudget = 40 << 20
)

var (
	errGridTooFine      = fmt.Errorf("the bandwidth is so small that judging the region would take over %d points; use a larger one, or the region design", maxGridSteps)
	errCurveNotFinite   = errors.New("the true curve is not finite on the region")
	errNoCorrectionRoom = errors.New("the bandwidth leaves no room in the domain for the bias correction")
)

// station is a region as the fit with one candidate bandwidth sees it: the points
// where it is judged, and all that is known there before the responses.
type station struct {
	probe estimators.Probe
	truth []float64
	// The rest have one element for the fit and one for the corrected fit.
	// smoothed is the fit to the true curve; it is empty until it is needed.
	smoothed, inverseNorms [2][]float64
	meanNorms              [2]float64
	// fault says why no band can be judged here.
	fault error
}

func (st *station) faultFor(b *smootherBand) error {
	if st.fault == nil && b.correctedNorm && !st.probe.Corrected {
		return errNoCorrectionRoom
	}
	return st.fault
}

// stations keeps the stations of a fixed design, by region and candidate.
type stations struct {
	kept  map[[2]int]*station
	bytes int
	spare station
	// points are those of the station being built, and shares their parts in a
	// mean over the region.
	points, shares []float64
}

func (s *smoothing) station(region, candidate int) *station {
	all, key := &s.stations, [2]int{region, candidate}
	if st := all.kept[key]; st != nil {
		return st
	}
	if s.random() || all.bytes > stationBudget {
		all.spare.fault = s.buildStation(&all.spare, region, candidate)
		return &all.spare
	}
	st := new(station)
	st.fault = s.buildStation(st, region, candidate)
	if all.kept == nil {
		all.kept = map[[2]int]*station{}
	}
	all.kept[key], all.bytes = st, all.bytes+st.probe.Bytes()+32*len(st.truth)
	return st
}

func (s *smoothing) buildStation(st *station, region, candidate int) error {
	if err := s.reaches(s.fit, region, candidate); err != nil {
		return steady(err)
	}
	if s.tooFine(region, candidate) {
		return errGridTooFine
	}
	points, shares := s.gridOf(region, candidate)
	st.truth = s.truthAt(st.truth[:0], points)
	if err := checkTruth(st.truth); err != nil {
		return err
	}
	st.probe.Corrected = s.correct && s.fit.CheckCorrection() == nil
	if err := s.fit.Aim(&st.probe, candidate, points); err != nil {
		return steady(err)
	}
	for which, norms := range st.probe.Norms {
		st.smoothed[which], st.inverseNorms[which], st.meanNorms[which] = st.smoothed[which][:0], st.inverseNorms[which][:0], 0
		for j, norm := range norms {
			st.inverseNorms[which] = append(st.inverseNorms[which], 1/norm)
			st.meanNorms[which] += float64(shares[j] * norm)
		}
	}
	return nil
}

func checkTruth(truth []float64) error {
	for _, value := range truth {
		if !finite(value) {
			return errCurveNotFinite
		}
	}
	return nil
}

// target returns what a band should hold at a station's points.
func (s *smoothing) target(st *station, b *smootherBand) []float64 {
	if !b.smoothedTarget {
		return st.truth
	}
	smoothed := &st.smoothed[oneIf(b.corrected)]
	if len(*smoothed) == 0 {
		s.giveCurve()
		*smoothed = s.fit.SmoothedCurve(*smoothed, &st.probe, b.corrected)
	}
	return *smoothed
}

func (s *smoothing) tooFine(region, candidate int) bool {
	bandwidth, _ := s.fit.Bandwidth(candidate)
	return Region{Pieces: s.piecesOf(s.fit, region)}.length()/bandwidth*float64(stepsPerBandwidth) > maxGridSteps
}

// gridOf returns the points where a region is judged, and their shares in a mean
// over it: equal ones for a finite region, else those of the trapezoid rule.
func (s *smoothing) gridOf(region, candidate int) (points, shares []float64) {
	pieces := s.piecesOf(s.fit, region)
	points, shares = s.stations.points[:0], s.stations.shares[:0]
	if s.Regions[region].Kind == DesignPoints {
		x, _ := s.fit.Design()
		points = slices.Compact(append(points, x...))
	}
	length := Region{Pieces: pieces}.length()
	bandwidth, _ := s.fit.Bandwidth(candidate)
	step := min(bandwidth/float64(stepsPerBandwidth), length/leastGridSteps)
	step = max(step, math.SmallestNonzeroFloat64) // the quotients can underflow
	for _, piece := range pieces {
		first := len(points)
		points = s.fit.Grid(points, candidate, piece.From, piece.To, step)
		for j := first; length > 0 && j < len(points); j++ {
			shares = append(shares, (points[min(j+1, len(points)-1)]-points[max(j-1, first)])/(2*length))
		}
	}
	for len(shares) < len(points) {
		shares = append(shares, 1/float64(len(points)))
	}
	s.stations.points, s.stations.shares = points, shares
	return points, shares
}
