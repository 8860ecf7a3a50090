package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/results"
)

// An ImageFormat is a way to write a plot.
type ImageFormat string

// The image formats.
const (
	SVG ImageFormat = "svg"
	PNG ImageFormat = "png"
)

// WritePlots draws the plots that suit a study into dir, which it makes if
// need be, and returns their paths. A study without replications has none.
func WritePlots(dir string, record *results.Record, format ImageFormat) ([]string, error) {
	if format != SVG && format != PNG {
		return nil, fmt.Errorf("unknown plot format %q: use svg or png", format)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	var paths []string
	for _, f := range newStudy(record, "").figures() {
		path := filepath.Join(dir, f.name+"."+string(format))
		if err := f.chart.Save(path); err != nil {
			return paths, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// A figure is a chart and the name of its file, which no label goes into.
type figure struct {
	name  string
	chart *plot.Chart
}

const (
	maxPages  = 12 // of one kind of plot
	maxPanels = 12
	maxSeries = 8
	maxDots   = 30 // categories of a dot plot
)

// figures chooses the plots from what the study varies and measures.
func (s *study) figures() []figure {
	if len(s.measured) == 0 {
		return nil
	}
	wide := filter(s.measured, func(row int) bool { return s.width(row) > 0 })
	var figures []figure
	x, numeric := s.numericFactor(s.measured, results.Design, results.Curve, results.Weights, results.Errors, results.Interval)
	if numeric {
		figures = s.coverageLines(x)
	}
	// Lines of two points show little, and lines along alpha hide the coverage itself.
	if !numeric || x == results.Alpha || len(s.group(s.measured, x)) < 3 {
		figures = append(figures, s.coverageDots()...)
	}
	if x, numeric := s.numericFactor(wide); numeric && x != results.Alpha {
		figures = append(figures, s.widthLines(wide, x)...)
	}
	return slices.Concat(figures, s.tradeOffs(wide), s.profiles(), s.againstPublished(), s.nestedLoops())
}

// numericFactor chooses the factor for an x axis: of n, sigma and the others
// given, the one with most values, unless that is only two and alpha has more.
func (s *study) numericFactor(rows []int, others ...results.Factor) (results.Factor, bool) {
	best, most := results.N, 1
	for _, f := range slices.Concat([]results.Factor{results.N, results.Sigma}, others, []results.Factor{results.Alpha}) {
		values := s.values(rows, f)
		// Two labels for one number would put two points in one place.
		if len(values) > most && len(values) == len(s.group(rows, f)) && (f != results.Alpha || most < 3) {
			best, most = f, len(values)
		}
	}
	return best, most > 1
}

// values returns the distinct numbers that rows have for a factor, in order.
func (s *study) values(rows []int, f results.Factor) []float64 {
	var values []float64
	for _, level := range s.group(rows, f) {
		if v := s.value(level[0], f); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// A grid says how the rows of one kind of plot are shared among charts, panels and series.
type grid struct {
	rows      []int
	along     []results.Factor // what varies within a series
	maxPanels int
	maxSeries int
}

// A page is the rows of one chart.
type page struct {
	rows    []int
	series  results.Factor
	panels  []results.Factor
	columns int
}

// seriesFactor returns the band, or else the factor that best stands in for it.
func (s *study) seriesFactor(rows []int, free []results.Factor, limit int) results.Factor {
	best, most := results.Band, 1
	for _, f := range without(free, results.Alpha) {
		if f == results.Band {
			return f
		}
		if levels := len(s.group(rows, f)); levels > most && levels <= limit {
			best, most = f, levels
		}
	}
	return best
}

// pages keeps a chart's panels few. It first gives each level of alpha its own
// chart, whose panels can then share their axes, and then those of other factors.
func (s *study) pages(g grid) []page {
	if len(g.rows) == 0 {
		return nil
	}
	free := without(s.varyingIn(g.rows), g.along...)
	series := s.seriesFactor(g.rows, free, g.maxSeries)
	panels := without(free, series)
	var apart []results.Factor
	if len(panels) > 1 && slices.Contains(panels, results.Alpha) && len(s.group(g.rows, panels...)) > min(8, g.maxPanels) {
		apart, panels = []results.Factor{results.Alpha}, without(panels, results.Alpha)
	}
	// A few too many panels are cut into two charts; moving a factor out might make many.
	for len(panels) > 1 && len(s.group(g.rows, panels...)) > max(g.maxPanels, maxPanels) {
		fewest := slices.MinFunc(panels, func(a, b results.Factor) int { return len(s.Factors[a]) - len(s.Factors[b]) })
		apart, panels = append(apart, fewest), without(panels, fewest)
	}
	var pages []page
	for _, rows := range s.group(g.rows, apart...) {
		for _, someSeries := range evenChunks(s.group(rows, series), g.maxSeries) {
			for _, somePanels := range evenChunks(s.group(slices.Concat(someSeries...), panels...), g.maxPanels) {
				p := page{rows: slices.Concat(somePanels...), series: series}
				p.panels = filter(panels, func(f results.Factor) bool { return len(s.group(p.rows, f)) > 1 })
				if len(p.panels) > 1 {
					if inner := len(s.group(p.rows, p.panels[len(p.panels)-1])); inner <= 4 && len(somePanels)%inner == 0 {
						p.columns = inner
					}
				}
				pages = append(pages, p)
			}
		}
	}
	return pages
}

// evenChunks cuts groups into as few runs of at most limit as it can, of about the same length.
func evenChunks(groups [][]int, limit int) [][][]int {
	count := (len(groups) + limit - 1) / limit
	return slices.Collect(slices.Chunk(groups, (len(groups)+count-1)/count))
}

// draw makes the figures of one kind. It sets each chart's titles and legend,
// and leaves its axes and panels to fill.
func (s *study) draw(name, title string, pages []page, fill func(p page, c *plot.Chart)) []figure {
	var figures []figure
	for i, p := range pages[:min(len(pages), maxPages)] {
		c := &plot.Chart{Title: title, Columns: p.columns}
		fixed := without(s.varying, s.varyingIn(p.rows)...)
		if !slices.Contains(s.varying, results.Alpha) {
			fixed = append(fixed, results.Alpha)
		}
		if p.series != results.Band && !slices.Contains(s.varying, results.Band) {
			fixed = append(fixed, results.Band)
		}
		if fixed != nil {
			c.Title += " (" + s.describe(p.rows[0], fixed) + ")"
		}
		for _, rows := range s.group(p.rows, p.series) {
			c.Legend = append(c.Legend, plot.Key{Label: s.seriesLabel(rows[0], p.series), Style: s.style(rows[0], p.series)})
		}
		fill(p, c)
		if len(pages) > maxPages {
			c.Subtitle += fmt.Sprintf(" Only the first %d of %d such plots are drawn.", maxPages, len(pages))
		}
		c.Subtitle = strings.TrimSpace(sentence(s.title()) + " " + c.Subtitle)
		f := figure{name, c}
		if len(pages) > 1 {
			f.name += fmt.Sprintf("-%d", i+1)
		}
		figures = append(figures, f)
	}
	return figures
}

// style goes by a level's place in the scenario, so that it is the same in every plot.
func (s *study) style(row int, series results.Factor) plot.Style {
	return plot.Nth(s.rank[row][series])
}

func (s *study) seriesLabel(row int, series results.Factor) string {
	if series == results.Band {
		return s.label(row, series)
	}
	return s.describe(row, []results.Factor{series})
}

// fillPanels gives a chart a panel for each setting of the page, and in it what draw makes of each series.
func (s *study) fillPanels(c *plot.Chart, p page, draw func(panel *plot.Panel, rows []int)) {
	for _, rows := range s.group(p.rows, p.panels...) {
		panel := plot.Panel{Title: s.describe(rows[0], p.panels)}
		for _, series := range s.group(rows, p.series) {
			draw(&panel, series)
		}
		c.Panels = append(c.Panels, panel)
	}
}

// restyle changes the style of every key of a legend.
func restyle(c *plot.Chart, change func(plot.Style) plot.Style) {
	for i := range c.Legend {
		c.Legend[i].Style = change(c.Legend[i].Style)
	}
}
