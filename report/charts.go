package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/results"
)

const (
	barsNote = "Bars are 95% intervals for the Monte Carlo error."
	z95      = 1.959964
)

func nominalKey() plot.Key { return plot.Key{Label: "nominal", Style: plot.RuleStyle()} }

// axisOf returns the axis of a numeric factor: logarithmic if that spreads its values more evenly.
func (s *study) axisOf(rows []int, f results.Factor) plot.Axis {
	values := s.values(rows, f)
	axis := plot.Axis{Label: f.String(), Ticks: values}
	low, high := values[0], values[len(values)-1]
	var linear, logarithmic float64
	for i := 1; i < len(values); i++ {
		linear = max(linear, (values[i]-values[i-1])/(high-low))
		logarithmic = max(logarithmic, math.Log(values[i]/values[i-1])/math.Log(high/low))
	}
	if axis.Log = low > 0 && logarithmic < linear-0.01; axis.Log {
		axis.Label += " (log scale)"
	}
	return axis
}

func (s *study) sortedBy(rows []int, f results.Factor) []int {
	return slices.SortedFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(s.value(a, f), s.value(b, f)) })
}

// addPoint adds a point and the ends of its bar.
func addPoint(series *plot.Series, x, y, lower, upper float64) {
	series.X, series.Y = append(series.X, x), append(series.Y, y)
	series.Lower, series.Upper = append(series.Lower, lower), append(series.Upper, upper)
}

func dodge(panel *plot.Panel) {
	for i := range panel.Series {
		panel.Series[i].Shift = plot.Dodge(i, len(panel.Series))
	}
}

// coverageLines plots coverage against a numeric factor. Against alpha it plots
// the distance from nominal, which a diagonal would hide.
func (s *study) coverageLines(x results.Factor) []figure {
	pages := s.pages(grid{s.measured, []results.Factor{x}, maxPanels, maxSeries})
	return s.draw("coverage", "Coverage against "+x.String(), pages, func(p page, c *plot.Chart) {
		c.Subtitle, c.Legend = barsNote, append(c.Legend, nominalKey())
		c.X = s.axisOf(s.measured, x)
		c.Y = plot.Axis{Label: "coverage", Proportion: true, Free: slices.Contains(p.panels, results.Alpha)}
		if x == results.Alpha {
			c.Y = plot.Axis{Label: "coverage less nominal"}
		}
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			series := plot.Series{Style: s.style(rows[0], p.series)}
			for _, row := range s.sortedBy(rows, x) {
				nominal, origin := 1-s.alpha[row], 0.0
				if x == results.Alpha {
					origin = nominal
				}
				lower, upper := s.Rows[row].Wilson()
				addPoint(&series, s.value(row, x), s.Rows[row].Coverage()-origin, lower-origin, upper-origin)
				panel.Rules = []plot.Rule{{At: nominal - origin}}
			}
			panel.Series = append(panel.Series, series)
			dodge(panel)
		})
	})
}

func (s *study) coverageDots() []figure {
	pages := s.pages(grid{s.measured, nil, maxPanels, maxDots})
	return s.draw("dots", "Coverage", pages, func(p page, c *plot.Chart) {
		c.Subtitle, c.Legend = barsNote, []plot.Key{nominalKey()}
		c.X = plot.Axis{Label: "coverage", Proportion: true, Free: slices.Contains(p.panels, results.Alpha)}
		names := s.levels(p.rows, p.series)
		c.Y = plot.Axis{Label: p.series.String(), Categories: names}
		if slices.ContainsFunc(names, func(name string) bool { return len(name) > 24 }) {
			c.Columns = 2
		}
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			row := rows[0]
			series := plot.Series{Style: s.style(row, p.series).WithoutLine(), Horizontal: true}
			lower, upper := s.Rows[row].Wilson()
			addPoint(&series, s.Rows[row].Coverage(), float64(slices.Index(names, s.label(row, p.series))), lower, upper)
			panel.Series, panel.Rules = append(panel.Series, series), []plot.Rule{{At: 1 - s.alpha[row], Vertical: true}}
		})
	})
}

// widthAxis is logarithmic where the widths differ a lot, and each panel's own where they differ more still.
func (s *study) widthAxis(rows []int) plot.Axis {
	if least, greatest := extremes(rows, s.width); greatest > 5*least {
		return plot.Axis{Label: "mean width (log scale)", Log: true, Free: greatest > 20*least}
	}
	return plot.Axis{Label: "mean width"}
}

func (s *study) widthLines(wide []int, x results.Factor) []figure {
	pages := s.pages(grid{wide, []results.Factor{x}, maxPanels, maxSeries})
	return s.draw("width", "Mean width against "+x.String(), pages, func(p page, c *plot.Chart) {
		c.Subtitle, c.X, c.Y = barsNote, s.axisOf(wide, x), s.widthAxis(p.rows)
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			series := plot.Series{Style: s.style(rows[0], p.series)}
			for _, row := range s.sortedBy(rows, x) {
				width, se := s.widths[row].mean, s.widths[row].se
				addPoint(&series, s.value(row, x), width, width-z95*se, width+z95*se)
			}
			panel.Series = append(panel.Series, series)
		})
	})
}

// tradeOffs plots coverage against width: the best band is the leftmost that reaches the nominal line.
func (s *study) tradeOffs(wide []int) []figure {
	var along []results.Factor
	x, numeric := s.numericFactor(wide)
	joined := numeric && x != results.Alpha
	if joined {
		along = []results.Factor{x}
	}
	pages := s.pages(grid{wide, along, maxPanels, maxSeries})
	if len(pages) == 0 || len(s.group(wide, pages[0].series)) < 2 {
		return nil
	}
	return s.draw("width-coverage", "Coverage and width", pages, func(p page, c *plot.Chart) {
		c.Subtitle = "The best is the leftmost that reaches the nominal line. " + barsNote
		if values := s.values(p.rows, x); joined {
			c.Subtitle += " Lines join " + x.String() + " = " + span(plain(values[0]), plain(values[len(values)-1])) + "."
		} else {
			restyle(c, plot.Style.WithoutLine)
		}
		c.Legend = append(c.Legend, nominalKey())
		c.X = plot.Axis{Label: "mean width", Free: true}
		c.Y = plot.Axis{Label: "coverage", Proportion: true, Free: slices.Contains(p.panels, results.Alpha)}
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			series := plot.Series{Style: s.style(rows[0], p.series)}
			for _, row := range s.sortedBy(rows, x) {
				lower, upper := s.Rows[row].Wilson()
				addPoint(&series, s.width(row), s.Rows[row].Coverage(), lower, upper)
			}
			panel.Series, panel.Rules = append(panel.Series, series), []plot.Rule{{At: 1 - s.alpha[rows[0]]}}
		})
	})
}

// profiles gives each setting a row of three panels: all misses, and those on each side.
func (s *study) profiles() []figure {
	const settings, fewPoints = 4, 15
	sides := []struct {
		name         string
		above, below float64
	}{{"either side", 1, 1}, {"truth above the band", 1, 0}, {"truth below the band", 0, 1}}
	return s.draw("profile", "Misses along x", s.pages(grid{s.profiled(), nil, settings, maxSeries}), func(p page, c *plot.Chart) {
		c.Subtitle = "How often the truth is outside the band at each point."
		c.X, c.Y, c.Columns = plot.Axis{Label: "x", Free: true}, plot.Axis{Label: "share of replications", Proportion: true}, len(sides)
		marked := slices.ContainsFunc(p.rows, func(row int) bool { return len(s.Rows[row].Profile) <= fewPoints })
		if !marked {
			restyle(c, plot.Style.WithoutMarker)
		}
		c.Legend = append(c.Legend, plot.Key{Label: "alpha", Style: plot.RuleStyle()})
		for _, rows := range s.group(p.rows, p.panels...) {
			for i, side := range sides {
				panel := plot.Panel{Title: side.name}
				if len(p.panels) > 0 {
					panel.Title = s.describe(rows[0], p.panels) + ": " + side.name
				}
				if i == 0 {
					panel.Rules = []plot.Rule{{At: s.alpha[rows[0]]}}
				}
				for _, row := range rows {
					series := plot.Series{Style: s.style(row, p.series)}
					if len(s.Rows[row].Profile) > fewPoints {
						series.Style = series.Style.WithoutMarker()
					}
					for _, point := range s.Rows[row].Profile {
						above, below := s.missRates(row, point)
						series.X, series.Y = append(series.X, point.X), append(series.Y, side.above*above+side.below*below)
					}
					panel.Series = append(panel.Series, series)
				}
				c.Panels = append(c.Panels, panel)
			}
		}
	})
}

// againstPublished gives each level of alpha a panel, so that small differences show.
func (s *study) againstPublished() []figure {
	judged := filter(s.measured, func(row int) bool { return s.judged(row).Verdict != "" })
	pages := s.pages(grid{judged, without(s.varying, results.Band, results.Alpha), maxPanels, maxSeries})
	flags := []struct {
		verdict results.Verdict
		marker  plot.Marker
	}{{results.Close, plot.Ring}, {results.Noted, plot.Frame}, {results.Differs, plot.Cross}}
	return s.draw("published", "Our coverage against the paper's", pages, func(p page, c *plot.Chart) {
		c.Subtitle = "Bars are 95% intervals for each simulation's Monte Carlo error. A point without a flag agrees."
		c.X = plot.Axis{Label: "published coverage", Proportion: true, Free: true}
		c.Y = plot.Axis{Label: "our coverage", Proportion: true, Free: true}
		restyle(c, plot.Style.WithoutLine)
		c.Legend = append(c.Legend, plot.Key{Label: "equal", Style: plot.RuleStyle()})
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			style := s.style(rows[0], p.series)
			ours := plot.Series{Style: style.Faint()}
			theirs := plot.Series{Style: style.Faint(), Horizontal: true}
			for _, row := range rows {
				paper, coverage := s.judged(row).Published, s.Rows[row].Coverage()
				lower, upper := s.Rows[row].Wilson()
				addPoint(&ours, paper.Coverage, coverage, lower, upper)
				half := z95 * math.Sqrt(paper.Coverage*(1-paper.Coverage)/float64(paper.Replications))
				addPoint(&theirs, paper.Coverage, coverage, max(0, paper.Coverage-half), min(1, paper.Coverage+half))
			}
			// All the bars go behind all the points.
			points := plot.Series{Style: style.WithoutLine(), X: ours.X, Y: ours.Y}
			panel.Series, panel.Diagonal = slices.Concat([]plot.Series{theirs, ours}, panel.Series, []plot.Series{points}), true
		})
		for _, flag := range flags {
			used := false
			for i, rows := range s.group(p.rows, p.panels...) {
				series := plot.Series{Style: plot.Flag(flag.marker)}
				for _, row := range filter(rows, func(row int) bool { return s.judged(row).Verdict == flag.verdict }) {
					series.X, series.Y = append(series.X, s.judged(row).Published.Coverage), append(series.Y, s.Rows[row].Coverage())
					used = true
				}
				c.Panels[i].Series = append(c.Panels[i].Series, series)
			}
			if used {
				c.Legend = append(c.Legend, plot.Key{Label: string(flag.verdict), Style: plot.Flag(flag.marker)})
			}
		}
	})
}

// nestedLoops lines up every setting of a large study along one axis (Rücker and Schwarzer, 2014).
func (s *study) nestedLoops() []figure {
	const leastSettings, mostSettings, mostPanels = 16, 300, 4
	loops := without(s.varyingIn(s.measured), results.Band, results.Alpha)
	// The factor with the most levels changes fastest.
	slices.SortStableFunc(loops, func(a, b results.Factor) int { return len(s.Factors[a]) - len(s.Factors[b]) })
	settings := s.group(s.measured, loops...)
	if len(loops) < 2 || len(settings) < leastSettings {
		return nil
	}
	var pages []page
	for _, stretch := range evenChunks(settings, mostSettings) {
		pages = append(pages, s.pages(grid{slices.Concat(stretch...), loops, mostPanels, maxSeries})...)
	}
	return s.draw("nested-loop", "Coverage in every setting", pages, func(p page, c *plot.Chart) {
		c.Subtitle = "The steps below show each factor's level, rising in the order listed."
		c.Y = plot.Axis{Label: "coverage", Proportion: true, Free: true}
		restyle(c, plot.Style.WithoutMarker)
		c.Legend = append(c.Legend, nominalKey())
		settings := s.group(p.rows, loops...)
		place := make(map[int]float64, len(p.rows))
		for x, setting := range settings {
			for _, row := range setting {
				place[row] = float64(x)
			}
		}
		for _, f := range loops {
			loop := plot.Loop{Name: f.String(), Levels: s.levels(p.rows, f)}
			for _, setting := range settings {
				loop.Index = append(loop.Index, slices.Index(loop.Levels, s.label(setting[0], f)))
			}
			c.Loops = append(c.Loops, loop)
		}
		s.fillPanels(c, p, func(panel *plot.Panel, rows []int) {
			steps := plot.Series{Style: s.style(rows[0], p.series).WithoutMarker()}
			for _, row := range slices.Concat(s.group(rows, loops...)...) {
				x, y := place[row], s.Rows[row].Coverage()
				if last := len(steps.X) - 1; last >= 0 && steps.X[last] < x-0.5 {
					steps.X, steps.Y = append(steps.X, math.NaN()), append(steps.Y, math.NaN())
				}
				steps.X, steps.Y = append(steps.X, x-0.5, x+0.5), append(steps.Y, y, y)
			}
			panel.Series, panel.Rules = append(panel.Series, steps), []plot.Rule{{At: 1 - s.alpha[rows[0]]}}
		})
	})
}
