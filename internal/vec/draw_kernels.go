package vec

import (
	"math"
	"math/bits"
)

// The kernels of this file turn random words into the draws of package rng.

// Generators is the state of a xoshiro256++ generator in each lane.
type Generators struct{ A, B, C, D Words }

// Next advances one lane alone, and returns its word.
func (g *Generators) Next(lane int) uint64 {
	a, b, c, d := g.A[lane], g.B[lane], g.C[lane], g.D[lane]
	g.A[lane], g.B[lane], g.C[lane], g.D[lane] = a^b^d, a^b^c, a^c^b<<17, bits.RotateLeft64(b^d, 45)
	return bits.RotateLeft64(a+d, 23) + a
}

// scrambleGo sets each lane's state to four rounds of SipHash's permutation
// (Aumasson and Bernstein, 2012) of the key, with first + offsets[l] added to its
// last word. The rounds need no multiplication, which AVX2 lacks for words.
//
//vec:kernel Scramble
func scrambleGo(state *Generators, offsets *Words, first, key0, key1, key2, key3 uint64) {
	for l := range Lanes {
		a, b, c, d := key0, key1, key2, key3+first+offsets[l]
		for range 4 {
			a += b
			c += d
			b = bits.RotateLeft64(b, 13) ^ a
			d = bits.RotateLeft64(d, 16) ^ c
			a = bits.RotateLeft64(a, 32) + d
			c += b
			b = bits.RotateLeft64(b, 17) ^ c
			d = bits.RotateLeft64(d, 21) ^ a
			c = bits.RotateLeft64(c, 32)
		}
		state.A[l], state.B[l], state.C[l], state.D[l] = a, b, c, d
	}
}

// xoshiroGo fills dst with the next words of every lane.
//
//vec:kernel Xoshiro
func xoshiroGo(dst []Words, state *Generators) {
	for l := range Lanes {
		a, b, c, d := state.A[l], state.B[l], state.C[l], state.D[l]
		for i := range dst {
			dst[i][l] = bits.RotateLeft64(a+d, 23) + a
			shifted := b << 17
			c ^= a
			d ^= b
			b ^= c
			a ^= d
			c ^= shifted
			d = bits.RotateLeft64(d, 45)
		}
		state.A[l], state.B[l], state.C[l], state.D[l] = a, b, c, d
	}
}

// unitIntervalGo turns each word into the midpoint of one of 2⁵² equal parts of (0, 1).
//
//vec:kernel UnitInterval
func unitIntervalGo(dst Block, words []Words) {
	need(len(dst), len(words))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = math.Float64frombits(words[i][l]>>12|bitsOfOne) - (1 - 0x1p-53)
		}
	}
}

// scaleByCoinGo multiplies b[i] by heads where coins[i] < p, and else by tails.
//
//vec:kernel ScaleByCoin
func scaleByCoinGo(b, coins Block, p, heads, tails float64) {
	need(len(b), len(coins))
	for i := range b {
		for l := range Lanes {
			b[i][l] *= pick(coins[i][l] < p, heads, tails)
		}
	}
}

// polarCoordinateGo sets b[i] to √(scale·b[i])·sin(π(u[i] − ½)), for u in [0, 1].
//
//vec:kernel PolarCoordinate
func polarCoordinateGo(b, u Block, scale float64) {
	need(len(b), len(u))
	for i := range b {
		for l := range Lanes {
			x := float64(math.Pi * (u[i][l] - 0.5))
			square := float64(x * x)
			fourth := float64(square * square)
			low := cubic(square, fourth, 1, -1.0/6, 1.0/120, -1.0/5040)
			middle := cubic(square, fourth, 1.0/362880, -1.0/39916800, 1.0/6227020800, -1.0/1307674368000)
			high := 1.0/355687428096000 - float64(square*(1.0/121645100408832000))
			eighth := float64(fourth * fourth)
			b[i][l] = float64(math.Sqrt(scale*b[i][l]) * x * (low + float64(eighth*(middle+float64(eighth*high)))))
		}
	}
}

// oddsGo sets b[i] to b[i]/(1 − b[i]).
//
//vec:kernel Odds
func oddsGo(b Block) {
	for i := range b {
		for l := range Lanes {
			b[i][l] /= 1 - b[i][l]
		}
	}
}

// autoregressGo sets b[i] to rho·b[i−1] + scale·b[i], first standing before b[0].
//
//vec:kernel Autoregress
func autoregressGo(b Block, first *Row, rho, scale float64) {
	for l := range Lanes {
		last := first[l]
		for i := range b {
			last = float64(rho*last) + float64(scale*b[i][l])
			b[i][l] = last
		}
	}
}

// GammaMargin is positive only where Marsaglia and Tsang's (2000) method accepts
// d·(1+x)³, given x > −1 and an exponential e. The method asks that e exceed
// 3d·∫₀ˣ t³/(1+t) dt, and a chord of 1/(1+t) bounds that closely with no logarithm.
func GammaMargin(x, e, d float64) float64 {
	square := float64(x * x)
	return float64(e*(1+x)) - float64(square*square*d*(0.75+float64(0.15*x)))
}

// gammaTrialGo sets dst[i] to d·(1 + c·z[i])³, and adds to doubtful[i] the lanes
// that GammaMargin does not accept.
//
//vec:kernel GammaTrial
func gammaTrialGo(dst Block, doubtful []Mask, z, e Block, c, d float64) {
	need(len(dst), len(doubtful), len(z), len(e))
	for i := range dst {
		for l := range Lanes {
			x := float64(c * z[i][l])
			root := 1 + x
			dst[i][l] = float64(root * root * root * d)
			doubtful[i] |= bit(smaller(GammaMargin(x, e[i][l], d), root) <= 0) << l
		}
	}
}

// gapsToFractionsGo replaces b by its running sums, as fractions of its total plus last.
//
//vec:kernel GapsToFractions
func gapsToFractionsGo(b Block, last *Row) {
	for l := range Lanes {
		sum := 0.0
		for i := range b {
			sum += b[i][l]
			b[i][l] = sum
		}
		scale := 1 / (sum + last[l])
		for i := range b {
			b[i][l] *= scale
		}
	}
}

// stretchRisingGo sets b[i] to shift + scale·b[i]. Where rounding would put that
// below the element before it, or above the limit, it is held there.
//
//vec:kernel StretchRising
func stretchRisingGo(b Block, shift, scale, limit float64) {
	for l := range Lanes {
		last := -math.MaxFloat64
		for i := range b {
			last = larger(smaller(shift+float64(scale*b[i][l]), limit), last)
			b[i][l] = last
		}
	}
}

// normalQuantileGo sets p[i] to its standard normal quantile by Wichura's (1988)
// algorithm AS 241, using as much scratch. The third range of that algorithm,
// beyond 1e-11, is left to the second, which is good to ten digits out to 2⁻⁵⁴.
//
//vec:kernel NormalQuantile
func normalQuantileGo(p, scratch Block) {
	need(len(p), len(scratch))
	for i := range p {
		for l := range Lanes {
			scratch[i][l] = -LogOf(larger(smaller(p[i][l], 1-p[i][l]), 0x1p-54))
		}
	}
	for i := range p {
		for l := range Lanes {
			r := math.Sqrt(scratch[i][l]) - 1.6
			square := float64(r * r)
			fourth := float64(square * square)
			above := cubic(r, square, 1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504) +
				float64(fourth*cubic(r, square, 1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4))
			below := cubic(r, square, 1, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455) +
				float64(fourth*cubic(r, square, 0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9))
			scratch[i][l] = above / below
		}
	}
	for i := range p {
		for l := range Lanes {
			q := p[i][l] - 0.5
			r := 0.180625 - float64(q*q)
			square := float64(r * r)
			fourth := float64(square * square)
			above := cubic(r, square, 3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125) +
				float64(fourth*cubic(r, square, 45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727))
			below := cubic(r, square, 1, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077) +
				float64(fourth*cubic(r, square, 21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561))
			p[i][l] = pick(r >= 0, q*above/below, pick(q < 0, -scratch[i][l], scratch[i][l]))
		}
	}
}
