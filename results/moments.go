package results

import (
	"math"
	"math/bits"
)

// Moments holds the count, sum and sum of squares of some numbers. Each number
// is first rounded to 30 significant bits, about nine digits, and from there on
// nothing is rounded: the result is the same in any order and any grouping, and
// equal numbers have a variance of exactly 0.
//
// The zero value is empty, and a copy is independent of its original.
type Moments struct {
	count    int64
	infinite int64

	// Numbers whose biased exponent is in [base, base+windowSize) are summed in
	// the window, as multiples of its unit. A base of 0 means no window yet.
	base    uint64
	sum     [2]uint64 // least significant word first
	squares [3]uint64

	// What did not fit in the window. It is replaced, never modified.
	spill *sums
}

const (
	keptBits    = 30
	droppedBits = 53 - keptBits
	windowSize  = 32 // binary orders of magnitude; keptBits + windowSize must be under 64
)

// split rounds x and returns its significand, an integer of keptBits bits, and
// its biased exponent. The sign makes the exponent too large for any window.
func split(x float64) (significand, exponent uint64) {
	rounded := math.Float64bits(x) + 1<<(droppedBits-1)
	const leadingBit = 1 << (keptBits - 1)
	return rounded>>droppedBits&(leadingBit-1) | leadingBit, rounded >> 52
}

// unitExponent returns e such that a significand of 1 at the biased exponent is 2^e.
func unitExponent(exponent uint64) int { return int(exponent) - 1023 - (keptBits - 1) }

// Add counts some numbers, and is quickest given many at once. An infinity or
// NaN is counted as infinite. Add allocates only for a number that is negative,
// or hundreds of times smaller or larger than those before it.
func (m *Moments) Add(xs ...float64) {
	for {
		if m.base != 0 {
			xs = xs[m.addWithinWindow(xs):]
		}
		if len(xs) == 0 {
			return
		}
		m.addOutsideWindow(xs[0])
		xs = xs[1:]
	}
}

// addWithinWindow adds numbers until one does not fit, and returns how many it added.
func (m *Moments) addWithinWindow(xs []float64) int {
	base, sum0, sum1, squares0, squares1, squares2 := m.base, m.sum[0], m.sum[1], m.squares[0], m.squares[1], m.squares[2]
	added := 0
	for ; added < len(xs); added++ {
		significand, exponent := split(xs[added])
		shift := exponent - base
		if shift >= windowSize {
			break
		}
		value := significand << shift
		hi, lo := bits.Mul64(value, value)
		var carry uint64
		sum0, carry = bits.Add64(sum0, value, 0)
		sum1, _ = bits.Add64(sum1, 0, carry)
		squares0, carry = bits.Add64(squares0, lo, 0)
		squares1, carry = bits.Add64(squares1, hi, carry)
		squares2, _ = bits.Add64(squares2, 0, carry)
	}
	m.count += int64(added)
	m.sum[0], m.sum[1], m.squares[0], m.squares[1], m.squares[2] = sum0, sum1, squares0, squares1, squares2
	return added
}

func (m *Moments) addOutsideWindow(x float64) {
	significand, exponent := split(math.Abs(x))
	switch {
	case math.IsNaN(x) || exponent >= 0x7ff:
		m.count++
		m.infinite++
	case exponent == 0: // zero, or too small to be told from it
		m.count++
	case x < 0 || exponent < windowSize || exponent >= 0x7ff-windowSize:
		m.count++
		m.spill = m.spill.plus(sumsOfOne(significand, unitExponent(exponent), x < 0))
	default:
		// Windows start on a grid, so that tallies of like numbers share one and
		// merge quickly. Numbers from 2^-10 to 2^6 all choose the same.
		m.spill = m.total()
		m.sum, m.squares = [2]uint64{}, [3]uint64{}
		m.base = (exponent-5)&^15 - 3
		m.addWithinWindow([]float64{x})
	}
}

// merge counts other's numbers too.
func (m *Moments) merge(other *Moments) {
	m.count += other.count
	m.infinite += other.infinite
	if m.base == 0 {
		m.base = other.base
	}
	if m.base != other.base {
		m.spill = m.spill.plus(other.total())
		return
	}
	var carry uint64
	m.sum[0], carry = bits.Add64(m.sum[0], other.sum[0], 0)
	m.sum[1] += other.sum[1] + carry
	m.squares[0], carry = bits.Add64(m.squares[0], other.squares[0], 0)
	m.squares[1], carry = bits.Add64(m.squares[1], other.squares[1], carry)
	m.squares[2] += other.squares[2] + carry
	m.spill = m.spill.plus(other.spill)
}

// total returns the window and the spill together; nil stands for zero.
func (m *Moments) total() *sums {
	if m.sum == [2]uint64{} {
		return m.spill
	}
	unit := unitExponent(m.base)
	return m.spill.plus(&sums{dyadicOfWords(m.sum[:], unit), dyadicOfWords(m.squares[:], 2*unit)})
}

// Count returns how many numbers were added, infinite ones included.
func (m *Moments) Count() int64 { return m.count }

// Infinite returns how many of the numbers were not finite.
func (m *Moments) Infinite() int64 { return m.infinite }

// Mean returns the mean: +Inf if a number was not finite, and NaN if there is none.
func (m *Moments) Mean() float64 {
	switch {
	case m.count == 0:
		return math.NaN()
	case m.infinite > 0:
		return math.Inf(1)
	}
	return m.total().mean(m.count)
}

// SD returns the sample standard deviation. It is NaN for fewer than two numbers, or if one was not finite.
func (m *Moments) SD() float64 {
	if m.count < 2 || m.infinite > 0 {
		return math.NaN()
	}
	return m.total().sd(m.count)
}

// SE returns the standard error of the mean, SD/√count.
func (m *Moments) SE() float64 { return m.SD() / math.Sqrt(float64(m.count)) }

// IsZero reports whether no number was added.
func (m Moments) IsZero() bool { return m.count == 0 }

// Equal reports whether m and other have exactly the same counts and sums.
func (m Moments) Equal(other Moments) bool {
	return string(m.appendText(nil)) == string(other.appendText(nil))
}
