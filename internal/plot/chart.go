// Package plot draws charts in panels, as SVG or PNG.
package plot

// Chart is a grid of panels.
type Chart struct{}

// CheckPath says whether a chart can be saved under the extension of path.
func CheckPath(path string) error { return nil }

// Save writes the chart to path.
func (c *Chart) Save(path string) error { return nil }

// Chart lays the picture out.
func (b *Bands) Chart() *Chart { return &Chart{} }
