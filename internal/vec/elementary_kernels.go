package vec

import "math"

// The exponential and logarithm here are good to a few units in the last place
// and, unlike those of package math, give the same bits on every processor.

const (
	bitsOfOne      = 0x3ff0000000000000
	bitsOfRootHalf = 0x3fe6a09e667f3bcd
	mantissaBits   = 1<<52 - 1

	expRounder = 0x1.8p52 + 1023 // adding it leaves a biased exponent in the low bits
	ln2High    = 0x1.62e42feep-1 // short enough for its multiples to be exact
	ln2Low     = math.Ln2 - ln2High
)

// cubic is a + bx + cx² + dx³, in an order whose halves can run together.
func cubic(x, square, a, b, c, d float64) float64 {
	return a + float64(b*x) + float64(square*(c+float64(d*x)))
}

// ExpPlus returns exp(x) + offset, with x held within [−708, 709]. An offset of
// −1 loses no digits near x = 0.
func ExpPlus(x, offset float64) float64 {
	r := smaller(709, larger(-708, x))
	rounded := float64(r*math.Log2E) + expRounder
	k := rounded - expRounder
	r = r - float64(k*ln2High) - float64(k*ln2Low)
	square := float64(r * r)
	fourth := float64(square * square)
	series := cubic(r, square, 1.0/3628800, 1.0/39916800, 1.0/479001600, 1.0/6227020800)
	series = cubic(r, square, 1.0/720, 1.0/5040, 1.0/40320, 1.0/362880) + float64(fourth*series)
	series = cubic(r, square, 1.0/2, 1.0/6, 1.0/24, 1.0/120) + float64(fourth*series)
	power := math.Float64frombits(math.Float64bits(rounded) << 52)
	return float64(power*(r+float64(square*series))) + (power + offset)
}

// LogOf returns log x for a positive normal number x, and about −709 for 0.
func LogOf(x float64) float64 {
	// x is 2^k·m with m between √½ and √2, and log m = 2·atanh((m−1)/(m+1)).
	word := math.Float64bits(x) + (bitsOfOne - bitsOfRootHalf)
	m := math.Float64frombits(word&mantissaBits + bitsOfRootHalf)
	s := (m - 1) / (m + 1)
	z := float64(s * s)
	square := float64(z * z)
	series := cubic(z, square, 2.0/13, 2.0/15, 2.0/17, 2.0/19)
	series = cubic(z, square, 2.0/5, 2.0/7, 2.0/9, 2.0/11) + float64(square*square*series)
	series = 2 + float64(z*(2.0/3)) + float64(square*series)
	k := math.Float64frombits(word>>52|0x433<<52) - (0x1p52 + 1023)
	return float64(k*math.Ln2) + float64(s*series)
}

// portableExpGo sets b[i] to ExpPlus(scale·b[i], offset).
//
//vec:kernel PortableExp
func portableExpGo(b Block, scale, offset float64) {
	for i := range b {
		for l := range Lanes {
			b[i][l] = ExpPlus(float64(scale*b[i][l]), offset)
		}
	}
}

// portableLogGo sets b[i] to LogOf(b[i]).
//
//vec:kernel PortableLog
func portableLogGo(b Block) {
	for i := range b {
		for l := range Lanes {
			b[i][l] = LogOf(b[i][l])
		}
	}
}
