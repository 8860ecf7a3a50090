package bands

import (
	"fmt"
	"slices"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// linearFit is a least-squares fit of the loaded data, shared by the bands that
// ask for the same one.
type linearFit struct {
	*linearModel
	freshness
	ls *estimators.LeastSquares
	// weighting is the option's word, and description tells this fit from others.
	weighting, description string
	view
	// pilot says that only the coefficients are wanted.
	pilot bool
}

// view is a fit together with what a template needs to know of its design.
type view struct {
	fit *estimators.LinearFit
	// x is a random design, sorted.
	x vec.Block
	// centre and inverseSpread standardise each predictor under the weights. They
	// are set only where all lanes have the same design and weights.
	centre, inverseSpread []float64
}

// fitTraits says which options of a least-squares fit a method takes.
type fitTraits struct {
	// covariance is the default, or "" for a method that has only the classical one.
	covariance string
	// scale says that the options variance and df apply.
	scale bool
}

// linearFit reads the options that describe a least-squares fit.
func (r *request) linearFit(traits fitTraits) (*linearFit, error) {
	model, err := r.linearModel()
	if err != nil {
		return nil, err
	}
	m := estimators.Model{Basis: model.basis, N: r.N, X: r.X}
	weighting, err := r.weighting(&m)
	if err != nil {
		return nil, err
	}
	if traits.covariance != "" {
		word := r.word(optCovariance)
		if word == "" {
			word = traits.covariance
		}
		m.Covariance = estimators.Covariance(slices.Index(optionTable[optCovariance].Words, word))
	}
	if traits.scale && m.Covariance == estimators.Classical {
		switch known := r.word(optVariance) == "known"; {
		case known && m.Weighting != nil:
			return nil, refuse(optVariance, "estimated weights have no known scale; use variance: estimated, or weighting: known")
		case known && r.Sigma == 0:
			return nil, refuse(optVariance, "variance: known needs sigma")
		case known:
			m.Sigma = r.Sigma
		default:
			m.TraceDF = r.word(optDF) == "trace"
		}
	}
	return model.fitOf(m, weighting, false)
}

// weighting reads the option of that name, and those of its estimator, into m.
func (r *request) weighting(m *estimators.Model) (word string, err error) {
	switch word = r.word(optWeighting); word {
	case "":
		if r.Weighted {
			return "", refuse(optWeighting, "there are weights, so the band must say how it uses them: weighting: none, known, parametric or smoothed")
		}
		word = "none"
	case "known":
		m.Weights = r.Weights
	case "smoothed":
		m.Weighting, err = r.smoothing()
	case "parametric":
		m.Weighting, err = r.parametric()
	}
	return word, err
}

func (r *request) smoothing() (estimators.Smoothed, error) {
	bandwidth, err := r.positive(optBandwidth, 0)
	if bandwidth == 0 {
		return estimators.Smoothed{Share: 0.5}, err
	}
	return estimators.Smoothed{Bandwidth: bandwidth}, err
}

func (r *request) parametric() (p estimators.Parametric, err error) {
	const mostIterations = 1000
	n := float64(r.N)
	if p.Iterations, err = r.count(optIterations, 3, mostIterations); err != nil {
		return p, err
	}
	if p.EtaMin, err = r.number(optEtaMin, -0.9/n); err != nil {
		return p, err
	}
	if p.EtaMax, err = r.number(optEtaMax, 1.5); err != nil {
		return p, err
	}
	switch {
	case p.EtaMin <= -1/n:
		err = refuse(optEtaMin, "eta-min is %g; it must be above -1/n = %.4g, or a standard deviation could be zero", p.EtaMin, -1/n)
	case p.EtaMin > p.EtaMax:
		err = refuse(optEtaMax, "eta-max is %g, which is below eta-min, %g", p.EtaMax, p.EtaMin)
	}
	return p, err
}

// fitOf returns the cell's one fit of this kind.
func (lm *linearModel) fitOf(m estimators.Model, weighting string, pilot bool) (*linearFit, error) {
	description := fmt.Sprint(lm.text, weighting, m.Weighting, m.Covariance, m.TraceDF, m.Sigma, pilot)
	return share(lm.cell, description, func() (*linearFit, error) {
		ls, err := estimators.NewLeastSquares(m)
		if err != nil {
			return nil, refuse(optFit, "%v", err)
		}
		lm.reserveFit(ls)
		return &linearFit{linearModel: lm, ls: ls, weighting: weighting, description: description, pilot: pilot}, nil
	})
}

func (lm *linearModel) reserveFit(ls *estimators.LeastSquares) {
	blocks := 2
	if !ls.FixedShape() {
		blocks = 3*lm.basis.Size() + 8
	}
	lm.reserve(blocks * lm.N)
}

// knownWeights returns a random design's weights, if this fit uses them.
func (f *linearFit) knownWeights() vec.Block {
	if f.weighting == "known" && f.random() {
		return f.data.W
	}
	return nil
}

// current returns the fit of the loaded data.
func (f *linearFit) current() *view {
	if !f.stale(f.cell) {
		return &f.view
	}
	if f.fit == nil {
		f.fit = estimators.NewLinearFit(f.basis.Size())
	}
	if f.random() {
		f.x = f.data.X
	}
	if f.pilot {
		f.ls.Coefficients(f.fit, f.x, nil, f.data.Y)
	} else {
		f.ls.Fit(f.fit, f.x, f.knownWeights(), f.data.Y)
	}
	f.done(f.cell)
	return &f.view
}

// reportFailures copies the fit's failures to an outcome, and returns the active
// lanes that have a fit.
func (f *linearFit) reportFailures(out *Outcome) vec.Mask {
	fit := f.current().fit
	for lane := range (fit.Failed & f.data.Active).Lanes() {
		out.failEverywhere(1<<lane, fit.Causes[lane])
	}
	return f.data.Active &^ fit.Failed
}

// failure returns why a lane has no fit, or nil.
func (f *linearFit) failure(lane int) error {
	if fit := f.current().fit; fit.Failed.Has(lane) {
		return fit.Causes[lane]
	}
	return nil
}

func (f *linearFit) sandwich() bool { return f.ls.Model().Covariance != estimators.Classical }

// spreadLane sets every lane of dst to one lane of src.
func spreadLane(dst, src vec.Block, lane int) {
	for i := range dst {
		dst[i].Fill(src[i][lane])
	}
}

// spreadFit sets every lane of dst to one lane of src.
func spreadFit(dst, src *estimators.LinearFit, lane int) {
	spreadLane(dst.Beta, src.Beta, lane)
	spreadLane(dst.Root, src.Root, lane)
	dst.S.Fill(src.S[lane])
	dst.DF.Fill(src.DF[lane])
	dst.Unit.Fill(src.Unit[lane])
}
