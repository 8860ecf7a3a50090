package scenarios

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// pointedThousands matches 10.000, which is ten in one country and ten thousand in another.
var pointedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)

// parseWhole reads a constant formula whose value is a whole number from least to most.
func parseWhole(text string, least, most int64) (int64, error) {
	if text = strings.TrimSpace(text); pointedThousands.MatchString(text) {
		return 0, fmt.Errorf("found %s, which can be read two ways; write %s or %s", suggest.Cut(text), text[:len(text)-4], strings.Replace(text, ".", "", 1))
	}
	x, err := formula.Constant(text)
	if err != nil {
		return 0, err
	}
	// 0.07 * 100 is a whole number but for its last bit.
	whole := math.Round(x)
	if near := math.Abs(x-whole) <= 1e-15*math.Abs(whole); !near || whole < float64(least) || whole > float64(most) {
		return 0, fmt.Errorf("found %s; allowed: a whole number from %d to the limit of %d", suggest.Cut(text), least, most)
	}
	return int64(whole), nil
}

// parseSeed reads digits as they are, since a formula would round the largest.
func parseSeed(text string) (uint64, error) {
	text = strings.TrimSpace(text)
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil && text[0] != '0' {
		return seed, nil
	}
	if x, err := formula.Constant(text); err == nil && (x < 0 || x >= 1<<53 || x != math.Trunc(x)) {
		return 0, fmt.Errorf("found %s; allowed: a whole number from 0 to %d, in digits", suggest.Cut(text), uint64(math.MaxUint64))
	}
	seed, err := parseWhole(text, 0, 1<<53)
	return uint64(seed), err
}

// number reads a constant formula for which valid holds.
func (p *parser) number(n *node, allowed string, valid func(float64) bool) (float64, bool) {
	if !p.want(n, scalar, "allowed: "+allowed) {
		return 0, false
	}
	x, err := formula.Constant(n.text)
	if err != nil {
		p.fail(n.place, "%v", err)
	} else if !valid(x) {
		p.fail(n.place, "found %s; allowed: %s", n.found(), allowed)
	}
	return x, err == nil && valid(x)
}

func isProportion(x float64) bool { return x >= 0 && x <= 1 }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// plainNumber returns the value of a label that is written as a finite decimal number.
func plainNumber(label string) (float64, bool) {
	x, err := strconv.ParseFloat(label, 64)
	if err != nil || !finite(x) || strings.ContainsAny(label, "xX") {
		return 0, false
	}
	return x, true
}
