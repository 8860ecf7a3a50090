package rng

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

const empiricalName = "empirical"

var errNeedsFile = errors.New("empirical(PATH, COLUMN) reads a file, so it can stand only in a scenario; in Go, call rng.Empirical")

// Empirical returns the law that draws with replacement from the values, after
// standardising them to mean 0 and variance 1. Its String is a hash of the
// values, whose order does not matter.
func Empirical(values []float64) (Law, error) {
	pool := make([]float64, len(values))
	var largest float64
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("empirical errors must be finite, but value %d is %g", i+1, v)
		}
		if v != 0 { // −0 stays 0
			pool[i], largest = v, max(largest, math.Abs(v))
		}
	}
	slices.Sort(pool)
	if len(pool) == 0 || pool[0] == pool[len(pool)-1] {
		return nil, errors.New("empirical errors need at least two different values")
	}
	message := make([]byte, 0, 8*len(pool))
	for _, v := range pool {
		message = binary.LittleEndian.AppendUint64(message, math.Float64bits(v))
	}
	sum := sha256.Sum256(message)
	standardise(pool, largest)

	return &law{fmt.Sprintf("%s(%x)", empiricalName, sum[:16]), inChunks(func(dst, _ Block, s *Stream) {
		words, size := s.nextWords(len(dst)), uint64(len(pool))
		for i := range dst {
			row := &dst[i]
			for lane, word := range &words[i] {
				index, _ := bits.Mul64(word, size)
				row[lane] = pool[index]
			}
		}
	})}, nil
}

// standardise works on values of any size, and on those far from 0.
func standardise(values []float64, largest float64) {
	n := float64(len(values))
	_, exponent := math.Frexp(largest)
	for i, v := range values {
		values[i] = math.Ldexp(v, -exponent)
	}
	for range 2 { // the second pass removes the rounding of the first
		var sum float64
		for _, v := range values {
			sum += v
		}
		for i := range values {
			values[i] -= sum / n
		}
	}
	var squares float64
	for _, v := range values {
		squares += float64(v * v)
	}
	for i := range values {
		values[i] /= math.Sqrt(squares / n)
	}
}
