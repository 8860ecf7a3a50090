package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/vec"
)

// A cellFault is a reason why a cell cannot be run.
type cellFault struct {
	at      place
	message string
}

// A sharedFault is one fault, with the first cell that has it and the number that do.
type sharedFault struct {
	cellFault
	first, last, cells int
}

var anyNumber = regexp.MustCompile(`[-+]?\d[\d.]*(e[-+]?\d+)?`)

// validate checks every cell on all cores, and logs each fault once, for the
// first cell that has it.
func (p *parser) validate() {
	cells := p.study.Cells
	var shared []*sharedFault
	known := map[cellFault]*sharedFault{}
	// A large study with faults is not searched to its end for more.
	const workAfterFault = 2_000_000
	done, work := 0, 0
	for done < len(cells) && (len(shared)+len(p.faults) == 0 || work < workAfterFault) {
		batch, more := nextBatch(cells[done:])
		for k, faults := range p.checkCells(batch) {
			for _, fault := range faults {
				kind := cellFault{fault.at, anyNumber.ReplaceAllString(fault.message, "")}
				if known[kind] == nil {
					known[kind] = &sharedFault{cellFault: fault, first: done + k, last: -1}
					shared = append(shared, known[kind])
				}
				if s := known[kind]; s.last != done+k {
					s.last, s.cells = done+k, s.cells+1
				}
			}
		}
		done, work = done+len(batch), work+more
	}
	for _, s := range shared {
		where := ""
		if s.cells < done {
			where = " (at " + cells[s.first].describe()
			if s.cells > 1 {
				where += fmt.Sprintf(", and in %d more of the cells", s.cells-1)
			}
			where += ")"
		}
		p.fail(s.at, "%s%s", s.message, where)
	}
}

// describe names a cell by the factors that have several values.
func (c *Cell) describe() string {
	var parts []string
	for f := range Interval {
		if len(c.plan.values[f]) > 1 {
			parts = append(parts, f.String()+"="+plain(c.value(f).Label))
		}
	}
	return strings.Join(parts, " ")
}

// nextBatch returns the first few cells, and roughly the work of checking them.
// It does not depend on the number of cores, so neither do the messages.
func nextBatch(cells []Cell) (batch []Cell, work int) {
	const leastCells, leastWork, workOfCell = 8, 250_000, 100
	for len(batch) < len(cells) && (len(batch) < leastCells || work < leastWork) {
		work += cells[len(batch)].N() + workOfCell
		batch = cells[:len(batch)+1]
	}
	return batch, work
}

// checkCells returns the faults of each cell.
func (p *parser) checkCells(cells []Cell) [][]cellFault {
	largest := 1
	for i := range cells {
		largest = max(largest, cells[i].N())
	}
	workers := min(runtime.GOMAXPROCS(0), len(cells), int(min(maxCellBytes/vec.DataBytes(largest), 1024)))
	faults := make([][]cellFault, len(cells))
	var next atomic.Int64
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(cells); i = int(next.Add(1)) - 1 {
				faults[i] = p.checkCell(cells[i])
			}
		})
	}
	group.Wait()
	return faults
}

func (p *parser) checkCell(cell Cell) []cellFault {
	if p.broken[N][cell.Index[N]] || p.broken[Design][cell.Index[Design]] {
		return nil
	}
	if faults := p.checkPredictors(&cell); faults != nil {
		return faults
	}
	model := cell.Model()
	faults := p.checkModel(&cell, model)
	if faults != nil || p.exclusionInDoubt {
		return faults
	}
	if len(p.faults) > 0 {
		cell, _ = cell.keeping(func(row Row) bool { return !p.broken[Interval][row[Interval]] && !p.broken[Band][row[Band]] })
	}
	bytes := vec.DataBytes(model.N)
	for _, g := range cell.Groups() {
		more, err := measureSet(model, g, maxCellBytes-bytes)
		if bytes += more; bytes > maxCellBytes {
			break
		}
		for _, one := range unjoin(err) {
			faults = append(faults, p.blame(&cell, g, one))
		}
	}
	if bytes > maxCellBytes {
		faults = append(faults, cellFault{p.placeOf(&cell, N), fmt.Sprintf(
			"a cell of %d observations would need at least %.1f GB of memory with these bands; the limit is %d GB, so use fewer observations, resamples or bands",
			model.N, float64(bytes)/(1<<30), maxCellBytes>>30)})
	}
	return faults
}

// measureSet returns the memory that a group's bands need, or a part of it that
// is more than room. Checking a band takes time in proportion to n, so with many
// bands and a large n the first few are tried alone, to refuse quickly.
func measureSet(model *Model, g Group, room int64) (int64, error) {
	const quickWork = 1_000_000
	for count := max(quickWork/model.N, 1); ; count *= 2 {
		part := g
		part.Bands = g.Bands[:min(count, len(g.Bands))]
		set, err := bands.NewSet(model.Setting(part))
		if err != nil {
			return 0, err
		}
		if set.Bytes() > room || count >= len(g.Bands) {
			return set.Bytes(), nil
		}
	}
}

func unjoin(err error) []error {
	if err == nil {
		return nil
	}
	if joined := interface{ Unwrap() []error }(nil); errors.As(err, &joined) {
		return joined.Unwrap()
	}
	return []error{err}
}

// blame finds the line that an error of bands.NewSet is about.
func (p *parser) blame(cell *Cell, g Group, err error) cellFault {
	fault := &bands.Error{Band: -1, Region: -1}
	errors.As(err, &fault)
	at, message := p.placeOf(cell, Design), err.Error()
	if fault.Region >= 0 && p.places[Interval][g.Intervals[fault.Region]].line > 0 {
		interval := g.Intervals[fault.Region]
		at = p.places[Interval][interval]
		if fault.Band >= 0 {
			message += fmt.Sprintf(" (interval %s, line %d)", plain(p.plan.values[Interval][interval].Label), at.line)
		}
	}
	if fault.Band >= 0 {
		band := g.Bands[fault.Band]
		var given bool
		if at, given = p.options[band][fault.Option]; !given {
			at = p.places[Band][band]
		}
	}
	return cellFault{at, message}
}

// placeOf returns where the cell's value of a factor is written, or, for a default, its n.
func (p *parser) placeOf(cell *Cell, f Factor) place {
	if at := p.places[f][cell.Index[f]]; at.line > 0 {
		return at
	}
	return p.places[N][cell.Index[N]]
}
