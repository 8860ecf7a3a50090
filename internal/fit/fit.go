// Package fit draws a band on a user's table: all of "simulate fit" that lies
// between its flags and its output. The statistics are in package bands.
//
//  1. plan.go checks what can be checked without the data.
//  2. variables.go turns columns and formulas into numbers, and groups.go splits them.
//  3. fit.go asks package bands for each group's band.
//  4. points.go chooses where it is printed, and picture.go draws it.
package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/rng"
)

// Result is a band for each group, with the data behind it.
type Result struct {
	report.Fit
	groups []group
}

// job is a plan that has met its table.
type job struct {
	*Plan
	predictors []string // their names
	spec       bands.Spec
	weightAt   func(x []float64) float64
	bytes      int64 // an estimate of the memory that the groups so far hold
}

const maxBytes = 8 << 30

// Run draws the planned band on a table.
func (p *Plan) Run(table *datafile.Table) (*Result, error) {
	data, err := p.read(table)
	if err != nil {
		return nil, err
	}
	j := &job{Plan: p}
	for _, x := range data.x {
		j.predictors = append(j.predictors, x.name)
	}
	if err := j.prepare(); err != nil {
		return nil, err
	}
	groups, warnings, err := data.split(p.alpha)
	if err != nil {
		return nil, err
	}
	result := &Result{groups: groups, Fit: report.Fit{
		File: table.Name(), X: j.predictors, Y: data.y.name, Weights: data.weights.name, GroupBy: data.groupBy,
		Spec: j.spec, Alpha: p.alpha, Warnings: warnings,
	}}
	for _, g := range groups {
		where := ""
		if data.groupBy != "" {
			where = "group " + suggest.Cut(g.label) + ": "
		}
		drawn, err := j.draw(g)
		if err != nil && data.groupBy != "" {
			return nil, fmt.Errorf("%s:%d: %s%w", table.Name(), table.Line(g.firstRow), where, err)
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", table.Name(), err)
		}
		for _, warning := range drawn.Band.Warnings {
			result.Warnings = append(result.Warnings, where+warning)
		}
		result.Groups = append(result.Groups, drawn)
	}
	if j.resamples(groups[0]) {
		result.Seed = &p.seed
	} else if p.Seed != nil {
		return nil, errors.New("--seed would have no effect: this band draws no random numbers")
	}
	return result, nil
}

// prepare reads the flags that may name the predictors.
func (j *job) prepare() (err error) {
	if d := len(j.predictors); d > 1 && j.Plot {
		return fmt.Errorf("--plot draws one predictor, and there are %d; use --format csv and draw the surface elsewhere", d)
	}
	if j.spec, err = j.bandSpec(j.predictors); err != nil {
		return err
	}
	if j.NewWeight == "" {
		return nil
	}
	names, at := pointNames(j.predictors)
	weight, err := formula.Parse(j.NewWeight, names...)
	if err != nil {
		return fmt.Errorf("--new-weight: %w", err)
	}
	values := make([]float64, len(names))
	j.weightAt = func(x []float64) float64 {
		for i, predictor := range at {
			values[i] = x[predictor]
		}
		return weight.Eval(values)
	}
	return nil
}

func (j *job) setting(g group) bands.Setting {
	return bands.Setting{
		N: len(g.y), X: g.x, Weights: g.weights, WeightAt: j.weightAt, Sigma: j.sigma,
		Regions: []bands.Region{j.region}, Alphas: []float64{g.alpha},
	}
}

func (j *job) draw(g group) (report.FitGroup, error) {
	drawn := report.FitGroup{Label: g.label, N: len(g.y), Alpha: g.alpha, Region: g.resolve(j.region)}
	set, err := bands.NewSet(j.setting(g), []bands.Spec{j.spec})
	if err != nil {
		return drawn, j.blameFlag(err)
	}
	if j.bytes += set.Bytes() + int64(len(g.y))*vec.Lanes*8; j.bytes > maxBytes {
		return drawn, fmt.Errorf("this band would need %.1f GiB of memory or more, and the limit is %d; use fewer rows or resamples, or a simpler fit",
			float64(j.bytes)/(1<<30), maxBytes>>30)
	}
	y := vec.NewBlock(len(g.y))
	y.Spread(g.y)
	set.Load(&bands.Data{Y: y, Active: 1, Key: rng.NewKey(j.seed, "fit", g.label)})
	if drawn.Band, err = set.Band(0, 0, 0, 0); err != nil {
		return drawn, fmt.Errorf("the band cannot be drawn: %w", err)
	}
	nameTerms(&drawn.Band, j.predictors)
	if drawn.Band.At == nil {
		return drawn, nil
	}
	points, err := j.printedPoints(g, drawn.Region)
	if err != nil {
		return drawn, err
	}
	outside, allInside := 0, j.atDesign() && drawn.Region.Kind == bands.DesignPoints
	for _, x := range points {
		point, err := j.evaluate(drawn.Band, x)
		if err != nil {
			return drawn, err
		}
		drawn.Points = append(drawn.Points, point)
		if len(j.At) > 0 && !allInside && !g.holds(drawn.Region, x) {
			outside++
		}
	}
	if outside > 0 && j.spec.Value("method") != "pointwise" {
		drawn.Band.Warnings = append(drawn.Band.Warnings, fmt.Sprintf(
			"the level holds on %v only, which leaves out %d of the points of --at; use --interval to include them", drawn.Region, outside))
	}
	return drawn, nil
}

func (j *job) evaluate(band bands.Band, x []float64) (report.FitPoint, error) {
	point := report.FitPoint{X: x}
	where := func() string { return strings.Join(j.predictors, ", ") + " = " + strings.Trim(fmt.Sprint(x), "[]") }
	if j.weightAt != nil {
		if w := j.weightAt(x); !(w > 0) || math.IsInf(w, 0) {
			return point, fmt.Errorf("--new-weight is %g at %s; it must be positive and finite", w, where())
		}
	}
	point.Fit, point.Lower, point.Upper = band.At(x)
	if ordered := point.Lower <= point.Upper; !ordered || math.IsNaN(point.Fit) || math.IsInf(point.Fit, 0) {
		return point, fmt.Errorf("the band is not defined at %s; choose other points with --at or --interval", where())
	}
	return point, nil
}

// resamples reports whether the band draws random numbers. Those are the bands
// that take the option resamples, and only package bands knows which do.
func (j *job) resamples(g group) bool {
	if slices.ContainsFunc(j.Options, func(o Option) bool { return o.Name == "resamples" }) {
		return true
	}
	probe := j.spec
	if err := probe.Set("resamples", probe.Value("resamples")); err != nil {
		return false
	}
	_, err := bands.NewSet(j.setting(g), []bands.Spec{probe})
	return err == nil
}

// blameFlag puts the flag at fault before a band's error.
func (j *job) blameFlag(err error) error {
	var fault *bands.Error
	switch {
	case !errors.As(err, &fault):
		return err
	case fault.Region >= 0 && fault.Option == "":
		return fmt.Errorf("--interval: %w", fault)
	case fault.Option == "target" && j.word("method") == "tube":
		return fmt.Errorf("--target: %w, or another --method, such as pointwise or bonferroni", fault)
	case fault.Option != "":
		return fmt.Errorf("--%s: %w", fault.Option, fault)
	}
	return err
}
