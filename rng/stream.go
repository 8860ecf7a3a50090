package rng

import (
	"iter"
	"math/bits"
	"math/rand/v2"

	"github.com/bandsim/bandsim/internal/vec"
)

// Stream is sixteen xoshiro256++ generators (Blackman and Vigna, 2021), one to a
// lane. What a lane draws never depends on another lane.
//
// The zero Stream stands at the start of the zero Key. A Stream belongs to one
// goroutine, and allocates only on its first use.
type Stream struct {
	work *workspace
}

// chunkRows bounds the scratch space, which then stays in the first-level cache.
// Laws that use several draws a value take them a chunk at a time, so it is part
// of the definition of the stream.
const chunkRows = 64

// workspace has its arrays first, so that they are aligned for vector loads.
type workspace struct {
	state      vec.Generators
	words      [chunkRows]Words
	normals    [chunkRows]Row // for Stream.Gamma alone
	thresholds [chunkRows]Row // likewise
	extra      [chunkRows]Row // for laws and designs

	source laneSource // these three are for PerLane
	rand   *rand.Rand
	column []float64
}

func (s *Stream) workspace() *workspace {
	if s.work == nil {
		s.Seek(Key{}, 0)
	}
	return s.work
}

// Seek puts lane l at the start of the key's stream number first+l.
func (s *Stream) Seek(key Key, first uint64) {
	if s.work == nil {
		s.work = new(workspace)
	}
	// The strides only keep the zero Key from giving the all-zero state, which xoshiro never leaves.
	k := &key.words
	vec.Scramble(&s.work.state, &laneNumbers, first, k[0]^strides[0], k[1]^strides[1], k[2]^strides[2], k[3]^strides[3])
}

var laneNumbers = Words{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// Words fills dst with uniform 64-bit words.
func (s *Stream) Words(dst []Words) { vec.Xoshiro(dst, &s.workspace().state) }

// nextWords returns the next n rows of words, n being at most chunkRows.
func (s *Stream) nextWords(n int) []Words {
	words := s.workspace().words[:n]
	s.Words(words)
	return words
}

// Uniform fills dst with uniform numbers strictly between 0 and 1.
func (s *Stream) Uniform(dst Block) {
	for from := 0; from < len(dst); from += chunkRows {
		part := chunk(dst, from)
		vec.UnitInterval(part, s.nextWords(len(part)))
	}
}

// Normal fills dst with standard normal numbers.
func (s *Stream) Normal(dst Block) { normalZiggurat().fill(dst, s, true) }

// exponential fills dst with exponential numbers of mean 1.
func (s *Stream) exponential(dst Block) { exponentialZiggurat().fill(dst, s, false) }

// Source returns one lane as a source for math/rand/v2 and gonum's distuv.
// Drawing from it advances that lane alone, and it follows the Stream's seeks.
func (s *Stream) Source(lane int) rand.Source {
	return &laneSource{&s.workspace().state, lane}
}

type laneSource struct {
	state *vec.Generators
	lane  int
}

func (l *laneSource) Uint64() uint64 { return l.state.Next(l.lane) }

// chunk returns the part of dst that starts at the given row.
func chunk(dst Block, from int) Block { return dst[from:min(from+chunkRows, len(dst))] }

// rejections holds, for each row of a chunk, the lanes whose draw is not finished.
type rejections [chunkRows]vec.Mask

// all yields their rows and lanes. They are few and fall at random, so it looks
// at four rows at a time, and finds the fours that have any without branching.
func (r *rejections) all() iter.Seq2[int, int] {
	return func(yield func(row, lane int) bool) {
		var fours [chunkRows / 4]uint64
		var busy uint64
		for j := range fours {
			four := (*[4]vec.Mask)(r[4*j:])
			word := uint64(four[0]) | uint64(four[1])<<16 | uint64(four[2])<<32 | uint64(four[3])<<48
			fours[j] = word
			busy |= (word | -word) >> 63 << j
		}
		for ; busy != 0; busy &= busy - 1 {
			j := bits.TrailingZeros64(busy)
			for word := fours[j]; word != 0; word &= word - 1 {
				at := uint(bits.TrailingZeros64(word))
				if !yield(4*j+int(at/Lanes), int(at%Lanes)) {
					return
				}
			}
		}
	}
}
