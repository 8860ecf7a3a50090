package scenarios

import (
	"slices"
	"strconv"
)

// addSizesOfDesigns adds to the factor n the sizes that designs set.
func (p *parser) addSizesOfDesigns() {
	p.givenSizes = len(p.plan.values[N])
	unsized, inDoubt := false, slices.Contains(p.broken[Design], true)
	used := map[float64]bool{}
	for j, d := range p.plan.designs {
		if d.n == 0 {
			unsized = unsized || !p.broken[Design][j]
			continue
		}
		if !used[float64(d.n)] && p.sizeIndex(d.n) < 0 {
			label := strconv.Itoa(d.n)
			if slices.ContainsFunc(p.plan.values[N], func(v Value) bool { return v.Label == label }) {
				p.fail(p.places[Design][j], "this design has %s points, but n uses that label for another number", label)
			}
			p.addValue(N, written{place: p.places[Design][j], label: label}, parsed{meaning: label, number: float64(d.n)}, false)
		}
		used[float64(d.n)] = true
	}
	if unsized && p.givenSizes == 0 {
		p.fail(place{p.firstLine(), "n"}, "this key is required unless the design is file(...), grid(...) or points(...); add a line such as n: 20")
		p.addValue(N, written{}, parsed{}, true)
	}
	if unsized || inDoubt {
		return
	}
	for j, v := range p.plan.values[N] {
		if !used[v.Number] && !p.broken[N][j] {
			p.fail(p.places[N][j], "found %s, but the design sets n to %d; remove n", v.Meaning, p.plan.designs[0].n)
		}
	}
}

// sizeIndex returns the first value of the factor N that is n, or -1.
func (p *parser) sizeIndex(n int) int {
	return slices.IndexFunc(p.plan.values[N], func(v Value) bool { return v.Number == float64(n) })
}

// firstLine is where a missing key is reported.
func (p *parser) firstLine() int {
	first := 0
	for _, n := range p.keys {
		if first == 0 || n.line < first {
			first = n.line
		}
	}
	return max(first, 1)
}
