package plot

import (
	"errors"
	"math"
	"strings"
)

// Lengths are in points, from the top left corner.
const (
	chartWidth = 680
	margin     = 14
	innerWidth = chartWidth - 2*margin
	gap        = 12 // between panels
	keyWidth   = 30 // of a legend's sample of a style
	loopHeight = 14
)

type point struct{ x, y float64 }

type box struct{ left, top, width, height float64 }

func (b box) right() float64  { return b.left + b.width }
func (b box) bottom() float64 { return b.top + b.height }

// caption is a line of text. Its place is the middle of its height, and the
// fraction align of its length.
type caption struct {
	text    string
	face    typeface
	at      point
	align   float64
	upright bool
}

// frame is a panel in its place.
type frame struct {
	box
	panel          *Panel
	strip          float64 // the height of its title
	x, y           scale
	xTicks, yTicks []tick
	shift          float64 // of the series being drawn
}

func (f *frame) place(x, y float64) point {
	return point{f.left + f.x.fraction(x)*f.width + f.shift, f.bottom() - f.y.fraction(y)*f.height}
}

// layout gives everything in a chart its place, from the top down.
type layout struct {
	chart    *Chart
	fonts    typefaces
	height   float64 // used so far
	captions []caption
	keys     []point // the left end of each sample in the legend
	frames   []frame
	loops    []box
}

// newLayout is told whether the chart is for a bitmap, which has only our font.
func newLayout(c *Chart, bitmap bool) (*layout, error) {
	if len(c.Panels) == 0 {
		return nil, errors.New("there is nothing to plot")
	}
	fonts, err := loadTypefaces(bitmap)
	if err != nil {
		return nil, err
	}
	l := &layout{chart: c, fonts: fonts, height: margin}
	l.paragraph(c.Title, fonts.title, margin, innerWidth, 0)
	l.paragraph(c.Subtitle, fonts.subtitle, margin, innerWidth, 0)
	l.height += 4
	l.placeLegend()
	l.height += 6
	l.placePanels()
	l.height = math.Ceil(l.height + margin - 4)
	return l, nil
}

// paragraph wraps text below all that is placed so far.
func (l *layout) paragraph(text string, face typeface, left, width, align float64) {
	if lines := face.wrap(text, width); len(lines) > 0 {
		l.lines(lines, face, point{left + align*width, l.height}, align)
		l.height += face.height(len(lines)) + 3
	}
}

func (l *layout) lines(lines []string, face typeface, top point, align float64) {
	for i, line := range lines {
		at := point{top.x, top.y + face.height(i) + face.height(1)/2}
		l.captions = append(l.captions, caption{text: line, face: face, at: at, align: align})
	}
}

// placeLegend flows the keys in rows: in one if they fit, or else in aligned columns.
func (l *layout) placeLegend() {
	face := l.fonts.strip
	const space = 16
	var labels [][]string
	var total, widest float64
	for _, key := range l.chart.Legend {
		lines := face.wrap(key.Label, innerWidth-keyWidth-6)
		labels = append(labels, lines)
		width := keyWidth + 6 + face.widest(lines) + space
		total, widest = total+width, max(widest, width)
	}
	var left, rowHeight float64
	for _, lines := range labels {
		width := widest
		if total-space <= innerWidth {
			width = keyWidth + 6 + face.widest(lines) + space
		}
		if left > 0 && left+width-space > innerWidth {
			l.height += rowHeight
			left, rowHeight = 0, 0
		}
		l.keys = append(l.keys, point{margin + left, l.height + face.height(1)/2})
		l.lines(lines, face, point{margin + left + keyWidth + 6, l.height}, 0)
		left, rowHeight = left+width, max(rowHeight, face.height(max(1, len(lines)))+3)
	}
	l.height += rowHeight
}

func (c *Chart) columns() int {
	switch n := len(c.Panels); {
	case len(c.Loops) > 0:
		return 1
	case c.Columns > 0:
		return min(c.Columns, n)
	case n == 4:
		return 2
	default:
		return min(3, n)
	}
}

// scaledFrames returns a frame for each panel, with its scales but no place yet.
func (c *Chart) scaledFrames() []frame {
	xs, ys := make([]extent, len(c.Panels)), make([]extent, len(c.Panels))
	var allX, allY extent
	for i := range c.Panels {
		xs[i], ys[i] = c.Panels[i].extents(c.X.Log, c.Y.Log)
		allX.join(xs[i])
		allY.join(ys[i])
	}
	frames := make([]frame, len(c.Panels))
	for i := range frames {
		if !c.X.Free {
			xs[i] = allX
		}
		if !c.Y.Free {
			ys[i] = allY
		}
		frames[i] = frame{panel: &c.Panels[i], x: newScale(&c.X, xs[i]), y: newScale(&c.Y, ys[i])}
		if len(c.Loops) > 0 {
			frames[i].x.low, frames[i].x.high = -0.5, float64(len(c.Loops[0].Index))-0.5
		}
	}
	return frames
}

func (l *layout) placePanels() {
	c := l.chart
	l.frames = c.scaledFrames()
	columns := c.columns()
	rows := (len(l.frames) + columns - 1) / columns
	height, categories := l.panelHeight(columns, rows)
	gutter := l.chooseYTicks(height, categories)

	yLabel := l.fonts.label.wrap(c.Y.Label, float64(rows)*height)
	left := margin + l.fonts.label.height(len(yLabel)) + 4 + gutter
	between := float64(gap)
	if c.Y.Free {
		between += gutter
	}
	span := chartWidth - margin - left
	width := (span - float64(columns-1)*between) / float64(columns)

	top := l.height
	for first := 0; first < len(l.frames); first += columns {
		row := l.frames[first:min(first+columns, len(l.frames))]
		strip := 0.0
		for _, f := range row {
			if lines := l.fonts.strip.wrap(f.panel.Title, width-8); len(lines) > 0 {
				strip = max(strip, l.fonts.strip.height(len(lines))+5)
			}
		}
		for i := range row {
			f := &row[i]
			f.box, f.strip = box{left + float64(i)*(width+between), l.height + strip, width, height}, strip
			l.lines(l.fonts.strip.wrap(f.panel.Title, width-8), l.fonts.strip, point{f.left + width/2, l.height + 2.5}, 0.5)
			if i == 0 || c.Y.Free {
				l.labelY(f, categories)
			}
			l.labelX(f)
		}
		l.height += strip + height + 8
		if len(c.Loops) == 0 {
			l.height += l.fonts.tick.height(1) + 2
		}
	}
	middle := (top + l.frames[0].strip + l.frames[len(l.frames)-1].bottom()) / 2
	for i, line := range yLabel {
		at := point{margin + l.fonts.label.height(i) + l.fonts.label.height(1)/2, middle}
		l.captions = append(l.captions, caption{text: line, face: l.fonts.label, at: at, align: 0.5, upright: true})
	}
	for _, loop := range c.Loops {
		l.paragraph(loop.Name+": "+strings.Join(loop.Levels, ", "), l.fonts.tick, left, width, 0)
		l.loops = append(l.loops, box{left, l.height - 1, width, loopHeight})
		l.height += loopHeight + 5
	}
	l.height -= 2
	l.paragraph(c.X.Label, l.fonts.label, left, span, 0.5)
}

// panelHeight also returns the wrapped names of the categories, which set it if there are any.
func (l *layout) panelHeight(columns, rows int) (float64, [][]string) {
	if names := l.chart.Y.Categories; len(names) > 0 {
		categories, lines := make([][]string, len(names)), 1
		for i, name := range names {
			categories[i] = l.fonts.tick.wrap(name, 0.36*innerWidth)
			lines = max(lines, len(categories[i]))
		}
		return max(60, (l.fonts.tick.height(lines)+6)*float64(len(names))), categories
	}
	switch {
	case columns == 1 && rows == 1:
		return 320, nil
	case columns == 1:
		return 140, nil
	case columns == 2 && rows == 1:
		return 240, nil
	case columns == 2 && rows == 2, rows == 1:
		return 190, nil
	}
	return 150, nil
}

// chooseYTicks returns the width that their labels need.
func (l *layout) chooseYTicks(height float64, categories [][]string) float64 {
	face, widest := l.fonts.tick, 0.0
	for _, lines := range categories {
		widest = max(widest, face.widest(lines))
	}
	for i := range l.frames {
		if f := &l.frames[i]; categories == nil {
			f.yTicks = f.y.ticks(height, func(string) float64 { return face.height(1) + 6 })
			for _, t := range f.yTicks {
				widest = max(widest, face.width(t.label))
			}
		}
	}
	return widest + 5
}

func (l *layout) labelY(f *frame, categories [][]string) {
	face := l.fonts.tick
	for i, lines := range categories {
		l.lines(lines, face, point{f.left - 5, f.place(0, float64(i)).y - face.height(len(lines))/2}, 1)
	}
	for _, t := range f.yTicks {
		l.captions = append(l.captions, caption{text: t.label, face: face, at: point{f.left - 5, f.bottom() - t.at*f.height}, align: 1})
	}
}

func (l *layout) labelX(f *frame) {
	if len(l.chart.Loops) > 0 {
		return
	}
	face := l.fonts.tick
	f.xTicks = f.x.ticks(f.width, func(label string) float64 { return face.width(label) + 8 })
	for _, t := range f.xTicks {
		// A label may reach into the gap beside its panel, but not half way across.
		x, half := f.left+t.at*f.width, face.width(t.label)/2
		if x-half > f.left-gap/2+1 && x+half < f.right()+gap/2-1 {
			l.lines([]string{t.label}, face, point{x, f.bottom() + 4}, 0.5)
		}
	}
}
