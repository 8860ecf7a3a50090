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

// inX returns the option's value, with a basis or a template rewritten in the standard names.
func (o Option) inX(predictors []string) (string, error) {
	isWord := func(described bands.Option) bool {
		return described.Name == o.Name && slices.Contains(described.Words, strings.ToLower(strings.TrimSpace(o.Value)))
	}
	if !o.mayNameColumns() || slices.ContainsFunc(bands.Options(), isWord) {
		return o.Value, nil
	}
	if o.Name != "fit" {
		text, err := rewrite(o.Value, predictors)
		if err != nil && !strings.ContainsAny(o.Value, "()+-*/^") {
			return o.Value, nil // a mistyped word, which package bands can explain
		}
		return text, err
	}
	name, columns, _ := formula.Call(o.Value) // package bands reports what is not a call
	if name != "basis" {
		return o.Value, nil
	}
	for i, column := range columns {
		var err error
		if columns[i], err = rewrite(column, predictors); err != nil {
			return "", err
		}
	}
	return "basis(" + strings.Join(columns, ", ") + ")", nil
}

func rewrite(text string, predictors []string) (string, error) {
	names, at := pointNames(predictors)
	var standard []string
	for _, j := range at {
		standard = append(standard, standardName(j, len(predictors)))
	}
	if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, "n") }) {
		names, standard = append(names, "n"), append(standard, "n")
	}
	f, err := formula.Parse(text, names...)
	if err != nil {
		return "", err
	}
	return f.Spell(standard...), nil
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
