// Package plot draws charts in panels, as SVG or PNG.
//
// It draws on gonum/plot's canvases but does its own layout, because gonum's
// neither wraps text nor keeps a legend off the data. Every piece of text is
// measured and given its own room, so labels of any length stay whole.
package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is a grid of panels under one title and legend.
type Chart struct {
	Title, Subtitle string
	X, Y            Axis
	Panels          []Panel
	// Columns is the number of panels side by side. It is chosen if it is 0.
	Columns int
	Legend  []Key
	// Loops replace the x axis of a nested-loop plot, whose x is 0, 1, 2, ...
	Loops []Loop
}

// Axis describes one direction of every panel. Its range is that of the data.
type Axis struct {
	Label string
	// Log spaces positive values by their logarithms.
	Log bool
	// Free gives each panel its own range.
	Free bool
	// Proportion keeps the ticks within [0, 1].
	Proportion bool
	// Ticks are used in place of round numbers, as far as their labels fit.
	Ticks []float64
	// Categories name the values 0, 1, 2, ... of a y axis, from the top.
	Categories []string
}

// Panel is one frame of a chart.
type Panel struct {
	Title  string
	Series []Series
	Rules  []Rule
	// Diagonal draws the line y = x and gives both axes the same range.
	Diagonal bool
}

// Series is a set of points in one style. A NaN breaks its line.
type Series struct {
	Style Style
	X, Y  []float64
	// Lower and Upper, if set, are the ends of a bar through each point, or the
	// edges of a ribbon. An infinite end runs to the frame.
	Lower, Upper []float64
	// Horizontal lays the bars along x.
	Horizontal bool
	// Shift, from -1 to 1, moves the series a little to one side, off the bars of others.
	Shift float64
}

// Dodge returns the Shift of the i-th of n series, counted from 0.
func Dodge(i, n int) float64 { return float64(2*i-(n-1)) / float64(max(n-1, 3)) }

// Rule is a reference line across a panel, at a value of y or, if Vertical, of x.
type Rule struct {
	At       float64
	Vertical bool
}

// Key is one entry of a legend.
type Key struct {
	Label string
	Style Style
}

// Loop is one factor of a nested-loop plot: Levels[Index[x]] is its value at x.
type Loop struct {
	Name   string
	Levels []string
	Index  []int
}

// CheckPath says whether a chart can be saved under the extension of path.
func CheckPath(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg", ".png":
		return nil
	}
	return fmt.Errorf("cannot tell the plot's format from %q: end the name with .svg or .png", path)
}

// Save writes the chart to path, as SVG or PNG by its extension.
func (c *Chart) Save(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	render := c.SVG
	if strings.EqualFold(filepath.Ext(path), ".png") {
		render = c.PNG
	}
	image, err := render()
	if err != nil {
		return err
	}
	return os.WriteFile(path, image, 0o666)
}

// SVG returns the chart as an SVG document.
func (c *Chart) SVG() ([]byte, error) {
	l, err := newLayout(c, false)
	if err != nil {
		return nil, err
	}
	canvas := vgsvg.New(chartWidth, vg.Length(l.height))
	l.draw(canvas)
	var b bytes.Buffer
	if _, err := canvas.WriteTo(&b); err != nil {
		return nil, err
	}
	// A viewer may lack the font that the text was measured in. So it is offered
	// others of the same widths, and told each line's length in case it has none.
	pieces := strings.Split(strings.ReplaceAll(b.String(), `"font-family:Liberation Sans;font-variant:none;`,
		`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`), "<text ")
	b.Reset()
	b.WriteString(pieces[0])
	for i, c := range l.captions {
		fmt.Fprintf(&b, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, c.face.width(c.text), pieces[i+1])
	}
	return b.Bytes(), nil
}

// PNG returns the chart as a PNG image of 144 dots an inch.
func (c *Chart) PNG() ([]byte, error) {
	l, err := newLayout(c, true)
	if err != nil {
		return nil, err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(chartWidth, vg.Length(l.height)), vgimg.UseDPI(144), vgimg.UseBackgroundColor(color.White))
	l.draw(canvas)
	var b bytes.Buffer
	_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(&b)
	return b.Bytes(), err
}
