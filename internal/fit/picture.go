package fit

import (
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/plot"
)

const pictureSteps = 400

// Picture returns the data, the fit and the band on its region. The plan must have asked for a plot.
func (r *Result) Picture() *plot.Bands {
	picture := &plot.Bands{Title: r.Title(), Subtitle: r.subtitle(), XLabel: r.X[0], YLabel: r.Y}
	for i, g := range r.groups {
		drawn := r.Groups[i]
		band := plot.Band{Label: "fit and band", Group: g.label, Discrete: drawn.Region.Discrete()}
		if g.label != "" {
			band.Label = r.GroupBy + " = " + g.label
		}
		for _, x := range g.outline(drawn.Region) {
			fit, lower, upper := x, x, x
			if !math.IsNaN(x) {
				fit, lower, upper = drawn.Band.At([]float64{x})
			}
			band.X, band.Fit = append(band.X, x), append(band.Fit, fit)
			band.Lower, band.Upper = append(band.Lower, lower), append(band.Upper, upper)
		}
		picture.Data = append(picture.Data, plot.Sample{Group: g.label, X: g.x[0], Y: g.y})
		picture.Bands = append(picture.Bands, band)
	}
	return picture
}

// subtitle tells apart the pictures of one method on one data set.
func (r *Result) subtitle() string {
	parts := []string{"fit " + r.Spec.Value("fit")}
	for _, option := range bands.Options() {
		if value := r.Spec.Value(option.Name); value != option.Default && option.Name != "method" && option.Name != "fit" {
			parts = append(parts, option.Name+" "+value)
		}
	}
	if r.Weights != "" {
		parts = append(parts, "weights "+r.Weights)
	}
	if region := r.Groups[0].Region; !region.Bounded() || region.Kind == bands.DesignPoints {
		parts = append(parts, "interval "+region.String())
	}
	return strings.Join(parts, ", ")
}

// outline returns the points at which a region is drawn, with NaN between its pieces.
func (g group) outline(region bands.Region) []float64 {
	var outline []float64
	if region.Kind == bands.DesignPoints {
		design := slices.Compact(slices.Sorted(slices.Values(g.x[0])))
		shown := min(len(design), pictureSteps) // more bars than this would run together
		for i := range shown {
			outline = append(outline, design[i*(len(design)-1)/max(shown-1, 1)])
		}
		return outline
	}
	for i, piece := range g.spread(region, pictureSteps) {
		if i > 0 && !region.Discrete() {
			outline = append(outline, math.NaN())
		}
		outline = append(outline, piece...)
	}
	return outline
}
