// Package vec holds the operations that run across lanes: one replication to a
// lane, sixteen lanes to a row.
//
// Each operation is written once, as a plain Go function in a *_kernels.go
// file. The generator in gen/ translates that function to AVX2 and AVX-512 and
// writes the exported function that picks among the three. All give the same
// bits: none fuses a multiply with an add, and sums run down the rows, never
// across lanes.
package vec

import (
	"iter"
	"math/bits"
	"unsafe"
)

// Lanes is the number of replications that are worked on together.
const Lanes = 16

// Row holds one number for each lane.
type Row [Lanes]float64

// Block holds one vector for each lane: Block[i][lane].
type Block []Row

// Words holds one 64-bit word for each lane.
type Words [Lanes]uint64

// Mask is a set of lanes, lane l being bit l.
type Mask uint16

// AllLanes is the mask of every lane.
const AllLanes Mask = 1<<Lanes - 1

// Has reports whether the lane is in the mask.
func (m Mask) Has(lane int) bool { return m>>lane&1 != 0 }

// Count returns the number of lanes in the mask.
func (m Mask) Count() int { return bits.OnesCount16(uint16(m)) }

// Lanes yields the lanes of the mask in order.
func (m Mask) Lanes() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := m; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros16(uint16(rest)) % Lanes) {
				return
			}
		}
	}
}

// Fill sets every lane to v.
func (r *Row) Fill(v float64) { r.Block().Fill(v) }

// NewBlock returns n rows of zeros. Go's allocator aligns a multiple of 128
// bytes to a cache line, which keeps vector loads from straddling two.
func NewBlock(n int) Block { return make(Block, n) }

// Fill sets every element to v.
func (b Block) Fill(v float64) { fill(b, v) }

// Spread sets every lane of the block to the vector v.
func (b Block) Spread(v []float64) { Broadcast(b, v) }

// Block returns a block whose only row is r itself.
func (r *Row) Block() Block { return unsafe.Slice(r, 1) }

// Lane copies one lane's vector to dst and returns it.
func (b Block) Lane(dst []float64, lane int) []float64 {
	dst = dst[:len(b)]
	for i := range b {
		dst[i] = b[i][lane]
	}
	return dst
}

// Flat returns the block's numbers as one slice that shares its memory.
func (b Block) Flat() []float64 {
	if len(b) == 0 {
		return nil
	}
	return unsafe.Slice(&b[0][0], len(b)*Lanes)
}

// Sum adds the numbers in order. The last bit of gonum's floats.Sum depends on where
// the slice lies in memory, so it could differ from one run to the next.
func Sum(numbers []float64) (sum float64) {
	for _, x := range numbers {
		sum += x
	}
	return sum
}

// DataBytes is about what one worker's data sets of n points take, with their scratch.
func DataBytes(n int) int64 {
	const blocks, rowBytes = 8, 8 * Lanes
	return int64(n) * blocks * rowBytes
}
