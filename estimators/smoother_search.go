package estimators

import (
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// criterion scores one candidate bandwidth as Σ weights[i]·residual[i]².
type criterion struct {
	residuals linearMap
	weights   []float64
	// usable is false if the fit is singular or all but interpolates.
	usable bool
}

// generalise turns the observations' weights into those of generalised
// cross-validation, given the trace of the hat matrix.
func (c *criterion) generalise(trace float64) {
	const leastRoom = 1e-4
	room := 1 - trace/float64(len(c.weights))
	c.usable = room > leastRoom
	for i := range c.weights {
		c.weights[i] /= room * room
	}
}

// criteriaBudget is the memory for keeping criteria, in bytes. Those that do not
// fit are built again for each block of data sets.
const criteriaBudget = 32 << 20

// criteria holds the criterion of each candidate.
type criteria struct {
	kept  []criterion
	built int // the first so many of kept are of this design
	bytes int
	spare criterion
}

func (cs *criteria) forget() { cs.built, cs.bytes = 0, 0 }

// of returns a candidate's criterion. Ask for the candidates in order.
func (cs *criteria) of(candidate int, width float64, build func(*criterion, float64)) *criterion {
	switch {
	case candidate < cs.built:
		return &cs.kept[candidate]
	case cs.bytes > criteriaBudget/2 && cs.bytes+cs.bytes/cs.built > criteriaBudget:
		build(&cs.spare, width)
		return &cs.spare
	}
	if candidate == len(cs.kept) {
		cs.kept = append(cs.kept, criterion{})
	}
	c := &cs.kept[candidate]
	build(c, width)
	cs.built, cs.bytes = candidate+1, cs.bytes+c.residuals.bytes()+8*len(c.weights)
	return c
}

// evaluate sets the score of the loaded responses, and leaves their residuals in
// the scratch block.
func (s *Smoother) evaluate(score *vec.Row, c *criterion, lanes vec.Mask) {
	s.scratch = resized(s.scratch, len(s.x))
	if !c.usable {
		score.Fill(math.Inf(1))
		return
	}
	c.residuals.apply(s.scratch, s.derived(&s.data), lanes)
	vec.WeightedSquares(score, s.scratch, c.weights)
}
