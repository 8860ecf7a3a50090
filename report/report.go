package report

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/results"
)

// A Format is a way to write a report.
type Format string

// The formats.
const (
	Text     Format = "text"
	CSV      Format = "csv"
	JSON     Format = "json"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
	HTML     Format = "html"
)

// Formats returns the names of the formats.
func Formats() []string {
	return []string{string(Text), string(CSV), string(JSON), string(Markdown), string(LaTeX), string(HTML)}
}

// ParseFormat returns the format with the given name, in any letter case.
func ParseFormat(name string) (Format, error) {
	lower := strings.ToLower(strings.TrimSpace(name))
	if !slices.Contains(Formats(), lower) {
		return "", fmt.Errorf("unknown format %s: use one of %s%s",
			suggest.Cut(name), strings.Join(Formats(), ", "), suggest.Hint(lower, Formats()))
	}
	return Format(lower), nil
}

// Options adjusts a report. The zero value gives the whole report, in plain text of up to 100 columns.
type Options struct {
	// Width is the number of columns that text may fill.
	Width int
	// Color adds a terminal's colours to text. It shows nothing that the text alone does not.
	Color bool
	// Brief replaces the tables of a study of more than 200 rows by the range of
	// each band's coverage. CSV, JSON and HTML always have every row.
	Brief bool
	// Study is what the commands in a report give as their STUDY argument, such
	// as a results directory. It defaults to the name of the record's scenario.
	Study string
}

// Write writes the report of one study.
func Write(w io.Writer, record *results.Record, format Format, options Options) error {
	switch format {
	case CSV:
		return record.WriteCSV(w)
	case JSON:
		return writeJSON(w, newStudy(record, options.Study).json())
	case HTML:
		return writePage(w, []*study{newStudy(record, options.Study)})
	}
	return newStudy(record, options.Study).document(format, options).write(w, format, options)
}

// A Stored is a record and the directory that it was read from.
type Stored struct {
	Dir    string
	Record *results.Record
}

// WriteAll writes one report of several studies, with a summary first. In JSON
// it is an array of the studies. It refuses CSV, whose columns depend on the study.
func WriteAll(w io.Writer, records []Stored, format Format, options Options) error {
	if len(records) == 0 {
		return errors.New("there is no study to report")
	}
	studies := make([]*study, len(records))
	for i, stored := range records {
		studies[i] = newStudy(stored.Record, stored.Dir)
	}
	switch format {
	case CSV:
		return fmt.Errorf("a CSV holds one study: name its own directory, such as %s", records[0].Dir)
	case JSON:
		all := make([]jsonStudy, len(studies))
		for i, s := range studies {
			all[i] = s.json()
		}
		return writeJSON(w, all)
	case HTML:
		return writePage(w, studies)
	}
	all := document{heading("Summary"), summarySheet(studies).table()}
	for _, s := range studies {
		all = append(all, s.document(format, options)...)
	}
	return all.write(w, format, options)
}
