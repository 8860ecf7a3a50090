package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// withAdvice improves the error in a factor's value where the text shows what was meant.
func withAdvice(f Factor, text string, err error) error {
	name, items, callErr := formula.Call(text)
	if callErr != nil || name != "c" { // R's c(10, 20)
		_, items, _ = formula.Call("list(" + text + ")")
	}
	unknown, _ := errors.AsType[*formula.UnknownNameError](err)
	switch list := strings.Join(items, ", "); {
	case f == Design && len(items) > 1 && allNumbers(items):
		return pointsAdvice(suggest.Cut(text), items)
	case len(items) > 1 && strings.Contains(text, ", ") && f != Interval:
		return fmt.Errorf("found %s; a list needs square brackets, as in %s", suggest.Cut(text), plain("["+list+"]"))
	case f == Sigma && unknown != nil:
		if sd, _ := formula.Parse(text, "x", "i", "n"); sd != nil {
			return fmt.Errorf("found %s; sigma is one number, so for a standard deviation that varies, remove it and write weights: %s",
				suggest.Cut(text), plain("1 / ("+text+")^2"))
		}
	case f == Errors && slices.Contains([]string{"normal", "gaussian", "rnorm"}, name):
		return fmt.Errorf("%w; errors: normal has mean 0 and variance 1, and the key sigma scales it", err)
	}
	return err
}

func allNumbers(texts []string) bool {
	return !slices.ContainsFunc(texts, func(text string) bool {
		_, ok := plainNumber(text)
		return !ok
	})
}

func pointsAdvice(found string, numbers []string) error {
	return fmt.Errorf("found %s; to give x for each observation, write %s", found, plain("points("+strings.Join(numbers, ", ")+")"))
}

// refusesPointsAsList catches design: [0, 1, 2], which would otherwise be three faulty designs.
func (p *parser) refusesPointsAsList(n *node) bool {
	var texts []string
	for _, item := range n.items {
		texts = append(texts, item.text)
	}
	listed := len(texts) > 1 && allNumbers(texts)
	if listed {
		p.fail(n.place, "%v", pointsAdvice("a list of numbers", texts))
	}
	return listed
}

// misplaced says where a top-level key that is unknown there belongs, if that can be told.
func misplaced(e entry) string {
	isOption := func(name string) bool {
		return slices.ContainsFunc(bands.Options(), func(o bands.Option) bool { return strings.EqualFold(o.Name, name) })
	}
	switch {
	case isOption(e.name):
		return "; it is an option of each band, under bands"
	case slices.ContainsFunc(e.value.entries, func(inner entry) bool { return strings.EqualFold(inner.name, "method") }):
		return "; if it is a band, indent it under bands"
	}
	return ""
}
