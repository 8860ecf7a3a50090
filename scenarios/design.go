package scenarios

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/rng"
)

// A design says where the observations lie. One of its last four fields is set.
type design struct {
	meaning string
	// n is the number of points if the design sets it, else 0.
	n int
	// support holds the points of a random design, as bands.Setting asks.
	support bands.Interval

	formula *formula.Formula // in i and n
	random  rng.Design
	grid    []int       // the number of points along each axis
	columns [][]float64 // from a file
}

func parseDesign(text string, columns columnsFunc) (*design, error) {
	name, args, _ := formula.Call(text)
	switch {
	case rng.IsDesign(text):
		return parseRandomDesign(text, args)
	case name == "grid":
		return parseGrid(text, args)
	case name == "file":
		return readDesign(text, args, columns)
	}
	f, err := formula.Parse(text, "i", "n")
	if err != nil {
		forms := []string{"uniform", "normal", "grid", "file"}
		if name == "" || slices.Contains(formula.Functions(), name) {
			return nil, err
		}
		if near := hint(name, forms); near != "" || hint(name, formula.Functions()) == "" {
			err = fmt.Errorf("found %s; allowed: a formula in i and n, uniform(a, b), normal(m, s), grid(m1, m2) or file(PATH, COLUMN...)%s", suggest.Cut(text), near)
		}
		return nil, err
	}
	if !f.Uses("i") {
		return nil, fmt.Errorf("%s does not use i, so all points are the same and the design is singular; write a formula such as i / n, or list the points in a file and write file(PATH, COLUMN)", suggest.Cut(text))
	}
	return &design{meaning: f.Canonical(), formula: f}, nil
}

func parseRandomDesign(text string, args []string) (*design, error) {
	random, err := rng.ParseDesign(text)
	if err != nil {
		return nil, err
	}
	d := &design{meaning: random.String(), random: random}
	if d.support.From, d.support.To = random.Support(); math.IsInf(d.support.To, 1) {
		// One point in 10^15 of a normal design lies beyond eight standard deviations.
		mean, _ := formula.Constant(args[0])
		sd, _ := formula.Constant(args[1])
		d.support = bands.Interval{From: mean - float64(8*sd), To: mean + float64(8*sd)}
	}
	return d, nil
}

func parseGrid(text string, args []string) (*design, error) {
	if len(args) == 0 || len(args) > bands.MaxPredictors {
		return nil, fmt.Errorf("found %s; give the number of points along each of up to %d axes, as in grid(6, 5)", suggest.Cut(text), bands.MaxPredictors)
	}
	d := &design{n: 1}
	sides := make([]string, len(args))
	for j, arg := range args {
		side, err := parseWhole(arg, 1, MaxN)
		if err != nil {
			return nil, err
		}
		if int64(d.n)*side > MaxN {
			return nil, fmt.Errorf("%s has more points than the limit of %d", suggest.Cut(text), MaxN)
		}
		d.n, d.grid, sides[j] = d.n*int(side), append(d.grid, int(side)), strconv.FormatInt(side, 10)
	}
	d.meaning = "grid(" + strings.Join(sides, ", ") + ")"
	return d, nil
}

func readDesign(text string, args []string, read columnsFunc) (*design, error) {
	if len(args) < 2 || len(args)-1 > bands.MaxPredictors {
		return nil, fmt.Errorf("found %s; write file(PATH, COLUMN), with a column for each of up to %d predictors", suggest.Cut(text), bands.MaxPredictors)
	}
	columns, err := read(args[0], args[1:])
	if err != nil {
		return nil, err
	}
	n := len(columns[0])
	if n > MaxN {
		return nil, fmt.Errorf("%s has %d rows; the limit on n is %d", plain(args[0]), n, MaxN)
	}
	hash := sha256.New()
	for _, column := range columns {
		bits := make([]byte, 0, 8*n)
		for _, x := range column {
			bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(x+0)) // -0 is 0
		}
		hash.Write(bits)
	}
	meaning := fmt.Sprintf("file(%d by %d, sha256 %x)", n, len(columns), hash.Sum(nil))
	return &design{meaning: meaning, n: n, columns: columns}, nil
}

func (d *design) predictors() int { return max(len(d.grid), len(d.columns), 1) }

// points returns a column for each predictor of a fixed design.
func (d *design) points(n int) [][]float64 {
	switch {
	case d.columns != nil:
		return d.columns
	case d.formula != nil:
		x := indices(n, 1)
		d.formula.NewBatch().Eval(x, x, []float64{float64(n)})
		return [][]float64{x}
	}
	// The first predictor varies fastest, as in R's expand.grid.
	columns := make([][]float64, len(d.grid))
	stride := 1
	for j, side := range d.grid {
		columns[j] = make([]float64, n)
		for i := range n {
			columns[j][i] = (float64(i/stride%side) + 0.5) / float64(side)
		}
		stride *= side
	}
	return columns
}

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
		p.fail(place{p.firstLine(), "n"}, "this key is required unless the design is file(...) or grid(...); add a line such as n: 20")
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
