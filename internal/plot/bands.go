package plot

import (
	"math"
	"slices"
	"sort"
)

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

// maxBars is the most points of a discrete band that can be told apart as bars.
const maxBars = 60

func dataStyle() Style  { return Style{Color: faded(rgb(0x444444), 0.7), Marker: Dot} }
func truthStyle() Style { return Style{Color: rgb(0x000000), Line: 1.2, Dashes: []float64{4, 2}} }
func missStyle() Style  { return Style{Color: rgb(0xc00000), Line: 3, Marker: Cross} }
func targetStyle() Style {
	return Style{Color: rgb(mutedColor), Line: 1.4, Dashes: []float64{1.2, 1.8}}
}

// Chart lays the picture out.
func (b *Bands) Chart() *Chart {
	c := &Chart{Title: b.Title, Subtitle: b.Subtitle, X: Axis{Label: b.XLabel}, Y: Axis{Label: b.YLabel}}
	if b.Apart && len(b.Bands) > 1 {
		for i, band := range b.Bands {
			c.Panels = append(c.Panels, Panel{Title: band.Label, Series: b.layers(c, run{i, i + 1})})
		}
		if len(b.Bands) <= 6 {
			c.Columns = 2
		}
		return c
	}
	c.Panels = []Panel{{Series: b.layers(c, run{0, len(b.Bands)})}}
	return c
}

// layers returns what a panel of the given bands shows, from the back to the
// front, and adds to the legend of c what it lacks.
func (b *Bands) layers(c *Chart, bands run) []Series {
	explain := func(label string, style Style) {
		if label != "" && !slices.ContainsFunc(c.Legend, func(k Key) bool { return k.Label == label && k.Style.Color == style.Color }) {
			c.Legend = append(c.Legend, Key{label, style})
		}
	}
	var back, front, marks []Series
	for i := bands.from; i < bands.to; i++ {
		area, lines := b.Bands[i].series(b.style(i), Dodge(i-bands.from, bands.to-bands.from))
		back, front = append(back, area), append(front, lines...)
		if !b.Apart || len(b.Bands) == 1 {
			key := area.Style
			if b.Bands[i].bars() {
				key = lines[len(lines)-1].Style
			}
			explain(b.Bands[i].Label, key)
		}
	}
	for _, sample := range b.Data {
		style := dataStyle()
		if i := slices.IndexFunc(b.Bands, func(band Band) bool { return band.Group == sample.Group }); i >= 0 && sample.Group != "" {
			if b.Apart && b.Bands[bands.from].Group != sample.Group {
				continue
			}
			style = b.style(i).WithoutLine()
			if len(sample.X) > 500 {
				style.Marker = Dot
			}
			explain("data, "+sample.Group, style)
		} else {
			explain("data", style)
		}
		back = append(back, Series{Style: style, X: sample.X, Y: sample.Y})
	}
	if len(b.Truth.X) > 0 {
		front = append(front, Series{Style: truthStyle(), X: b.Truth.X, Y: b.Truth.Y})
		explain("true curve", truthStyle())
	}
	for _, band := range b.Bands[bands.from:bands.to] {
		if band.Target != nil && !b.Truth.passesThrough(band.X, band.Target) {
			style := targetStyle()
			if band.bars() {
				style = Style{Color: style.Color, Marker: OpenDiamond}
			}
			front = append(front, Series{Style: style, X: band.X, Y: band.Target})
			explain("target", style)
		}
		if misses := band.misses(); misses != nil {
			marks = append(marks, misses...)
			explain("outside the band", missStyle())
		}
	}
	return slices.Concat(back, front, marks)
}

// style gives the bands of a panel their own, or one for all if each has its panel.
func (b *Bands) style(i int) Style {
	if b.Apart && b.Bands[i].Group == "" {
		return Nth(0)
	}
	return Nth(i)
}

// series returns the band's ribbon, and what is drawn over the data: its fit and its bars.
func (b *Band) series(style Style, shift float64) (ribbon Series, lines []Series) {
	ribbon, fit, bars := Series{Style: style.WithoutMarker()}, Series{Style: Style{Color: style.Color, Line: 1.6}}, Series{Style: style.WithoutLine(), Shift: shift}
	ribbon.Style.Ribbon, ribbon.Style.Line = true, 1
	add := func(s *Series, x float64, i int) {
		s.X, s.Y = append(s.X, x), append(s.Y, valueAt(b.Fit, i, math.NaN()))
		s.Lower, s.Upper = append(s.Lower, valueAt(b.Lower, i, math.Inf(-1))), append(s.Upper, valueAt(b.Upper, i, math.Inf(1)))
	}
	for _, piece := range runs(len(b.X), func(i int) bool { return finite(b.X[i]) }) {
		for i := piece.from; i < piece.to; i++ {
			if b.bars() || piece.to-piece.from == 1 {
				add(&bars, b.X[i], i)
			} else {
				add(&ribbon, b.X[i], i)
			}
		}
		add(&ribbon, math.NaN(), piece.from)
	}
	fit.X, fit.Y = ribbon.X, ribbon.Y
	return ribbon, []Series{fit, bars}
}

func (b *Band) bars() bool { return b.Discrete && len(b.X) <= maxBars }

func valueAt(values []float64, i int, absent float64) float64 {
	if i < len(values) {
		return values[i]
	}
	return absent
}

// misses returns the stretches of the target that lie outside the band, and a
// cross where each is farthest out; or nil if there are none.
func (b *Band) misses() []Series {
	excess := func(i int) float64 {
		return max(valueAt(b.Lower, i, math.Inf(-1))-b.Target[i], b.Target[i]-valueAt(b.Upper, i, math.Inf(1)))
	}
	stretches, crosses := Series{Style: missStyle().WithoutMarker()}, Series{Style: missStyle().WithoutLine()}
	for _, r := range runs(min(len(b.X), len(b.Target)), func(i int) bool { return finite(b.X[i]) && excess(i) > 0 }) {
		if b.bars() {
			crosses.X, crosses.Y = append(crosses.X, b.X[r.from:r.to]...), append(crosses.Y, b.Target[r.from:r.to]...)
			continue
		}
		worst := r.from
		for i := r.from; i < r.to; i++ {
			if excess(i) > excess(worst) {
				worst = i
			}
		}
		crosses.X, crosses.Y = append(crosses.X, b.X[worst]), append(crosses.Y, b.Target[worst])
		stretches.X = append(append(stretches.X, b.X[r.from:r.to]...), math.NaN())
		stretches.Y = append(append(stretches.Y, b.Target[r.from:r.to]...), math.NaN())
	}
	if crosses.X == nil {
		return nil
	}
	return []Series{stretches, crosses}
}

// passesThrough reports whether the points would be drawn on the curve.
func (c Curve) passesThrough(x, y []float64) bool {
	var known Curve
	for i := range min(len(c.X), len(c.Y)) {
		if finite(c.X[i]) && finite(c.Y[i]) {
			known.X, known.Y = append(known.X, c.X[i]), append(known.Y, c.Y[i])
		}
	}
	if len(known.X) < 2 {
		return false
	}
	tolerance := 0.004*(slices.Max(known.Y)-slices.Min(known.Y)) + 1e-9*math.Abs(known.Y[0])
	for i := range min(len(x), len(y)) {
		j := min(max(1, sort.SearchFloat64s(known.X, x[i])), len(known.X)-1)
		slope := (known.Y[j] - known.Y[j-1]) / (known.X[j] - known.X[j-1])
		if finite(x[i]) && math.Abs(known.Y[j]+slope*(x[i]-known.X[j])-y[i]) > tolerance {
			return false
		}
	}
	return true
}
