package bands

import "slices"

// Option describes one option of a band.
type Option struct {
	Name string
	// Help says in a line what it sets, and Applies to which bands.
	Help, Applies string
	// Words are the bare words that it takes, and Forms describes anything else
	// that it takes, such as "a number".
	Words []string
	Forms string
	// Numeric says that it takes a number or a formula in n.
	Numeric bool
	// Default is its value when it is not given, or "" if that depends on the
	// band or the data.
	Default string
}

// option indexes optionTable.
type option int

const (
	optMethod option = iota
	optFit
	optWeighting
	optTarget
	optSide
	optDF
	optTemplate
	optUpperTemplate
	optLowerTemplate
	optScale
	optResamples
	optResampling
	optBandwidth
	optPilotBandwidth
	optDomain
	optIterations
	optEtaMin
	optEtaMax
	optBias
	optVariance
	optSpread
	optCentre
	optCovariance
	optionCount
)

var templateWords = []string{"hyperbolic", "constant", "v"}

var optionTable = [optionCount]Option{
	optMethod: {Name: "method", Help: "how the band's width is found", Applies: "every band"},
	optFit: {Name: "fit", Help: "the model that is fitted", Applies: "every built-in method",
		Words: []string{"line", "periodic-kernel", "gasser-muller"}, Forms: "polynomial(d), basis(f1, f2, ...) or local(d)", Default: "line"},
	optWeighting: {Name: "weighting", Help: "the weights of the fit (none, unless there are weights: then it must be stated)", Applies: "every built-in method",
		Words: []string{"none", "known", "parametric", "smoothed"}},
	optTarget: {Name: "target", Help: "what the band should hold", Applies: "every built-in method",
		Words: []string{"curve", "smoothed-curve", "coefficients", "new-observation"}, Default: "curve"},
	optSide: {Name: "side", Help: "which limits the band has", Applies: "every built-in method but ellipsoid",
		Words: []string{"both", "upper", "lower"}, Default: "both"},
	optDF: {Name: "df", Help: "the degrees of freedom of the variance: n - k, or the trace of Faraway and Sun", Applies: "least-squares bands with a classical covariance and an estimated variance, other than bootstrap and wild",
		Words: []string{"residual", "trace"}},
	optTemplate: {Name: "template", Help: "the band's shape", Applies: "bootstrap and exact",
		Words: templateWords, Forms: "a formula in x", Default: "hyperbolic"},
	optUpperTemplate: {Name: "upper-template", Help: "the shape of the upper limit (default: template)", Applies: "bootstrap bands with an upper limit",
		Words: templateWords, Forms: "a formula in x"},
	optLowerTemplate: {Name: "lower-template", Help: "the shape of the lower limit (default: template)", Applies: "bootstrap bands with a lower limit",
		Words: templateWords, Forms: "a formula in x"},
	optScale: {Name: "scale", Help: "how the two limits share the level", Applies: "two-sided bootstrap bands",
		Words: []string{"symmetric", "narrowest", "equal-tailed"}, Default: "symmetric"},
	optResamples: {Name: "resamples", Help: "the number of resamples", Applies: "bootstrap, wild, and sup-t unless it is a line on one interval",
		Forms: "a whole number", Numeric: true, Default: "499"},
	optResampling: {Name: "resampling", Help: "how residuals are resampled", Applies: "bootstrap",
		Words: []string{"balanced", "ordinary"}, Default: "balanced"},
	optBandwidth: {Name: "bandwidth", Help: "the kernel's half-width, in units of x (default: half the range of x for smoothed weights, cv for gasser-muller, else gcv)", Applies: "kernel and local fits, smoothed weights, and the pilot weights of faraway-sun",
		Words: []string{"gcv", "cv"}, Forms: "a number", Numeric: true},
	optPilotBandwidth: {Name: "pilot-bandwidth", Help: "the half-width for the pilot weights (default: 2/3 of bandwidth)", Applies: "faraway-sun with estimated weights",
		Forms: "a number", Numeric: true},
	optDomain: {Name: "domain", Help: "the interval that is mapped to [0, 1] (default: [0, 1] if it holds the design, else the design's range)", Applies: "kernel fits",
		Forms: "[a, b]"},
	optIterations: {Name: "iterations", Help: "how often the weights are estimated", Applies: "parametric weighting",
		Forms: "a whole number", Numeric: true, Default: "3"},
	optEtaMin: {Name: "eta-min", Help: "the least slope of the standard deviation (default: -0.9/n)", Applies: "parametric weighting",
		Forms: "a number", Numeric: true},
	optEtaMax: {Name: "eta-max", Help: "the greatest slope of the standard deviation", Applies: "parametric weighting",
		Forms: "a number", Numeric: true, Default: "1.5"},
	optBias: {Name: "bias", Help: "a bound on the bias, in standard errors", Applies: "faraway-sun",
		Forms: "a number", Numeric: true, Default: "0"},
	optVariance: {Name: "variance", Help: "whether sigma is estimated or known", Applies: "bands with a classical covariance and fixed weights, other than bootstrap and wild",
		Words: []string{"estimated", "known"}, Default: "estimated"},
	optSpread: {Name: "spread", Help: "whose standard error sets the width", Applies: "bonferroni with a kernel fit",
		Words: []string{"fit", "bias-corrected"}, Default: "fit"},
	optCentre: {Name: "centre", Help: "whether the mean of y is taken out before smoothing", Applies: "periodic-kernel",
		Words: []string{"mean", "none"}, Default: "mean"},
	optCovariance: {Name: "covariance", Help: "the covariance of the coefficients (default: hc3 for wild, else classical)", Applies: "pointwise, bonferroni, scheffe, tube, sup-t and wild with a least-squares fit",
		Words: []string{"classical", "hc0", "hc1", "hc2", "hc3"}},
}

// Options describes every option, beginning with the method.
func Options() []Option {
	options := slices.Clone(optionTable[:])
	for i := range options {
		options[i].Words = slices.Clone(options[i].Words)
	}
	options[optMethod].Words = methodNames()
	return options
}

// FitForm describes one value of the option fit.
type FitForm struct{ Form, Summary string }

// Fits describes the models that can be fitted.
func Fits() []FitForm {
	return []FitForm{
		{"line", "least squares with an intercept and every predictor"},
		{"polynomial(d)", "least squares with the powers of x up to d"},
		{"basis(f1, f2, ...)", "least squares with these formulas as columns; write 1 for an intercept"},
		{"periodic-kernel", "Epanechnikov smoother that wraps around an equally spaced design"},
		{"gasser-muller", "kernel smoother with boundary kernels, for any design"},
		{"local(d)", "local polynomial of degree d with Epanechnikov weights"},
	}
}
