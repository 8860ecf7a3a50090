package bands

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// lineGauge has closed forms for a line's error from a line. With t the
// standardised x, that error is z₁ + z₂t, and κ = atan t(b) − atan t(a).
type lineGauge struct {
	*ruler
	deviation
	// The template is √(1 + bend·t²) + tilt·|t|.
	bend, tilt float64
	arcs       []vec.Arc
	ends       []vec.Block // of each piece, in the working x
	working    []vec.Block
	view       *view
	result     suprema
	sups, more [2]vec.Row
	mean       vec.Row
	meanKnown  bool
}

func newLineGauge(r *ruler, truth []float64) *lineGauge {
	pieces := r.pieces(r.region)
	g := &lineGauge{ruler: r, deviation: newDeviation(2, truth), arcs: make([]vec.Arc, pieces)}
	g.result.least = [2]*vec.Row{&g.sups[over], &g.sups[under]}
	g.result.most = g.result.least
	switch r.template.text {
	case "hyperbolic":
		g.bend = 1
	case "v":
		g.tilt = 1
	}
	for range pieces {
		g.ends = append(g.ends, vec.NewBlock(2))
	}
	g.working = []vec.Block{vec.NewBlock(2), g.ends[0]}
	for i, piece := range r.region.Pieces {
		for j, end := range []float64{piece.From, piece.To} {
			const far = 1e100 // as good as infinite, and its square is not
			r.basis.At(r.columns, []float64{end})
			g.ends[i][j].Fill(min(max(r.columns[1], -far), far))
		}
	}
	return g
}

func (g *lineGauge) shape(v *view) {
	if g.region.Kind == DesignRange {
		g.more[0], g.more[1] = v.x[0], v.x[len(v.x)-1]
		g.basis.Over(g.working, g.more[:])
	}
	for i, ends := range g.ends {
		vec.PlaceArc(&g.arcs[i], v.fit.Root, &ends[0], &ends[1], g.bend, g.tilt)
	}
	g.view, g.meanKnown = v, false
}

func (g *lineGauge) scan(beta vec.Block, s *vec.Row, againstTarget bool) *suprema {
	beta = g.from(beta, againstTarget)
	vec.ArcSuprema(&g.sups[under], &g.sups[over], &g.arcs[0], beta, s, g.bend)
	for i := 1; i < len(g.arcs); i++ {
		vec.ArcSuprema(&g.more[under], &g.more[over], &g.arcs[i], beta, s, g.bend)
		vec.Larger(g.sups[:], g.sups[:], g.more[:])
	}
	return &g.result
}

func (g *lineGauge) rough() bool { return false }

func (g *lineGauge) refine(_, _ int) {}

func (g *lineGauge) length(lane int, _ bool) (kappa float64) {
	for i := range g.arcs {
		kappa += angleBetween(g.arcs[i].From[lane], g.arcs[i].To[lane])
	}
	return kappa
}

// angleBetween is atan b − atan a.
func angleBetween(a, b float64) float64 { return math.Atan2(b-a, 1+a*b) }

func (g *lineGauge) leastLength(lanes vec.Mask) (kappa float64) {
	for i := range g.arcs {
		arc, cosine := &g.arcs[i], -1.0
		for lane := range lanes.Lanes() {
			if c := arc.FromCos[lane]*arc.ToCos[lane] + arc.FromSin[lane]*arc.ToSin[lane]; c > cosine {
				cosine = c
			}
		}
		kappa += math.Acos(min(cosine+1e-15, 1))
	}
	return kappa
}

func (g *lineGauge) meanSpread() *vec.Row {
	if g.meanKnown {
		return &g.mean
	}
	length := g.region.length()
	g.mean.Fill(0)
	for i := range g.arcs {
		share := 1 / float64(len(g.arcs))
		if length > 0 {
			share = (g.region.Pieces[i].To - g.region.Pieces[i].From) / length
		}
		for lane := range g.mean {
			g.mean[lane] += share * g.meanShape(g.arcs[i].From[lane], g.arcs[i].To[lane]) * g.view.fit.Root[0][lane]
		}
	}
	g.meanKnown = true
	return &g.mean
}

// meanShape is the template's mean over t from a to b.
func (g *lineGauge) meanShape(a, b float64) float64 {
	if t := a/2 + b/2; b-a < 1e-5*(1+math.Abs(t)) {
		return math.Sqrt(1+g.bend*t*t) + g.tilt*math.Abs(t)
	}
	if g.bend == 0 {
		return 1 + g.tilt*(b*math.Abs(b)-a*math.Abs(a))/(2*(b-a))
	}
	// ∫√(1+t²) = (t√(1+t²) + asinh t)/2, and asinh t = ±ln(|t| + √(1+t²)).
	rootA, rootB := math.Sqrt(1+a*a), math.Sqrt(1+b*b)
	growth := func(t, root float64) float64 {
		if t < 0 {
			return 1 / (root - t)
		}
		return root + t
	}
	return (b*rootB - a*rootA + math.Log(growth(b, rootB)/growth(a, rootA))) / (2 * (b - a))
}
