package results

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/big"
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

// appendText writes "MpE" for M·2^E, with M odd or the number "0p0".
func (a dyadic) appendText(b []byte) []byte {
	if a.mantissa.Sign() == 0 {
		return append(b, "0p0"...)
	}
	zeros := a.mantissa.TrailingZeroBits()
	b = new(big.Int).Rsh(a.mantissa, zeros).Append(b, 10)
	return strconv.AppendInt(append(b, 'p'), int64(a.exponent)+int64(zeros), 10)
}

func parseDyadic(text []byte) (dyadic, bool) {
	// A sum of squares of float64s spans under 4,400 bits.
	const maxDigits, maxExponent = 1400, 2300
	m, e, _ := bytes.Cut(text, []byte("p"))
	exponent, err := strconv.Atoi(string(e))
	if err != nil || len(m) > maxDigits || exponent < -maxExponent || exponent > maxExponent {
		return dyadic{}, false
	}
	mantissa, ok := new(big.Int).SetString(string(m), 10)
	return dyadic{mantissa, exponent}, ok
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
// squares, the last two as "MpE" for M·2^E. Equal moments have equal text.
func (m Moments) MarshalText() ([]byte, error) { return m.appendText(nil), nil }

func (m *Moments) appendText(b []byte) []byte {
	b = append(strconv.AppendInt(b, m.count, 10), ' ')
	b = append(strconv.AppendInt(b, m.infinite, 10), ' ')
	total := m.total()
	if total == nil {
		return append(b, "0p0 0p0"...)
	}
	return total.squares.appendText(append(total.sum.appendText(b), ' '))
}

// UnmarshalText reads what [Moments.MarshalText] writes.
func (m *Moments) UnmarshalText(text []byte) error {
	malformed := errors.New("malformed moments")
	fields := bytes.Fields(text)
	if len(fields) != 4 {
		return malformed
	}
	count, errCount := strconv.ParseInt(string(fields[0]), 10, 64)
	infinite, errInfinite := strconv.ParseInt(string(fields[1]), 10, 64)
	sum, okSum := parseDyadic(fields[2])
	squares, okSquares := parseDyadic(fields[3])
	if errCount != nil || errInfinite != nil || !okSum || !okSquares || infinite < 0 || infinite > count {
		return malformed
	}
	*m = Moments{count: count, infinite: infinite, spill: &sums{sum, squares}}
	return nil
}
