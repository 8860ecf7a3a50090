package fit

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
)

// Package bands calls the predictors x, or x1, x2, ...; users call them by their
// columns. This file translates both ways.

func standardName(predictor, of int) string {
	if of == 1 {
		return "x"
	}
	return "x" + strconv.Itoa(predictor+1)
}

// pointNames lists the names by which a formula may call the predictors, the
// user's own first, and the predictor that each stands for.
func pointNames(predictors []string) (names []string, at []int) {
	names = slices.Clone(predictors)
	for j := range predictors {
		at = append(at, j)
	}
	for j := range predictors {
		name := standardName(j, len(predictors))
		if !slices.ContainsFunc(predictors, func(own string) bool { return strings.EqualFold(own, name) }) {
			names, at = append(names, name), append(at, j)
		}
	}
	return names, at
}

func (o Option) mayNameColumns() bool {
	return o.Name == "fit" || strings.HasSuffix(o.Name, "template")
}

// inX rewrites a basis or a template in the standard names. What it cannot read
// it leaves for package bands to take or refuse.
func (o Option) inX(predictors []string) string {
	names, at := pointNames(predictors)
	var standard []string
	for _, j := range at {
		standard = append(standard, standardName(j, len(predictors)))
	}
	if !slices.Contains(names, "n") {
		names, standard = append(names, "n"), append(standard, "n")
	}
	rewrite := func(text string) string {
		if f, err := formula.Parse(text, names...); err == nil {
			return f.Spell(standard...)
		}
		return text
	}
	if o.Name != "fit" {
		isWord := func(described bands.Option) bool {
			return described.Name == o.Name && slices.Contains(described.Words, strings.ToLower(o.Value))
		}
		if slices.ContainsFunc(bands.Options(), isWord) {
			return o.Value
		}
		return rewrite(o.Value)
	}
	name, columns, err := formula.Call(o.Value)
	if err != nil || name != "basis" {
		return o.Value
	}
	for i, column := range columns {
		columns[i] = rewrite(column)
	}
	return "basis(" + strings.Join(columns, ", ") + ")"
}

var standardNames = regexp.MustCompile(`\bx\d*\b`)

// nameTerms puts the user's names in place of the standard ones.
func nameTerms(band *bands.Band, predictors []string) {
	rename := func(text string) string {
		return standardNames.ReplaceAllStringFunc(text, func(name string) string {
			j := 1
			if name != "x" {
				j, _ = strconv.Atoi(name[1:]) // 0 on overflow
			}
			switch {
			case j < 1 || j > len(predictors) || name == "x" && len(predictors) > 1:
				return name
			case name != text && strings.ContainsAny(predictors[j-1], "+-*/^<>="):
				return "(" + predictors[j-1] + ")"
			}
			return predictors[j-1]
		})
	}
	band.Fitted, band.Assumes = rename(band.Fitted), rename(band.Assumes)
	band.Coefficients = slices.Clone(band.Coefficients)
	for i := range band.Coefficients {
		band.Coefficients[i].Term = rename(band.Coefficients[i].Term)
	}
}
