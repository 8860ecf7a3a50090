package scenarios

import (
	"iter"
	"slices"
	"strconv"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/rng"
)

// A Cell is one choice of n, design, curve, sigma, weights and errors. All of
// its rows see the same data sets. It is small: [Cell.Model] computes the arrays.
type Cell struct {
	// Index holds its value of each of those factors, as an index into Study.Values.
	Index [Interval]int

	plan *plan
	// dropped marks the rows that are left out, in the order of plan.offset. It
	// is nil if none is.
	dropped []bool
}

// plan is what the cells of a study have in common: the factors' values, parsed.
type plan struct {
	values  [NumFactors][]Value
	designs []*design
	curves  []*formula.Formula
	weights []*formula.Formula
	laws    []rng.Law
	regions []bands.Region
	specs   []bands.Spec
	alphas  []float64
	// weighted says that the scenario has the key weights.
	weighted, widths bool
}

func (p *plan) rowsPerCell() int { return len(p.regions) * len(p.specs) * len(p.alphas) }

func (p *plan) offset(interval, band, alpha int) int {
	return (interval*len(p.specs)+band)*len(p.alphas) + alpha
}

func (c *Cell) value(f Factor) *Value { return &c.plan.values[f][c.Index[f]] }

// N returns the number of observations.
func (c *Cell) N() int { return int(c.value(N).Number) }

// Content returns what the cell's data depend on besides the seed, for keying
// its random streams: the Meaning of each of its six values. A value that is
// written out has the same content as the default that it repeats.
func (c *Cell) Content() []string {
	content := make([]string, len(c.Index))
	for f := range Interval {
		content[f] = c.value(f).Meaning
	}
	return content
}

// Has reports whether the cell has the row with these values of Interval, Band and Alpha.
func (c *Cell) Has(interval, band, alpha int) bool {
	return c.dropped == nil || !c.dropped[c.plan.offset(interval, band, alpha)]
}

// Rows yields the cell's rows in order.
func (c *Cell) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		var row Row
		copy(row[:], c.Index[:])
		for row[Interval] = range c.plan.regions {
			for row[Band] = range c.plan.specs {
				for row[Alpha] = range c.plan.alphas {
					if c.Has(row[Interval], row[Band], row[Alpha]) && !yield(row) {
						return
					}
				}
			}
		}
	}
}

// A Group is a part of a cell's rows that one bands.Set can judge: each of its
// bands on each of its intervals at each of its levels. The numbers index Study.Values.
type Group struct{ Intervals, Bands, Alphas []int }

// Groups cuts the cell's rows into groups. There is one, unless rows were left
// out unevenly. A row that was left out may be one that cannot be built, so it
// is in no group.
func (c *Cell) Groups() []Group {
	var groups []Group
	known := map[string]int{}
	for band := range c.plan.specs {
		for _, own := range c.groupsOf(band) {
			key := string(appendInts(append(appendInts(nil, own.Intervals), ';'), own.Alphas))
			if g, ok := known[key]; ok {
				groups[g].Bands = append(groups[g].Bands, band)
			} else {
				known[key] = len(groups)
				groups = append(groups, own)
			}
		}
	}
	return groups
}

// groupsOf gathers the intervals on which one band has the same levels.
func (c *Cell) groupsOf(band int) []Group {
	var groups []Group
	for interval := range c.plan.regions {
		var alphas []int
		for alpha := range c.plan.alphas {
			if c.Has(interval, band, alpha) {
				alphas = append(alphas, alpha)
			}
		}
		if g := slices.IndexFunc(groups, func(g Group) bool { return slices.Equal(g.Alphas, alphas) }); g >= 0 {
			groups[g].Intervals = append(groups[g].Intervals, interval)
		} else if alphas != nil {
			groups = append(groups, Group{[]int{interval}, []int{band}, alphas})
		}
	}
	return groups
}

func appendInts(text []byte, numbers []int) []byte {
	for _, number := range numbers {
		text = append(strconv.AppendInt(text, int64(number), 10), ',')
	}
	return text
}
