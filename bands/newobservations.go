package bands

import (
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// newObservations are the errors of one fresh observation at each node.
type newObservations struct {
	// values holds error/√weight, and variance 1/weight.
	values, variance, errors vec.Block
	sigma                    vec.Row
	key                      derivedKey
	stream                   rng.Stream
}

func (f *newObservations) draw(c *cell) {
	if f.errors == nil {
		f.errors = vec.NewBlock(len(f.values))
		f.sigma.Fill(c.Sigma)
	}
	f.stream.Seek(f.key.of(c.data.Key, "new observations"), c.data.First)
	c.Errors.Fill(f.errors, &f.stream)
	vec.Sqrt(f.values, f.variance)
	vec.Mul(f.values, f.values, f.errors)
}

// derivedKey remembers one derived key, since deriving it takes a hash.
type derivedKey struct {
	parent, child rng.Key
	known         bool
}

func (d *derivedKey) of(parent rng.Key, label string) rng.Key {
	if !d.known || d.parent != parent {
		*d = derivedKey{parent, parent.Derive(label), true}
	}
	return d.child
}
