package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/rng"
)

// parsed is one value of a factor other than Band. Its factor says which fields are set.
type parsed struct {
	meaning string
	number  float64
	design  *design
	formula *formula.Formula
	law     rng.Law
	region  bands.Region
}

// parseValue reads one value of a factor other than Band.
func parseValue(f Factor, text string, columns columnsFunc) (value parsed, err error) {
	switch f {
	case N:
		var n int64
		n, err = parseWhole(text, 1, maxN)
		return parsed{meaning: strconv.FormatInt(n, 10), number: float64(n)}, err
	case Design:
		if value.design, err = parseDesign(text, columns); err == nil {
			value.meaning = value.design.meaning
		}
	case Curve, Weights:
		if value.formula, err = parsePointFormula(f, text); err == nil {
			value.meaning = value.formula.Canonical()
		}
	case Errors:
		if value.law, err = parseLaw(text, columns); err == nil {
			value.meaning = value.law.String()
		}
	case Interval:
		if value.region, err = bands.ParseRegion(text); err == nil {
			value.meaning = value.region.String()
		}
	default:
		return parseSigmaOrAlpha(f, text)
	}
	return value, err
}

func parseSigmaOrAlpha(f Factor, text string) (parsed, error) {
	written, err := formula.Parse(text)
	if err != nil {
		return parsed{}, err
	}
	x := written.Eval(nil)
	switch {
	case f == Sigma && !(x > 0 && finite(x)):
		err = fmt.Errorf("found %s; allowed: a positive number", suggest.Cut(text))
	case f == Alpha && x >= 50 && x < 100:
		err = fmt.Errorf("found %s; allowed: a number between 0 and 1, such as %.6g for a level of %g%%", suggest.Cut(text), 1-x/100, x)
	case f == Alpha && !(x > 0 && x < 1):
		err = fmt.Errorf("found %s; allowed: a number strictly between 0 and 1, such as 0.05 for a level of 95%%", suggest.Cut(text))
	}
	// Twelve digits, as for a law's parameters: 1/2 is 0.5, and the last bit of
	// exp(1), which may vary between machines, does not show.
	return parsed{meaning: strconv.FormatFloat(x, 'g', 12, 64), number: x}, err
}

var numberedPredictor = regexp.MustCompile(`(?i)\bx\d`)

// parsePointFormula reads a curve or weights.
func parsePointFormula(f Factor, text string) (*formula.Formula, error) {
	parsed, err := formula.Parse(text, variables...)
	if unknown := (*formula.UnknownNameError)(nil); errors.As(err, &unknown) && !numberedPredictor.MatchString(text) {
		// The message lists the variables, and a dozen predictors would only be noise in it.
		usual := []string{"x", "n"}
		if f == Weights {
			usual = append(usual, "i")
		}
		_, err = formula.Parse(text, usual...)
	}
	if err == nil && f == Curve && parsed.Uses("i") {
		return nil, fmt.Errorf("%s uses i; a curve is a formula in x, since it must have a value between the points too", suggest.Cut(text))
	}
	return parsed, err
}

func parseLaw(text string, columns columnsFunc) (rng.Law, error) {
	name, args, err := formula.Call(text)
	if err != nil || name != "empirical" {
		return rng.ParseLaw(text)
	}
	if len(args) != 2 {
		return nil, fmt.Errorf("found %s; write empirical(PATH, COLUMN)", suggest.Cut(text))
	}
	values, err := columns(args[0], args[1:])
	if err != nil {
		return nil, err
	}
	return rng.Empirical(values[0])
}
