package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// Request holds the flags of "simulate fit" as they were typed. An empty one was not given.
type Request struct {
	X, At                             []string
	Y, Weights, Group                 string
	Alpha, Interval, Sigma, NewWeight string
	Seed                              *uint64
	Options                           []Option
	// Plot says that a picture is wanted, and Brief that people will read the
	// points, so that a few are enough.
	Plot, Brief bool
}

// Option is one option of the band.
type Option struct{ Name, Value string }

// Plan is a request that has been checked as far as it can be without the data.
type Plan struct {
	Request
	alpha, sigma float64
	seed         uint64
	region       bands.Region
}

// NewPlan checks a request. It refuses a flag that would have no effect.
func NewPlan(request Request) (*Plan, error) {
	p := &Plan{Request: request}
	p.Options = slices.Clone(p.Options)
	for i, o := range p.Options {
		if o.Name == "domain" {
			p.Options[i].Value = bracketed(o.Value)
		}
	}
	p.imply("method", "tube")
	if p.Weights != "" {
		p.imply("weighting", "known")
	}
	if p.Sigma != "" {
		p.imply("variance", "known")
	}
	for _, check := range []func() error{p.checkWords, p.readNumbers, p.readRegion, p.checkPairs} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// word returns an option as it was typed, in lower case, or "".
func (p *Plan) word(name string) string {
	for _, o := range p.Options {
		if o.Name == name {
			return strings.ToLower(strings.TrimSpace(o.Value))
		}
	}
	return ""
}

func (p *Plan) imply(name, value string) {
	if p.word(name) == "" {
		p.Options = append(p.Options, Option{name, value})
	}
}

// checkWords checks the options that cannot name a column.
func (p *Plan) checkWords() error {
	var spec bands.Spec
	for _, o := range p.Options {
		if o.mayNameColumns() {
			continue
		}
		if err := spec.Set(o.Name, o.Value); err != nil {
			return fmt.Errorf("--%s: %w", o.Name, err)
		}
	}
	return nil
}

func (p *Plan) readNumbers() (err error) {
	if p.alpha, err = formula.Constant(cmp.Or(p.Alpha, "0.05")); err != nil {
		return fmt.Errorf("--alpha: %w", err)
	}
	if p.alpha <= 0 || p.alpha >= 1 {
		return fmt.Errorf("--alpha is %g; it must lie between 0 and 1, as 0.05 does for a 95%% band", p.alpha)
	}
	if p.Sigma != "" {
		if p.sigma, err = formula.Constant(p.Sigma); err != nil {
			return fmt.Errorf("--sigma: %w", err)
		}
		if p.sigma <= 0 || math.IsInf(p.sigma, 0) {
			return fmt.Errorf("--sigma is %g; it must be positive and finite", p.sigma)
		}
	}
	if p.seed = 1; p.Seed != nil {
		p.seed = *p.Seed
	}
	return nil
}

func (p *Plan) readRegion() (err error) {
	if p.Interval == "" {
		return nil
	}
	if p.region, err = bands.ParseRegion(bracketed(p.Interval)); err != nil {
		return fmt.Errorf("--interval: %w", err)
	}
	return nil
}

// bracketed lets 0,10 stand for [0, 10], which a shell would need in quotes.
func bracketed(text string) string {
	if parts, err := list(text); err == nil && len(parts) == 2 && !strings.ContainsAny(text, "[]") {
		return "[" + text + "]"
	}
	return text
}

// list splits a text at the commas that are not in brackets.
func list(text string) ([]string, error) {
	_, parts, err := formula.Call("list(" + text + ")")
	if err != nil || len(parts) == 0 {
		return nil, fmt.Errorf("%s is not a list: an item is empty, or the brackets do not match", suggest.Cut(text))
	}
	return parts, nil
}

func (p *Plan) checkPairs() error {
	weighting, target := p.word("weighting"), p.word("target")
	noCurve := target == "coefficients" || p.word("method") == "ellipsoid"
	for _, rule := range []struct {
		broken  bool
		message string
	}{
		{p.Weights != "" && weighting != "known", "--weights would have no effect with --weighting " + weighting + "; leave one of them out"},
		{p.Weights == "" && weighting == "known", "--weighting known needs --weights, a column or a formula proportional to 1/variance"},
		{p.Sigma != "" && p.word("variance") != "known", "--sigma would have no effect with --variance estimated; leave one of them out"},
		{p.Sigma == "" && p.word("variance") == "known", "--variance known needs --sigma, the standard deviation of an error of weight 1"},
		{p.NewWeight != "" && target != "new-observation", "--new-weight has an effect only with --target new-observation"},
		{p.NewWeight == "" && p.Weights != "" && target == "new-observation",
			"a prediction from weighted data needs --new-weight, the weight of the new observation: a number, or a formula in the predictors"},
		{noCurve && len(p.At) > 0, "--at would have no effect: intervals for the coefficients have no points"},
		{noCurve && p.Interval != "", "--interval would have no effect: intervals for the coefficients have no region"},
		{noCurve && p.Plot, "--plot has nothing to draw: intervals for the coefficients are not a band"},
	} {
		if rule.broken {
			return errors.New(rule.message)
		}
	}
	return nil
}

func (p *Plan) bandSpec(predictors []string) (bands.Spec, error) {
	var spec bands.Spec
	for _, o := range p.Options {
		text, err := o.inX(predictors)
		if err == nil {
			err = spec.Set(o.Name, text)
		}
		if err != nil {
			return spec, fmt.Errorf("--%s: %w", o.Name, err)
		}
	}
	return spec, nil
}
