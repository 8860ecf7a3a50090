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
	columns [][]float64 // listed, or from a file
}

func parseDesign(text string, columns columnsFunc) (*design, error) {
	name, args, _ := formula.Call(text)
	switch {
	case rng.IsDesign(text):
		return parseRandomDesign(text, args)
	case name == "grid":
		return parseGrid(text, args)
	case name == "points":
		return parsePoints(text, args)
	case name == "file":
		return readDesign(text, args, columns)
	}
	f, err := formula.Parse(text, "i", "n")
	if err != nil {
		forms := []string{"uniform", "normal", "grid", "points", "file"}
		if name == "" || slices.Contains(formula.Functions(), name) {
			return nil, err
		}
		if near := hint(name, forms); near != "" || hint(name, formula.Functions()) == "" {
			err = fmt.Errorf("found %s; allowed: a formula in i and n, uniform(a, b), normal(m, s), grid(m1, m2), points(a, b, ...) or file(PATH, COLUMN...)%s", suggest.Cut(text), near)
		}
		return nil, err
	}
	if !f.Uses("i") {
		return nil, fmt.Errorf("%s does not use i, so all points are the same and the design is singular; write a formula such as i / n, or give the points with points(a, b, ...) or file(PATH, COLUMN)", suggest.Cut(text))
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
		side, err := parseWhole(arg, 1, maxN)
		if err != nil {
			return nil, err
		}
		if int64(d.n)*side > maxN {
			return nil, fmt.Errorf("%s has more points than the limit of %d", suggest.Cut(text), maxN)
		}
		d.n, d.grid, sides[j] = d.n*int(side), append(d.grid, int(side)), strconv.FormatInt(side, 10)
	}
	d.meaning = "grid(" + strings.Join(sides, ", ") + ")"
	return d, nil
}

// parsePoints reads a design in one predictor that is typed out.
func parsePoints(text string, args []string) (*design, error) {
	if len(args) == 0 {
		return nil, fmt.Errorf("found %s; give x for each observation, as in points(0, 0, 1, 1, 2, 2)", suggest.Cut(text))
	}
	x, meanings := make([]float64, len(args)), make([]string, len(args))
	for i, arg := range args {
		written, err := formula.Parse(arg)
		if err != nil {
			return nil, err
		}
		if x[i], meanings[i] = written.Eval(nil), written.Canonical(); !finite(x[i]) {
			return nil, fmt.Errorf("point %d is %s; allowed: a finite number", i+1, suggest.Cut(arg))
		}
	}
	return &design{meaning: "points(" + strings.Join(meanings, ", ") + ")", n: len(x), columns: [][]float64{x}}, nil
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
	if n > maxN {
		return nil, fmt.Errorf("%s has %d rows; the limit on n is %d", plain(args[0]), n, maxN)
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
