package results

import (
	"bufio"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
)

// checksumPrefix starts the last line, which holds the SHA-256 of all the lines before it.
const checksumPrefix = `"sha256":"`

// encode writes results.json: one JSON object, with a line for each row.
func (r *Record) encode(w io.Writer) error {
	study := *r
	study.Rows = nil
	head, err := json.Marshal(&study)
	if err != nil {
		return err
	}
	hash := sha256.New()
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriterSize(io.MultiWriter(w, hash), 1<<16)
	_, _ = fmt.Fprintf(out, "{\"format\":%d,\n%s,\n\"rows\":[", formatVersion, head[1:len(head)-1])

	var encoder rowEncoder
	for i := range r.Rows {
		line := encoder.appendRow(startLine(out.AvailableBuffer(), i), &r.Rows[i])
		_, _ = out.Write(append(line, '}'))
	}
	_, _ = out.WriteString("\n],\n")

	if kept := r.shelf.without(r); len(kept.Rows) > 0 {
		_, _ = out.WriteString(`"kept":{"factors":`)
		_, _ = out.Write(encoder.appendJSON(nil, kept.Levels))
		_, _ = out.WriteString(`,"rows":[`)
		for i := range kept.Rows {
			row := &kept.Rows[i]
			line := encoder.appendRow(startLine(out.AvailableBuffer(), i), &row.Row)
			line = encoder.appendJSON(append(line, `,"measures":`...), row.Measures)
			if row.Baseline != "" {
				line = encoder.appendJSON(append(line, `,"baseline":`...), row.Baseline)
			}
			_, _ = out.Write(append(line, '}'))
		}
		_, _ = out.WriteString("\n]},\n")
	}
	if encoder.err != nil {
		return encoder.err
	}
	if err := out.Flush(); err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%x\"}\n", checksumPrefix, hash.Sum(nil))
	return err
}

// startLine starts element i of an array on a line of its own.
func startLine(b []byte, i int) []byte {
	if i > 0 {
		b = append(b, ',')
	}
	return append(b, '\n')
}

// A rowEncoder writes what encoding/json would, several times faster, since a
// running study saves all its rows every few seconds.
type rowEncoder struct {
	previous Labels
	quoted   [NumFactors][]byte // previous, as JSON
	cache    map[string][]byte
	err      error
}

// appendRow leaves the object open.
func (e *rowEncoder) appendRow(b []byte, row *Row) []byte {
	b = append(b, `{"labels":[`...)
	for f, label := range &row.Labels {
		if label != e.previous[f] || e.quoted[f] == nil {
			e.previous[f], e.quoted[f] = label, e.quote(label)
		}
		b = append(append(b, e.quoted[f]...), ',')
	}
	b[len(b)-1] = ']'
	if len(row.Ranges) > 0 {
		b = append(b, `,"ranges":[`...)
		for _, r := range row.Ranges {
			b = strconv.AppendInt(append(b, `{"from":`...), r.From, 10)
			b = strconv.AppendInt(append(b, `,"to":`...), r.To, 10)
			b = append(b, "},"...)
		}
		b[len(b)-1] = ']'
	}
	b = appendCount(b, `,"covered":`, row.Covered)
	b = appendCount(b, `,"above":`, row.Above)
	b = appendCount(b, `,"below":`, row.Below)
	b = appendCount(b, `,"wins":`, row.Wins)
	b = appendCount(b, `,"losses":`, row.Losses)
	if len(row.Failures) > 0 {
		b = e.appendJSON(append(b, `,"failures":`...), row.Failures)
	}
	if !row.Width.IsZero() {
		b = append(row.Width.appendText(append(b, `,"width":"`...)), '"')
	}
	if len(row.Profile) > 0 {
		b = e.appendJSON(append(b, `,"profile":`...), row.Profile)
	}
	if !row.Bandwidth.Chosen.IsZero() {
		b = append(row.Bandwidth.Chosen.appendText(append(b, `,"bandwidth":{"chosen":"`...)), '"')
		b = appendCount(b, `,"lowest":`, row.Bandwidth.Lowest)
		b = append(appendCount(b, `,"highest":`, row.Bandwidth.Highest), '}')
	}
	return b
}

func appendCount(b []byte, key string, count int64) []byte {
	if count == 0 {
		return b
	}
	return strconv.AppendInt(append(b, key...), count, 10)
}

func (e *rowEncoder) quote(label string) []byte {
	if e.cache == nil {
		e.cache = map[string][]byte{}
	}
	quoted, ok := e.cache[label]
	if !ok {
		quoted = e.appendJSON(nil, label)
		e.cache[label] = quoted
	}
	return quoted
}

func (e *rowEncoder) appendJSON(b []byte, value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		e.err = err
	}
	return append(b, text...)
}
