package bands

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
)

// cone finds a plane's greatest standardised error on a box. That error is z·T(x),
// and the vectors T(x) fill the cone spanned by those of the box's corners. So the
// supremum, if it is positive, is the length of z's projection on the cone, which is
// non-negative least squares (Lawson and Hanson, 1974).
type cone struct {
	// low and high are the working columns at two opposite corners.
	low, high           []float64
	z, rest, corner, xs []float64
	// edges are the corners in use, weights their positive coefficients, and
	// orthogonal and triangle their QR decomposition.
	edges, orthogonal, triangle [][]float64
	weights                     []float64
}

func newCone(basis *estimators.Basis, box []Interval) *cone {
	k := basis.Size()
	vectors, ends := matrix(7, k), matrix(2, len(box))
	c := &cone{low: vectors[0], high: vectors[1], z: vectors[2], rest: vectors[3], corner: vectors[4], xs: vectors[5], weights: vectors[6],
		edges: matrix(k, k), orthogonal: matrix(k, k), triangle: matrix(k, k)}
	for j, side := range box {
		ends[0][j], ends[1][j] = side.From, side.To
	}
	basis.At(c.low, ends[0])
	basis.At(c.high, ends[1])
	return c
}

// supremum is that of sign·beta·b(x)/‖Root·b(x)‖ in one lane, or −Inf if it is not
// positive, when it is at a corner.
func (c *cone) supremum(fit *estimators.LinearFit, beta vec.Block, lane int, sign float64) float64 {
	k := len(c.z)
	floats.Scale(sign, beta.Lane(c.z, lane))
	fit.Whiten(c.z, lane)
	copy(c.rest, c.z)
	used, size := 0, floats.Norm(c.z, 2)
	for round := 0; round < 20*k && used < k; round++ {
		if c.bestCorner(c.edges[used], fit, lane); floats.Dot(c.edges[used], c.rest) <= 1e-12*size {
			break
		}
		c.weights[used] = 0
		for used++; !c.project(used); {
			used = c.dropEdge(used)
		}
	}
	if used == 0 {
		return math.Inf(-1)
	}
	return floats.Distance(c.z, c.rest, 2)
}

// bestCorner sets edge to the unit vector of a corner that leans towards what is left
// of z, if any does.
func (c *cone) bestCorner(edge []float64, fit *estimators.LinearFit, lane int) {
	k := len(edge)
	for l := range k {
		slope := 0.0
		for j := l; j < k; j++ {
			slope += fit.Root[j*k+l][lane] * c.rest[j]
		}
		if c.corner[l] = c.low[l]; slope > 0 {
			c.corner[l] = c.high[l]
		}
	}
	for j := range edge {
		edge[j] = 0
		for l, b := range c.corner[:j+1] {
			edge[j] += fit.Root[j*k+l][lane] * b
		}
	}
	floats.Scale(1/floats.Norm(edge, 2), edge)
}

// project regresses z on the edges in use, into xs and rest. If every coefficient is
// positive it takes them as the weights.
func (c *cone) project(used int) bool {
	copy(c.rest, c.z)
	for j, q := range c.orthogonal[:used] {
		copy(q, c.edges[j])
		for l, earlier := range c.orthogonal[:j] {
			c.triangle[l][j] = floats.Dot(earlier, q)
			floats.AddScaled(q, -c.triangle[l][j], earlier)
		}
		c.triangle[j][j] = floats.Norm(q, 2)
		floats.Scale(1/c.triangle[j][j], q)
		c.xs[j] = floats.Dot(q, c.rest)
		floats.AddScaled(c.rest, -c.xs[j], q)
	}
	positive := true
	for j := used - 1; j >= 0; j-- {
		c.xs[j] = (c.xs[j] - floats.Dot(c.triangle[j][j+1:used], c.xs[j+1:used])) / c.triangle[j][j]
		positive = positive && c.xs[j] > 0
	}
	if positive {
		copy(c.weights, c.xs[:used])
	}
	return positive
}

// dropEdge moves the weights towards xs until one is zero, and drops that edge.
func (c *cone) dropEdge(used int) int {
	first, step := used-1, 1.0
	for j, x := range c.xs[:used] {
		if share := c.weights[j] / (c.weights[j] - x); x <= 0 && share <= step {
			first, step = j, share
		}
	}
	for j, x := range c.xs[:used] {
		c.weights[j] += step * (x - c.weights[j])
	}
	used--
	c.edges[first], c.edges[used], c.weights[first] = c.edges[used], c.edges[first], c.weights[used]
	return used
}
