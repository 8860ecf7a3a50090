package bands

import (
	"errors"

	"github.com/bandsim/bandsim/internal/vec"
)

// cell is what the bands of a set have in common. Its Regions are resolved: the
// range of a fixed design has become a Union or a Box.
type cell struct {
	Setting
	data *Data
	// loads counts the calls of Load, so that shared work knows when it is stale.
	loads uint64
	// shared holds, by description, the fits, suprema and resamples that several bands use.
	shared map[string][]any
	// bytes estimates the memory that the bands will take once they see data.
	bytes int64
	// distinct is designRows, once it is known.
	distinct []int
}

// reserve notes that a band will allocate so many rows of lanes.
func (c *cell) reserve(rows int) { c.bytes += int64(rows) * 8 * vec.Lanes }

// share returns the cell's one piece of shared work of this type and
// description, building it at the first request.
func share[T any](c *cell, description string, build func() (*T, error)) (*T, error) {
	for _, found := range c.shared[description] {
		if work, ok := found.(*T); ok {
			return work, nil
		}
	}
	work, err := build()
	if err == nil {
		c.shared[description] = append(c.shared[description], work)
	}
	return work, err
}

// freshness tells shared work whether it has seen the loaded data.
type freshness struct{ loads uint64 }

func (f *freshness) stale(c *cell) bool { return f.loads != c.loads }

// done is called last, so that work cut short by a panic stays stale.
func (f *freshness) done(c *cell) { f.loads = c.loads }

func newCell(setting Setting) (*cell, error) {
	if err := setting.check(); err != nil {
		return nil, errors.Join(&Error{Band: -1, Region: -1, Message: err.Error()})
	}
	c := &cell{Setting: setting, shared: map[string][]any{}}
	c.Weighted = c.Weighted || c.Weights != nil
	c.Regions = make([]Region, len(setting.Regions))
	var faults []error
	for i, region := range setting.Regions {
		var err error
		if c.Regions[i], err = c.resolve(region); err != nil {
			faults = append(faults, &Error{Band: -1, Region: i, Message: err.Error()})
		}
	}
	return c, errors.Join(faults...)
}

func (c *cell) newOutcome() Outcome {
	regions := len(c.Regions)
	out := Outcome{Verdicts: make([][]Verdict, regions), Failed: make([]vec.Mask, regions), Causes: make([][vec.Lanes]error, regions)}
	for region := range out.Verdicts {
		out.Verdicts[region] = make([]Verdict, len(c.Alphas))
	}
	return out
}

var errShape = errors.New("the loaded data do not have the setting's size")

func (c *cell) checkData() error {
	d := c.data
	if d == nil || len(d.Y) != c.N || c.random() && (len(d.X) != c.N || c.Weighted && len(d.W) != c.N) {
		return errShape
	}
	return nil
}
