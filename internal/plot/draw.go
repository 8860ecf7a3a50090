package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// pen draws on a canvas, whose y runs upwards, in a layout's coordinates.
type pen struct {
	canvas vg.Canvas
	height float64
}

func (l *layout) draw(canvas vg.Canvas) {
	p := pen{canvas, l.height}
	p.fill(rgb(paperColor), p.rectangle(box{0, 0, chartWidth, l.height}))
	for i, at := range l.keys {
		p.key(l.chart.Legend[i].Style, at)
	}
	for i := range l.frames {
		p.frame(&l.frames[i])
	}
	for i, b := range l.loops {
		p.loop(l.chart.Loops[i], b)
	}
	for _, c := range l.captions {
		p.caption(c)
	}
}

func (p pen) point(at point) vg.Point {
	// Hundredths of a point are finer than any screen, and keep an SVG file short.
	return vg.Point{X: vg.Length(math.Round(at.x*100) / 100), Y: vg.Length(math.Round((p.height-at.y)*100) / 100)}
}

// line adds a line through points to path, less those too close together to show.
func (p pen) line(path vg.Path, points ...point) vg.Path {
	var last point
	for i, at := range points {
		switch {
		case i == 0:
			path.Move(p.point(at))
		case i == len(points)-1 || math.Abs(at.x-last.x)+math.Abs(at.y-last.y) > 0.3:
			path.Line(p.point(at))
		default:
			continue
		}
		last = at
	}
	return path
}

func (p pen) polygon(path vg.Path, points ...point) vg.Path {
	path = p.line(path, points...)
	path.Close()
	return path
}

func (p pen) rectangle(b box) vg.Path {
	return p.polygon(nil, point{b.left, b.top}, point{b.right(), b.top}, point{b.right(), b.bottom()}, point{b.left, b.bottom()})
}

func (p pen) fill(c color.NRGBA, path vg.Path) {
	if len(path) > 0 {
		p.canvas.SetColor(c)
		p.canvas.Fill(path)
	}
}

func (p pen) stroke(s Style, path vg.Path) {
	if len(path) == 0 || s.Line == 0 {
		return
	}
	dashes := make([]vg.Length, len(s.Dashes))
	for i, d := range s.Dashes {
		dashes[i] = vg.Length(d)
	}
	p.canvas.SetColor(s.Color)
	p.canvas.SetLineWidth(vg.Length(s.Line))
	p.canvas.SetLineDash(dashes, 0)
	p.canvas.Stroke(path)
}

func (p pen) caption(c caption) {
	p.canvas.SetColor(rgb(c.face.color))
	along, baseline := -c.align*c.face.width(c.text), 0.35*c.face.size()
	if !c.upright {
		p.canvas.FillString(c.face.face, p.point(point{c.at.x + along, c.at.y + baseline}), c.text)
		return
	}
	p.canvas.Push()
	p.canvas.Translate(p.point(c.at))
	p.canvas.Rotate(math.Pi / 2)
	p.canvas.FillString(c.face.face, vg.Point{X: vg.Length(along), Y: vg.Length(-baseline)}, c.text)
	p.canvas.Pop()
}

func (p pen) key(s Style, at point) {
	if s.Ribbon {
		p.fill(faded(s.Color, ribbonOpacity), p.rectangle(box{at.x, at.y - 4.5, keyWidth, 9}))
		p.stroke(s, p.line(nil, point{at.x, at.y - 4.5}, point{at.x + keyWidth, at.y - 4.5}))
		p.stroke(s, p.line(nil, point{at.x, at.y + 4.5}, point{at.x + keyWidth, at.y + 4.5}))
		return
	}
	p.stroke(s, p.line(nil, at, point{at.x + keyWidth, at.y}))
	p.markers(s, []point{{at.x + keyWidth/2, at.y}})
}

func (p pen) frame(f *frame) {
	var grid, rules vg.Path
	across := func(path vg.Path, y float64) vg.Path { return p.line(path, point{f.left, y}, point{f.right(), y}) }
	down := func(path vg.Path, x float64) vg.Path { return p.line(path, point{x, f.top}, point{x, f.bottom()}) }
	for _, t := range f.xTicks {
		grid = down(grid, f.left+t.at*f.width)
	}
	for _, t := range f.yTicks {
		grid = across(grid, f.bottom()-t.at*f.height)
	}
	for i := 1; i < len(f.y.axis.Categories); i++ {
		grid = across(grid, f.place(0, float64(i)-0.5).y)
	}
	for _, r := range f.panel.Rules {
		if at := f.place(r.At, r.At); r.Vertical {
			rules = down(rules, at.x)
		} else {
			rules = across(rules, at.y)
		}
	}
	if f.panel.Diagonal {
		rules = p.line(rules, point{f.left, f.bottom()}, point{f.right(), f.top})
	}
	if f.strip > 0 {
		p.fill(rgb(stripColor), p.rectangle(box{f.left, f.top - f.strip, f.width, f.strip}))
	}
	p.stroke(Style{Color: rgb(gridColor), Line: 0.7}, grid)
	p.stroke(RuleStyle(), rules)
	for _, s := range f.panel.Series {
		shifted := *f
		shifted.shift = s.Shift * min(6, 0.025*f.width)
		p.series(&shifted, s)
	}
	p.stroke(Style{Color: rgb(frameColor), Line: 0.7}, p.rectangle(f.box))
}

func (p pen) series(f *frame, s Series) {
	if s.Style.Ribbon {
		p.ribbon(f, s)
		return
	}
	var bars vg.Path
	for i := range min(len(s.Lower), len(s.Upper)) {
		switch {
		case math.IsNaN(s.Lower[i]) || math.IsNaN(s.Upper[i]) || !finite(s.X[i]):
		case s.Horizontal:
			bars = p.line(bars, f.place(s.Lower[i], s.Y[i]), f.place(s.Upper[i], s.Y[i]))
		default:
			bars = p.line(bars, f.place(s.X[i], s.Lower[i]), f.place(s.X[i], s.Upper[i]))
		}
	}
	p.stroke(Style{Color: s.Style.Color, Line: 1}, bars)
	p.curve(f, s.Style, s.X, s.Y)
}

// curve draws the line and the markers of the finite points.
func (p pen) curve(f *frame, style Style, x, y []float64) {
	var path vg.Path
	var all []point
	for _, r := range runs(min(len(x), len(y)), func(i int) bool { return finite(x[i]) && finite(y[i]) }) {
		start := len(all)
		for i := r.from; i < r.to; i++ {
			all = append(all, f.place(x[i], y[i]))
		}
		if style.Line > 0 && r.to-r.from > 1 {
			path = p.line(path, all[start:]...)
		}
	}
	p.stroke(style, path)
	p.markers(style, all)
}

const ribbonOpacity = 0.16

func (p pen) ribbon(f *frame, s Series) {
	var path vg.Path
	defined := func(i int) bool { return finite(s.X[i]) && !math.IsNaN(s.Lower[i]) && !math.IsNaN(s.Upper[i]) }
	for _, r := range runs(len(s.X), defined) {
		var outline []point
		for i := r.from; i < r.to; i++ {
			outline = append(outline, f.place(s.X[i], s.Lower[i]))
		}
		for i := r.to - 1; i >= r.from; i-- {
			outline = append(outline, f.place(s.X[i], s.Upper[i]))
		}
		path = p.polygon(path, outline...)
	}
	p.fill(faded(s.Style.Color, ribbonOpacity), path)
	p.curve(f, s.Style.WithoutMarker(), s.X, s.Lower)
	p.curve(f, s.Style.WithoutMarker(), s.X, s.Upper)
}

// loop draws a factor's levels as steps, the first level lowest.
func (p pen) loop(loop Loop, b box) {
	var steps []point
	each := b.width / float64(len(loop.Index))
	for i, level := range loop.Index {
		y := b.bottom() - b.height*float64(level)/float64(max(1, len(loop.Levels)-1))
		steps = append(steps, point{b.left + each*float64(i), y}, point{b.left + each*float64(i+1), y})
	}
	p.stroke(Style{Color: rgb(mutedColor), Line: 0.8}, p.line(nil, steps...))
}

func (p pen) markers(s Style, points []point) {
	if s.Marker == NoMarker {
		return
	}
	radius := 2.6
	if s.Marker == Ring || s.Marker == Frame {
		radius = 6
	}
	if s.Marker == Dot {
		points, radius = distinct(points), 1.9
		if len(points) > 1000 {
			radius = 1
		}
	}
	// The rasteriser slows down on one path of very many shapes.
	for chunk := range slices.Chunk(points, 200) {
		var path vg.Path
		for _, at := range chunk {
			path = p.marker(path, s.Marker, at, radius)
		}
		switch s.Marker {
		case Cross:
			p.stroke(Style{Color: s.Color, Line: 1.8}, path)
		case Ring, Frame:
			p.stroke(Style{Color: s.Color, Line: 0.9}, path)
		case OpenCircle, OpenSquare, OpenTriangle, OpenDiamond:
			p.fill(rgb(paperColor), path)
			p.stroke(Style{Color: s.Color, Line: 1.1}, path)
		default:
			p.fill(s.Color, path)
		}
	}
}

func (p pen) marker(path vg.Path, m Marker, at point, r float64) vg.Path {
	off := func(dx, dy float64) point { return point{at.x + dx*r, at.y + dy*r} }
	switch {
	case m == Square, m == OpenSquare, m == Frame, r <= 1:
		return p.polygon(path, off(-0.85, -0.85), off(0.85, -0.85), off(0.85, 0.85), off(-0.85, 0.85))
	case m == Triangle, m == OpenTriangle:
		return p.polygon(path, off(0, -1.3), off(1.2, 0.8), off(-1.2, 0.8))
	case m == Diamond, m == OpenDiamond:
		return p.polygon(path, off(0, -1.3), off(1.3, 0), off(0, 1.3), off(-1.3, 0))
	case m == Cross:
		return p.line(p.line(path, off(-1.6, -1.6), off(1.6, 1.6)), off(-1.6, 1.6), off(1.6, -1.6))
	}
	path.Move(p.point(off(1, 0)))
	path.Arc(p.point(at), vg.Length(r), 0, 2*math.Pi)
	path.Close()
	return path
}

// distinct drops the dots that another would hide, so that the size of a file
// does not grow with a large sample.
func distinct(points []point) []point {
	const cell = 1.5
	seen := make(map[[2]int32]bool)
	return slices.DeleteFunc(points, func(at point) bool {
		key := [2]int32{int32(at.x / cell), int32(at.y / cell)}
		hidden := seen[key]
		seen[key] = true
		return hidden
	})
}

// run is the indices from from up to, but without, to.
type run struct{ from, to int }

// runs returns the unbroken stretches of the indices below n for which holds is true.
func runs(n int, holds func(int) bool) []run {
	var found []run
	for i := 0; i < n; i++ {
		from := i
		for i < n && holds(i) {
			i++
		}
		if i > from {
			found = append(found, run{from, i})
		}
	}
	return found
}
