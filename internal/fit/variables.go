package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// A variable is a column, or a formula in columns.
type variable struct {
	flag, name string
	columns    []int
	formula    *formula.Formula // nil for a plain column
	values     []float64        // one for each row of the table
}

// data are the variables of a fit, and the rows that have them all.
type data struct {
	x          []variable
	y, weights variable
	groupBy    string
	labels     []string // nil without groups
	rows       []int
	warnings   []string
}

func (p *Plan) read(table *datafile.Table) (*data, error) {
	d, err := p.findVariables(table)
	if err != nil {
		return nil, err
	}
	missing := make([]bool, table.Rows())
	if p.Group != "" {
		column, err := table.Column(p.Group)
		if err != nil {
			return nil, fmt.Errorf("--group: %w", err)
		}
		d.groupBy, d.labels = table.Names()[column], table.Labels(column)
		for i, label := range d.labels {
			missing[i] = label == ""
		}
		if !slices.Contains(missing, false) {
			return nil, fmt.Errorf("--group: column %s of %s is empty", suggest.Cut(d.groupBy), table.Name())
		}
	}
	numbers := make([][]float64, len(table.Names()))
	for _, v := range d.variables() {
		if err := v.load(table, numbers, missing); err != nil {
			return nil, err
		}
	}
	if d.rows, d.warnings, err = table.Drop(missing); err != nil {
		return nil, err
	}
	for _, v := range d.variables() {
		if err := v.check(table, d.rows); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *data) variables() []*variable {
	var all []*variable
	for j := range d.x {
		all = append(all, &d.x[j])
	}
	if all = append(all, &d.y); d.weights.name != "" {
		all = append(all, &d.weights)
	}
	return all
}

func (p *Plan) findVariables(table *datafile.Table) (d *data, err error) {
	if len(p.X) == 0 || p.Y == "" {
		return nil, fmt.Errorf("--x and --y are needed, each a column or a formula in columns; %s has %s", table.Name(), table.Listing())
	}
	d = new(data)
	for _, flag := range p.X {
		texts, err := list(flag)
		if _, notColumn := table.Column(flag); notColumn == nil || err != nil {
			texts = []string{flag}
		}
		for _, text := range texts {
			x, err := findVariable(table, "--x", text)
			if err != nil {
				return nil, err
			}
			if slices.ContainsFunc(d.x, func(other variable) bool { return other.name == x.name }) {
				return nil, fmt.Errorf("--x names %s twice", suggest.Cut(x.name))
			}
			d.x = append(d.x, x)
		}
	}
	if d.y, err = findVariable(table, "--y", p.Y); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(d.x, func(x variable) bool { return x.name == d.y.name }) {
		return nil, fmt.Errorf("--x and --y both name %s", suggest.Cut(d.y.name))
	}
	if p.Weights != "" {
		d.weights, err = findVariable(table, "--weights", p.Weights)
	}
	return d, err
}

// findVariable takes text as a column's name if it is one, else as a formula,
// else as a name with other joints between its words.
func findVariable(table *datafile.Table, flag, text string) (variable, error) {
	text, names := strings.TrimSpace(text), table.Names()
	column, notColumn := table.Column(text)
	f, notFormula := formula.Parse(text, names...)
	parsed := notFormula == nil
	if notColumn == nil && (!parsed || strings.EqualFold(names[column], text)) {
		return variable{flag: flag, name: names[column], columns: []int{column}}, nil
	}
	var absent *datafile.NoColumnError
	if notColumn != nil && !errors.As(notColumn, &absent) || !parsed && !strings.ContainsAny(text, "+-*/^(<>=`−") {
		return variable{}, fmt.Errorf("%s: %w", flag, notColumn)
	}
	if unknown := (*formula.UnknownNameError)(nil); errors.As(notFormula, &unknown) {
		if suggest.Nearest(unknown.Name, names) == "" {
			return variable{}, fmt.Errorf("%s: %w", flag, notColumn)
		}
	}
	if notFormula != nil {
		return variable{}, fmt.Errorf("%s is not a column of %s, nor a formula in its columns: %w", flag, table.Name(), notFormula)
	}
	v := variable{flag: flag, name: text, formula: f}
	for _, name := range names {
		if name != "" && f.Uses(name) {
			column, err := table.Column(name) // two columns may have this name
			if err != nil {
				return v, fmt.Errorf("%s: %w", flag, err)
			}
			v.columns = append(v.columns, column)
		}
	}
	if len(v.columns) == 0 {
		return v, fmt.Errorf("%s %s uses no column; %s has %s", flag, suggest.Cut(text), table.Name(), table.Listing())
	}
	return v, nil
}

// load computes the variable, reading each column at most once into numbers,
// and marks the rows in which one of its columns is missing.
func (v *variable) load(table *datafile.Table, numbers [][]float64, missing []bool) (err error) {
	for _, column := range v.columns {
		if numbers[column] == nil {
			if numbers[column], err = table.Numbers(column); err != nil {
				return err
			}
		}
		for i, value := range numbers[column] {
			missing[i] = missing[i] || math.IsNaN(value)
		}
	}
	if v.formula == nil {
		v.values = numbers[v.columns[0]]
		return nil
	}
	v.values = make([]float64, table.Rows())
	v.formula.NewBatch().Eval(v.values, numbers...)
	return nil
}

func (v *variable) check(table *datafile.Table, rows []int) error {
	for _, i := range rows {
		value, must := v.values[i], ""
		switch {
		case math.IsNaN(value) || math.IsInf(value, 0):
			must = "a finite number"
		case v.flag == "--weights" && value <= 0:
			must = "positive"
		default:
			continue
		}
		return fmt.Errorf("%s:%d: %s %s is %g in this row; it must be %s", table.Name(), table.Line(i), v.flag, suggest.Cut(v.name), value, must)
	}
	return nil
}

func (v *variable) at(rows []int) []float64 {
	if v.values == nil {
		return nil
	}
	values := make([]float64, len(rows))
	for to, from := range rows {
		values[to] = v.values[from]
	}
	return values
}
