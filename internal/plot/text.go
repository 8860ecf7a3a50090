package plot

import (
	"fmt"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/rivo/uniseg"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"

	"github.com/bandsim/bandsim/internal/escape"
)

// maxLines bounds the size of an image whatever its labels hold.
const maxLines = 16

// typeface is a font at one size and colour.
type typeface struct {
	face  font.Face
	color uint32
	// alone is true where no other font can supply the characters that this one lacks.
	alone bool
}

type typefaces struct{ title, subtitle, label, strip, tick typeface }

func loadTypefaces(alone bool) (typefaces, error) {
	regular, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return typefaces{}, fmt.Errorf("reading the plots' font: %w", err)
	}
	bold, err := opentype.Parse(liberationsansbold.TTF)
	if err != nil {
		return typefaces{}, fmt.Errorf("reading the plots' font: %w", err)
	}
	plain := func(size font.Length, color uint32) typeface {
		return typeface{font.Face{Font: font.Font{Size: size}, Face: regular}, color, alone}
	}
	return typefaces{
		title:    typeface{font.Face{Font: font.Font{Size: 13, Weight: xfont.WeightBold}, Face: bold}, inkColor, alone},
		subtitle: plain(10, mutedColor),
		label:    plain(10.5, inkColor),
		strip:    plain(10, inkColor),
		tick:     plain(9.5, mutedColor),
	}, nil
}

func (t typeface) size() float64 { return t.face.Font.Size.Points() }

func (t typeface) height(lines int) float64 { return 1.25 * t.size() * float64(lines) }

func (t typeface) width(s string) float64 {
	width := t.face.Width(s).Points()
	for _, r := range s {
		// The font lacks East Asian scripts, and the one that a viewer puts in its place is wider.
		if r >= 0x1100 && uniseg.StringWidth(string(r)) == 2 {
			width += 0.4 * t.size()
		}
	}
	return width
}

func (t typeface) widest(lines []string) float64 {
	widest := 0.0
	for _, line := range lines {
		widest = max(widest, t.width(line))
	}
	return widest
}

// printable spells out the characters that would otherwise be left blank.
func (t typeface) printable(s string) string {
	var b strings.Builder
	for _, r := range escape.Terminal(s) {
		if glyph, err := t.face.Face.GlyphIndex(nil, r); t.alone && (err != nil || glyph == 0) {
			fmt.Fprintf(&b, "[U+%04X]", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// wrap breaks a user's text into printable lines no wider than width.
func (t typeface) wrap(s string, width float64) []string {
	lines := escape.Wrap(t.printable(s), width, t.width)
	if len(lines) > maxLines {
		lines = append(lines[:maxLines-1], "…")
	}
	if len(lines) == 1 && strings.TrimSpace(lines[0]) == "" {
		return nil
	}
	return lines
}
