// Package rng draws the random numbers of a study: keyed streams, error laws and
// random designs.
//
// What is drawn is a pure function of a key and a counter:
//
//  1. [NewKey] hashes a seed and a description of the data to a [Key].
//  2. [Stream.Seek] puts sixteen generators, one to a lane, at the start of
//     sixteen consecutive streams of that key. Any stream is as near as the first.
//  3. A [Law] or a [Design] fills a [Block], each lane from its own stream.
//
// The numbers are the same, bit for bit, on every processor and instruction set.
// To keep them so, code in this package rounds every product before adding to it,
// as in float64(x*y) + z, and does not use the exponential, logarithm or power of
// package math, whose last bits vary.
//
// A program adds its own error law with [Register] and [PerLane].
package rng

import "github.com/bandsim/bandsim/internal/vec"

// StreamVersion changes whenever a key, a stream or a built-in law would give
// other numbers. Results of different versions must not be pooled as one run.
const StreamVersion = 1

// Lanes is the number of streams that are drawn together.
const Lanes = vec.Lanes

type (
	// Row is a [Lanes]float64: one number for each lane.
	Row = vec.Row
	// Block is a []Row: one vector for each lane, indexed Block[i][lane].
	Block = vec.Block
	// Words is a [Lanes]uint64: one word for each lane.
	Words = vec.Words
)
