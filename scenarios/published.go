package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/internal/vocabulary"
)

func (p *parser) readPublished(labels *matcher) {
	n := p.keys["published"]
	if n == nil || !p.want(n, mapping, "allowed: a mapping, as in {file: table.csv}") {
		return
	}
	fields := p.fields(n, publishedKeys)
	published := &Published{Reason: p.text(fields["reason"])}
	if tolerance := fields["tolerance"]; tolerance != nil {
		published.Tolerance, _ = p.number(tolerance, "a difference in coverage, from 0 to below 1", func(x float64) bool { return x >= 0 && x < 1 })
		if published.Tolerance > 0 && published.Reason == "" {
			p.fail(tolerance.place, "a tolerance needs a reason, which says what setting the paper omits")
		}
	} else if reason := fields["reason"]; reason != nil {
		p.fail(reason.place, "a reason goes with a tolerance; add one, or remove the reason")
	}
	file := fields["file"]
	if file == nil {
		p.fail(n.place, "the key file is required: a CSV of labels, coverage and replications")
		return
	}
	if !p.want(file, scalar, "allowed: the path of a CSV") {
		return
	}
	table, err := p.files.table(strings.TrimSpace(file.text))
	if err != nil {
		p.fail(file.place, "%v", err)
		return
	}
	paper := &paperReader{parser: p, at: file.place, table: table, labels: labels, columns: map[string]int{}}
	published.Rows = paper.read()
	p.study.Published = published
}

// paperReader reads the file of a published table.
type paperReader struct {
	*parser
	at     place
	table  *datafile.Table
	labels *matcher
	// columns holds the table's columns by the names that it has of paperColumns.
	columns map[string]int
}

var paperColumns = append(slices.Clone(vocabulary.FactorNames[:]), "coverage", "replications", "note")

func (r *paperReader) failAt(row int, column, format string, args ...any) {
	r.add(Error{File: r.table.Name(), Line: r.table.Line(row), Key: column, Message: fmt.Sprintf(format, args...)})
}

func (r *paperReader) read() []PublishedRow {
	r.findColumns()
	coverage, replications := r.numbers("coverage"), r.numbers("replications")
	if coverage == nil || replications == nil {
		return nil
	}
	if len(coverage) > maxRows {
		r.fail(r.at, "the table has %d rows; the limit is %d", len(coverage), maxRows)
		return nil
	}
	missing := make([]bool, len(coverage))
	for i, c := range coverage {
		missing[i] = math.IsNaN(c)
	}
	kept, warnings, err := r.table.Drop(missing)
	if err != nil {
		r.fail(r.at, "%v", err)
	}
	for _, warning := range warnings {
		r.warn(r.at, "%s", warning)
	}
	// A spreadsheet drops the last zero of 0.950, so the longest entry speaks for all.
	digits := 0
	for _, i := range kept {
		digits = max(digits, r.table.Decimals(i, r.columns["coverage"]))
	}
	var notes []string
	if column, ok := r.columns["note"]; ok {
		notes = r.table.Labels(column)
	}
	rows, sources := r.labelled(kept)
	for k, i := range sources {
		row := &rows[k]
		if row.Coverage, row.Digits = coverage[i], digits; !isProportion(row.Coverage) {
			r.failAt(i, "coverage", "found %g; allowed: a proportion from 0 to 1", row.Coverage)
		}
		if count := replications[i]; count >= 1 && count <= MaxReplications && count == math.Trunc(count) {
			row.Replications = int64(count)
		} else {
			r.failAt(i, "replications", "found %s; allowed: a whole number from 1", suggest.Cut(r.table.Text(i, r.columns["replications"])))
		}
		if notes != nil {
			row.Note = notes[i]
		}
	}
	return rows
}

func (r *paperReader) findColumns() {
	used := map[int]bool{}
	for _, name := range paperColumns {
		if column, err := r.table.Column(name); err == nil {
			r.columns[name], used[column] = column, true
		} else if slices.ContainsFunc(r.table.Names(), func(other string) bool { return strings.EqualFold(other, name) }) {
			r.fail(r.at, "%v", err)
		}
	}
	var unread []string
	for column, name := range r.table.Names() {
		if used[column] || name == "" {
			continue
		}
		near := suggest.Nearest(name, paperColumns)
		if _, present := r.columns[near]; near != "" && !present {
			r.fail(r.at, "%s has the column %s; allowed: %s; did you mean %s?", r.table.Name(), suggest.Cut(name), listed(paperColumns), near)
		}
		unread = append(unread, name)
	}
	if unread != nil {
		r.warn(r.at, "these columns of %s are not used: %s", r.table.Name(), listed(unread))
	}
	for f, values := range r.plan.values {
		if _, named := r.columns[Factor(f).String()]; !named && len(values) > 1 {
			r.warn(r.at, "%s has no column %s, so each of its rows is held against all %d values of %[2]s", r.table.Name(), Factor(f), len(values))
		}
	}
}

func (r *paperReader) numbers(name string) []float64 {
	column, err := r.table.Column(name)
	var numbers []float64
	if err == nil {
		numbers, err = r.table.Numbers(column)
	}
	if err != nil {
		r.fail(r.at, "%v", err)
	}
	return numbers
}

// labelled returns those of the table's rows whose labels the study has, with
// their positions in the table. The others are counted in a warning and not
// refused, since a study may rerun a part of a table.
func (r *paperReader) labelled(kept []int) (rows []PublishedRow, sources []int) {
	var firstMiss string
	misses := 0
	seen := map[Labels]int{}
	for _, i := range kept {
		labels, err := r.labelsOf(i)
		if err != nil {
			if misses++; misses == 1 {
				firstMiss = fmt.Sprintf("%s:%d: %v", r.table.Name(), r.table.Line(i), err)
			}
			continue
		}
		if earlier, repeated := seen[labels]; repeated && !slices.Contains(r.labels.doubtful[:], true) {
			r.failAt(i, "", "this row has the same labels as line %d; add a column for the factor that tells them apart", r.table.Line(earlier))
		}
		seen[labels] = i
		rows, sources = append(rows, PublishedRow{Labels: labels}), append(sources, i)
	}
	switch {
	case misses > 0 && len(rows) == 0:
		r.fail(r.at, "no row of the table is in the study; %s", firstMiss)
	case misses > 0:
		r.warn(r.at, "%d of the table's %d rows are not in the study and are not judged; the first is %s", misses, len(kept), firstMiss)
	}
	return rows, sources
}

func (r *paperReader) labelsOf(row int) (labels Labels, err error) {
	for f := range NumFactors {
		column, named := r.columns[f.String()]
		if !named {
			continue
		}
		text := r.table.Text(row, column)
		matched, err := r.labels.match(f, text)
		if err != nil {
			// As a spreadsheet writes a number in some countries, and our CSV a label such as -x.
			matched, _ = r.labels.match(f, strings.Replace(strings.TrimPrefix(text, "'"), ",", ".", 1))
			if len(matched) == 0 {
				matched, _ = r.labels.match(f, strings.TrimPrefix(text, "'"))
			}
			if len(matched) == 0 {
				return labels, err
			}
		}
		if len(matched) > 1 {
			r.failAt(row, f.String(), "%s stands for %d values; name one, such as %s", suggest.Cut(text), len(matched), plain(r.plan.values[f][matched[0]].Label))
		}
		if len(matched) > 0 {
			labels[f] = r.plan.values[f][matched[0]].Label
		}
	}
	return labels, nil
}
