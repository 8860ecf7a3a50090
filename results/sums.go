package results

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A dyadic is the exact number mantissa·2^exponent. It is never modified.
type dyadic struct {
	mantissa *big.Int
	exponent int
}

// dyadicOfWords reads up to three words, least significant first.
func dyadicOfWords(words []uint64, exponent int) dyadic {
	var buffer [24]byte
	for i, word := range words {
		binary.BigEndian.PutUint64(buffer[16-8*i:], word)
	}
	return dyadic{new(big.Int).SetBytes(buffer[:]), exponent}
}

func (a dyadic) plus(b dyadic) dyadic {
	if a.exponent < b.exponent {
		a, b = b, a
	}
	sum := new(big.Int).Lsh(a.mantissa, uint(a.exponent-b.exponent))
	return dyadic{sum.Add(sum, b.mantissa), b.exponent}
}

func (a dyadic) times(b dyadic) dyadic {
	return dyadic{new(big.Int).Mul(a.mantissa, b.mantissa), a.exponent + b.exponent}
}

// frexp returns f and e with a ≈ f·2^e, where f is a's leading 53 bits as an
// integer. It depends on a's value alone, not on how that is written.
func (a dyadic) frexp() (f float64, e int) {
	excess := a.mantissa.BitLen() - 53
	var leading big.Int
	if leading.Abs(a.mantissa); excess > 0 {
		leading.Rsh(&leading, uint(excess))
	} else {
		leading.Lsh(&leading, uint(-excess))
	}
	return float64(int64(a.mantissa.Sign()) * leading.Int64()), a.exponent + excess
}

// appendText writes a hexadecimal float with an odd mantissa, such as "0x1bp-3", or "0x0p0".
func (a dyadic) appendText(b []byte) []byte {
	switch a.mantissa.Sign() {
	case 0:
		return append(b, "0x0p0"...)
	case -1:
		b = append(b, '-')
	}
	zeros := a.mantissa.TrailingZeroBits()
	odd := new(big.Int).Abs(a.mantissa)
	b = odd.Rsh(odd, zeros).Append(append(b, "0x"...), 16)
	return strconv.AppendInt(append(b, 'p'), int64(a.exponent)+int64(zeros), 10)
}

// appendWords is dyadicOfWords(w, exponent).appendText(b) without allocation, for w not zero.
func appendWords(b []byte, w [3]uint64, exponent int) []byte {
	for w[0] == 0 {
		w, exponent = [3]uint64{w[1], w[2]}, exponent+64
	}
	zeros := bits.TrailingZeros64(w[0])
	var raw [24]byte
	binary.BigEndian.PutUint64(raw[0:], w[2]>>zeros)
	binary.BigEndian.PutUint64(raw[8:], w[1]>>zeros|w[2]<<(64-zeros))
	binary.BigEndian.PutUint64(raw[16:], w[0]>>zeros|w[1]<<(64-zeros))
	var digits [48]byte
	hex.Encode(digits[:], raw[:])
	b = append(append(b, "0x"...), bytes.TrimLeft(digits[:], "0")...)
	return strconv.AppendInt(append(b, 'p'), int64(exponent+zeros), 10)
}

func parseDyadic(text []byte) (dyadic, bool) {
	// A sum of squares of float64s spans under 4,400 bits.
	const maxDigits, maxExponent = 1100, 2300
	text, negative := bytes.CutPrefix(text, []byte("-"))
	text, isHex := bytes.CutPrefix(text, []byte("0x"))
	digits, power, _ := bytes.Cut(text, []byte("p"))
	exponent, err := strconv.Atoi(string(power))
	if !isHex || err != nil || len(digits) == 0 || len(digits) > maxDigits || exponent < -maxExponent || exponent > maxExponent {
		return dyadic{}, false
	}
	even := make([]byte, 0, 64)
	if len(digits)%2 == 1 {
		even = append(even, '0')
	}
	even = append(even, digits...)
	size, err := hex.Decode(even, even)
	mantissa := new(big.Int).SetBytes(even[:size])
	if negative {
		mantissa.Neg(mantissa)
	}
	return dyadic{mantissa, exponent}, err == nil
}

// sums holds Σx and Σx² exactly. A nil *sums is zero.
type sums struct{ sum, squares dyadic }

func sumsOfOne(significand uint64, exponent int, negative bool) *sums {
	x := dyadic{new(big.Int).SetUint64(significand), exponent}
	if negative {
		x.mantissa.Neg(x.mantissa)
	}
	return &sums{x, x.times(x)}
}

func (s *sums) plus(other *sums) *sums {
	switch {
	case s == nil:
		return other
	case other == nil:
		return s
	}
	return &sums{s.sum.plus(other.sum), s.squares.plus(other.squares)}
}

func (s *sums) mean(count int64) float64 {
	if s == nil {
		return 0
	}
	f, e := s.sum.frexp()
	return math.Ldexp(f/float64(count), e)
}

// scatter returns count·Σx² − (Σx)², which is never negative for true sums.
func (s *sums) scatter(count int64) dyadic {
	negated := s.sum.times(s.sum)
	negated.mantissa.Neg(negated.mantissa)
	return s.squares.times(dyadic{big.NewInt(count), 0}).plus(negated)
}

func (s *sums) sd(count int64) float64 {
	if s == nil {
		return 0
	}
	f, e := s.scatter(count).frexp()
	if e&1 != 0 {
		f, e = 2*f, e-1
	}
	return math.Ldexp(math.Sqrt(f/float64(count)/float64(count-1)), e/2)
}

// MarshalText returns the count, the number infinite, the sum and the sum of
// squares, the last two as hexadecimal floats. Equal moments have equal text.
func (m Moments) MarshalText() ([]byte, error) { return m.appendText(nil), nil }

func (m *Moments) appendText(b []byte) []byte {
	b = append(strconv.AppendInt(b, m.count, 10), ' ')
	b = append(strconv.AppendInt(b, m.infinite, 10), ' ')
	if m.spill == nil && m.sum != [2]uint64{} {
		unit := unitExponent(m.base)
		b = appendWords(b, [3]uint64{m.sum[0], m.sum[1]}, unit)
		return appendWords(append(b, ' '), m.squares, 2*unit)
	}
	total := m.total()
	if total == nil {
		return append(b, "0x0p0 0x0p0"...)
	}
	return total.squares.appendText(append(total.sum.appendText(b), ' '))
}

var errMoments = errors.New("malformed moments")

// UnmarshalText reads what [Moments.MarshalText] writes.
func (m *Moments) UnmarshalText(text []byte) error {
	fields := bytes.Fields(text)
	if len(fields) != 4 {
		return errMoments
	}
	count, errCount := strconv.ParseInt(string(fields[0]), 10, 64)
	infinite, errInfinite := strconv.ParseInt(string(fields[1]), 10, 64)
	sum, okSum := parseDyadic(fields[2])
	squares, okSquares := parseDyadic(fields[3])
	if errCount != nil || errInfinite != nil || !okSum || !okSquares || infinite < 0 || infinite > count {
		return errMoments
	}
	*m = Moments{count: count, infinite: infinite, spill: &sums{sum, squares}}
	return nil
}
