package engine

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
)

const listingHeader = "n,design,curve,sigma,weights,errors,interval,band,alpha,replication,covered,failed,above,below,width\n"

// maxChunkLines bounds the text that a worker holds while it waits for its turn.
const maxChunkLines = 1 << 13

// A listing is the per-replication file. Workers format their own chunks, and
// write them in the order in which they were claimed.
type listing struct {
	issued atomic.Int64 // turns

	mu     sync.Mutex
	passed sync.Cond
	turn   int64
	w      io.Writer
}

func newListing(w io.Writer) (*listing, error) {
	l := &listing{w: w}
	l.passed.L = &l.mu
	return l, l.write([]byte(listingHeader))
}

// await blocks until the turn comes. The caller holds the lock until it calls pass.
func (l *listing) await(turn int64) {
	l.mu.Lock()
	for l.turn != turn {
		l.passed.Wait()
	}
}

func (l *listing) pass() {
	l.turn++
	l.mu.Unlock()
	l.passed.Broadcast()
}

func (l *listing) write(text []byte) error {
	if _, err := l.w.Write(text); err != nil {
		return fmt.Errorf("cannot write the per-replication file: %w", err)
	}
	return nil
}

// lines is one chunk's part of the listing.
type lines struct {
	labels [][]byte  // each row's, as CSV
	widths []vec.Row // each row's in the current block; NaN if not measured
	text   []byte
}

func newLines(rows []results.Row) *lines {
	l := &lines{labels: make([][]byte, len(rows)), widths: make([]vec.Row, len(rows))}
	var line bytes.Buffer
	w := csv.NewWriter(&line)
	for i := range rows {
		var fields results.Labels
		for f := range fields {
			fields[f] = escape.CSV(rows[i].Labels[f])
		}
		line.Reset()
		_ = w.Write(fields[:]) // a bytes.Buffer cannot fail
		w.Flush()
		l.labels[i] = bytes.Clone(bytes.TrimSuffix(line.Bytes(), []byte("\n")))
		l.widths[i].Fill(math.NaN())
	}
	return l
}

func (l *lines) reset() {
	if l != nil {
		l.text = l.text[:0]
	}
}

// add lists some lanes of the block that starts at replication first. Users
// count replications from 1.
func (l *lines) add(first int64, lanes vec.Mask, rows []rowState) {
	for lane := range lanes.Lanes() {
		for i := range rows {
			row := &rows[i]
			text := append(append(l.text, l.labels[i]...), ',')
			text = strconv.AppendInt(text, first+int64(lane)+1, 10)
			for _, mask := range [...]vec.Mask{row.covered, row.failed, row.above, row.below} {
				text = append(text, ',', '0'+byte(mask>>lane&1))
			}
			text = append(text, ',')
			if width := l.widths[i][lane]; !row.failed.Has(lane) && !math.IsNaN(width) && !math.IsInf(width, 0) {
				text = strconv.AppendFloat(text, width, 'g', 9, 64)
			}
			l.text = append(text, '\n')
		}
	}
}
