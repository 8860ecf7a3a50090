package plot

// Bands is a picture of data with fits and confidence bands in one predictor.
type Bands struct {
	Title, Subtitle string
	XLabel, YLabel  string
	Data            []Sample
	Bands           []Band
	// Truth is the true curve. It is left out where it is empty.
	Truth Curve
	// Apart gives each band a panel of its own, with the data and the truth in each.
	Apart bool
}

// Sample is a set of observations. One with a Group takes the colour of that group's band.
type Sample struct {
	Group string
	X, Y  []float64
}

// Curve is a function by its values at increasing X. A NaN breaks the line.
type Curve struct {
	X, Y []float64
}

// Band is a band by its values at increasing X. An infinite or absent side runs
// to the edge of the panel. A NaN in X separates the pieces of a region, and a
// piece of one point is drawn as a bar. Points at an infinite X are left out.
type Band struct {
	Label string
	// Group names the sample that the band was fitted to, if there are several.
	Group                string
	X, Fit, Lower, Upper []float64
	// Target, if set, is what the band should hold at each X. The places where
	// it does not are marked.
	Target []float64
	// Discrete says that the band holds at its points only, which are drawn as bars.
	Discrete bool
}

// Save writes the picture to path, as SVG or PNG by its extension.
func (b *Bands) Save(path string) error { return b.Chart().Save(path) }
