package plot

import "image/color"

// Style says how a series is drawn.
type Style struct {
	Color color.NRGBA
	// Line is the width of the line through the points, in points; 0 draws none.
	Line   float64
	Dashes []float64
	Marker Marker
	// Ribbon shades between a series' Lower and Upper in place of bars.
	Ribbon bool
}

// Marker is the shape drawn at each point.
type Marker int

// The markers. Those from Circle to OpenDiamond tell series apart; the last
// three go over or around another, to single it out.
const (
	NoMarker Marker = iota
	Circle
	OpenSquare
	Triangle
	OpenCircle
	Diamond
	OpenTriangle
	Square
	OpenDiamond
	Dot
	Cross
	Ring
	Frame
)

// Nth returns the style of the i-th series, counted from 0. The colours are those
// of Okabe and Ito (2008), which colour-blind readers can tell apart. Dashes and
// markers change too, in cycles of other lengths, so that series differ in grey.
func Nth(i int) Style {
	colors := [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333}
	dashes := [...][]float64{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}, {11, 3}}
	return Style{
		Color:  rgb(colors[i%len(colors)]),
		Line:   1.3,
		Dashes: dashes[i%len(dashes)],
		Marker: Circle + Marker(i%int(OpenDiamond)),
	}
}

// RuleStyle returns the style of rules and diagonals, for their entry in a legend.
func RuleStyle() Style { return Style{Color: rgb(0x777777), Line: 0.9} }

// Flag returns the style of a marker that singles points out.
func Flag(m Marker) Style { return Style{Color: rgb(inkColor), Marker: m} }

// WithoutLine returns s with its markers only.
func (s Style) WithoutLine() Style {
	s.Line = 0
	return s
}

// Faint returns a style for bars alone, in a pale form of the colour of s.
func (s Style) Faint() Style { return Style{Color: faded(s.Color, 0.4)} }

// WithoutMarker returns s with its line only.
func (s Style) WithoutMarker() Style {
	s.Marker = NoMarker
	return s
}

const (
	inkColor   = 0x1a1a1a
	mutedColor = 0x555555
	frameColor = 0xb5b5b5
	gridColor  = 0xebebeb
	stripColor = 0xf3f3f3
	paperColor = 0xffffff
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity * 255)
	return c
}
