package engine

import (
	"errors"
	"math"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
	"github.com/bandsim/bandsim/scenarios"
)

var errRandomModel = errors.New("the curve is not finite, or a weight not positive, at a point of the random design")

// A sampler draws a cell's data sets, sixteen at a time.
type sampler struct {
	model               *scenarios.Model
	errorKey, designKey rng.Key
	stream              rng.Stream
	data                bands.Data

	scale []float64 // sigma/√weight at the points of a fixed design
	// mean and root hold the curve and √weight at the points of a random design.
	mean, root vec.Block
}

func newSampler(seed uint64, cell *scenarios.Cell) *sampler {
	m := cell.Model()
	// These labels are part of the streams' definition: see rng.StreamVersion.
	key := rng.NewKey(seed, cell.Content()...)
	s := &sampler{model: m, errorKey: key.Derive("errors"), designKey: key.Derive("design")}
	s.data = bands.Data{Y: vec.NewBlock(m.N), Key: key.Derive("bands")}
	if m.Random != nil {
		s.data.X, s.mean = vec.NewBlock(m.N), vec.NewBlock(m.N)
		if m.Weighted {
			s.data.W, s.root = vec.NewBlock(m.N), vec.NewBlock(m.N)
		}
		return s
	}
	s.scale = make([]float64, m.N)
	for i := range s.scale {
		if s.scale[i] = m.Sigma; m.Weighted {
			s.scale[i] /= math.Sqrt(m.Weights[i])
		}
	}
	return s
}

// draw fills the data with the block that starts at replication first, as
// y = curve(x) + sigma·error/√weight. It returns those of the wanted lanes in
// which the model is undefined, and makes the others active.
func (s *sampler) draw(first int64, wanted vec.Mask) (undefined vec.Mask) {
	m, d := s.model, &s.data
	d.First, d.Active = uint64(first), wanted
	s.stream.Seek(s.errorKey, d.First)
	m.Law.Fill(d.Y, &s.stream)
	if m.Random == nil {
		vec.Affine(d.Y, d.Y, m.Mean, s.scale)
		return 0
	}

	s.stream.Seek(s.designKey, d.First)
	m.Random.Fill(d.X, &s.stream)
	m.Evaluate(s.mean, d.W, d.X)
	undefined = vec.NotFinite(s.mean)
	if m.Weighted {
		undefined |= vec.NotPositive(d.W)
		vec.Sqrt(s.root, d.W)
		vec.Div(d.Y, d.Y, s.root)
	}
	var sigma vec.Row
	sigma.Fill(m.Sigma)
	vec.AddScaled(d.Y, s.mean, d.Y, &sigma, 1)
	d.Active &^= undefined
	return undefined & wanted
}
