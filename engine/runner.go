package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// A runner is one worker's state for one cell, kept from chunk to chunk.
type runner struct {
	study *scenarios.Study
	cell  *scenarios.Cell
	lines *lines // nil unless each replication is listed

	*sampler
	sets    []*bands.Set
	bands   []bandRows
	rows    []rowState
	tallies []results.Tally // of the last chunk, one for each row
	// shown is how many of the rows are the cell's own. The rest are there to be paired with.
	shown int
}

// bandRows is one band of one set, and the rows that it decides.
type bandRows struct {
	set    *bands.Set
	index  int
	rows   []int
	wanted bool // in this chunk
}

// rowState locates one of the cell's rows, and holds its verdicts on the current block.
type rowState struct {
	band, region, level int // band indexes runner.bands
	baseline            int // the row that it is paired with, or -1
	points              []float64

	covered, failed, above, below vec.Mask
}

func newRunner(study *scenarios.Study, cell *scenarios.Cell) (*runner, error) {
	r := &runner{study: study, cell: cell, sampler: newSampler(study.Seed, cell)}
	rows := slices.Collect(cell.Rows())
	r.shown = len(rows)
	hidden := hiddenBaseline(study, cell)
	for _, group := range hidden {
		for _, alpha := range group.Alphas {
			rows = append(rows, scenarios.Row{scenarios.Interval: group.Intervals[0], scenarios.Band: group.Bands[0], scenarios.Alpha: alpha})
		}
	}
	position := make(map[[3]int]int, len(rows))
	for i, row := range rows {
		position[[3]int(row[scenarios.Interval:])] = i
	}
	r.rows, r.tallies = make([]rowState, len(rows)), make([]results.Tally, len(rows))
	for _, group := range append(cell.Groups(), hidden...) {
		if err := r.addSet(group, position); err != nil {
			return nil, fmt.Errorf("cell %s: %w", describeCell(study, cell), err)
		}
	}

	baseline := baselineBand(study)
	for i, row := range rows[:r.shown] {
		if baseline >= 0 && row[scenarios.Band] != baseline {
			r.rows[i].baseline = position[[3]int{row[scenarios.Interval], baseline, row[scenarios.Alpha]}]
		}
		if study.Measures.Profile {
			r.rows[i].points = profilePoints(study.Regions[row[scenarios.Interval]], r.model)
		}
	}
	return r, nil
}

// addSet readies a group's bands. position finds a row by its interval, band and level.
func (r *runner) addSet(group scenarios.Group, position map[[3]int]int) error {
	set, err := bands.NewSet(r.model.Setting(group))
	if err != nil {
		return err
	}
	r.sets = append(r.sets, set)
	for index, band := range group.Bands {
		decided := make([]int, 0, len(group.Intervals)*len(group.Alphas))
		for region, interval := range group.Intervals {
			for level, alpha := range group.Alphas {
				i := position[[3]int{interval, band, alpha}]
				r.rows[i] = rowState{band: len(r.bands), region: region, level: level, baseline: -1}
				decided = append(decided, i)
			}
		}
		r.bands = append(r.bands, bandRows{set: set, index: index, rows: decided})
	}
	return nil
}

// bytes estimates the memory that the runner takes once it runs.
func (r *runner) bytes() int64 {
	size := vec.DataBytes(r.cell.N())
	for _, set := range r.sets {
		size += set.Bytes()
	}
	return size
}

// run counts a segment into the tallies, and returns the part that it counted:
// less than all if ctx has ended, and nothing after an error.
func (r *runner) run(ctx context.Context, s segment) (counted segment, err error) {
	counted = segment{results.Range{From: s.From, To: s.From}, s.held}
	defer func() {
		// A band's panic is caught where it is judged. This is for an added error law.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		if err != nil {
			err = fmt.Errorf("cell %s: %w", describeCell(r.study, r.cell), err)
			r.lines.reset()
		}
	}()
	r.begin(s)
	next := s.From
	for next < s.To && ctx.Err() == nil {
		first := next - next%vec.Lanes
		count := min(s.To-first, vec.Lanes)
		lanes := vec.AllLanes >> (vec.Lanes - count) & (vec.AllLanes << (next - first))
		if err := r.runBlock(first, lanes); err != nil {
			return counted, err
		}
		next = first + count
	}
	counted.To = next
	for i := range r.tallies {
		r.tallies[i].Ranges = append(r.tallies[i].Ranges, counted.Range)
	}
	return counted, nil
}

// begin empties the tallies, and chooses the bands that a segment needs.
func (r *runner) begin(s segment) {
	r.lines.reset()
	for b := range r.bands {
		r.bands[b].wanted = r.lines != nil
	}
	for i := range r.rows {
		row, t := &r.rows[i], &r.tallies[i]
		t.Reset()
		for _, x := range row.points {
			t.Profile = append(t.Profile, results.Point{X: x})
		}
		if i < r.shown && s.lacks(i) {
			r.bands[row.band].wanted = true
			if row.baseline >= 0 {
				r.bands[r.rows[row.baseline].band].wanted = true
			}
		}
	}
}

// runBlock draws, judges and counts some lanes of the block that starts at replication first.
func (r *runner) runBlock(first int64, lanes vec.Mask) error {
	undefined := r.draw(first, lanes)
	for _, set := range r.sets {
		set.Load(&r.data)
	}
	for b := range r.bands {
		band := &r.bands[b]
		if !band.wanted {
			continue
		}
		outcome := band.set.Judge(band.index)
		for _, i := range band.rows {
			r.count(i, outcome, undefined)
		}
		if r.study.Measures.Profile {
			if err := r.countProfiles(band); err != nil {
				return err
			}
		}
	}
	if r.study.Baseline != "" {
		r.countPairs()
	}
	if r.lines != nil {
		r.lines.add(first, lanes, r.rows[:r.shown])
	}
	return nil
}

// count adds a row's verdicts on the current block to its tally.
func (r *runner) count(i int, outcome *bands.Outcome, undefined vec.Mask) {
	row, t := &r.rows[i], &r.tallies[i]
	verdict := &outcome.Verdicts[row.region][row.level]
	built := r.data.Active &^ outcome.Failed[row.region]
	row.failed = r.data.Active&^built | undefined
	row.covered, row.above, row.below = built&^verdict.Missed, built&verdict.Above, built&verdict.Below
	t.Covered += int64(row.covered.Count())
	t.Above += int64(row.above.Count())
	t.Below += int64(row.below.Count())

	for lane := range row.failed.Lanes() {
		cause := errRandomModel
		if !undefined.Has(lane) {
			cause = outcome.Causes[row.region][lane]
		}
		t.Fail(int64(r.data.First)+int64(lane), cause.Error())
	}
	if r.study.Measures.Width {
		addLanes(&t.Width, &verdict.Width, built)
		if r.lines != nil && i < r.shown {
			r.lines.widths[i] = verdict.Width
		}
	}
	if chosen := outcome.Bandwidth; chosen != nil {
		addLanes(&t.Bandwidth.Chosen, &chosen.Chosen, built)
		t.Bandwidth.Lowest += int64((built & chosen.Lowest).Count())
		t.Bandwidth.Highest += int64((built & chosen.Highest).Count())
	}
}

func addLanes(sum *results.Moments, values *vec.Row, lanes vec.Mask) {
	if lanes == vec.AllLanes {
		sum.Add(values[:]...)
		return
	}
	for lane := range lanes.Lanes() {
		sum.Add(values[lane])
	}
}

// describeCell names a cell by n and by the factors that have several values.
func describeCell(study *scenarios.Study, cell *scenarios.Cell) string {
	var parts []string
	for f := range scenarios.Interval {
		if f == scenarios.N || len(study.Values[f]) > 1 {
			parts = append(parts, f.String()+"="+study.Values[f][cell.Index[f]].Label)
		}
	}
	return strings.Join(parts, " ")
}
