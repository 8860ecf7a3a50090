package vec

import "math"

// dotPairGo sets sums[0] to Σ p[i]·y[i] and sums[1] to Σ q[i]·y[i].
//
//vec:kernel dotPair
func dotPairGo(sums, y Block, p, q []float64) {
	need(2, len(sums))
	need(len(y), len(p), len(q))
	for l := range Lanes {
		a, b := 0.0, 0.0
		for i := range y {
			value := y[i][l]
			a += float64(p[i] * value)
			b += float64(q[i] * value)
		}
		sums[0][l], sums[1][l] = a, b
	}
}

// dotGo sets sum to Σ p[i]·y[i].
//
//vec:kernel Dot
func dotGo(sum *Row, y Block, p []float64) {
	need(len(y), len(p))
	for l := range Lanes {
		s := 0.0
		for i := range y {
			s += float64(p[i] * y[i][l])
		}
		sum[l] = s
	}
}

// innerGo sets sum to Σ a[i]·b[i].
//
//vec:kernel Inner
func innerGo(sum *Row, a, b Block) {
	need(len(a), len(b))
	for l := range Lanes {
		s := 0.0
		for i := range a {
			s += float64(a[i][l] * b[i][l])
		}
		sum[l] = s
	}
}

// weightedInnerGo sets sum to Σ w[i]·a[i]·b[i].
//
//vec:kernel WeightedInner
func weightedInnerGo(sum *Row, w, a, b Block) {
	need(len(w), len(a), len(b))
	for l := range Lanes {
		s := 0.0
		for i := range w {
			s += float64(w[i][l] * a[i][l] * b[i][l])
		}
		sum[l] = s
	}
}

// weightedSquaresGo sets sum to Σ w[i]·r[i]².
//
//vec:kernel WeightedSquares
func weightedSquaresGo(sum *Row, r Block, w []float64) {
	need(len(r), len(w))
	for l := range Lanes {
		s := 0.0
		for i := range r {
			s += float64(w[i] * r[i][l] * r[i][l])
		}
		sum[l] = s
	}
}

// subtractPairGo sets dst[i] to base[i] − factors[0]·p[i] − factors[1]·q[i].
//
//vec:kernel subtractPair
func subtractPairGo(dst, base, factors Block, p, q []float64) {
	need(2, len(factors))
	need(len(dst), len(base), len(p), len(q))
	for l := range Lanes {
		a, b := factors[0][l], factors[1][l]
		for i := range dst {
			dst[i][l] = base[i][l] - float64(a*p[i]) - float64(b*q[i])
		}
	}
}

// subtractOneGo sets dst[i] to base[i] − factor·p[i].
//
//vec:kernel subtractOne
func subtractOneGo(dst, base Block, factor *Row, p []float64) {
	need(len(dst), len(base), len(p))
	for l := range Lanes {
		a := factor[l]
		for i := range dst {
			dst[i][l] = base[i][l] - float64(a*p[i])
		}
	}
}

// Project sets sums[j] to Σ columns[j][i]·y[i].
func Project(sums, y Block, columns [][]float64) {
	j := 0
	for ; j+1 < len(columns); j += 2 {
		dotPair(sums[j:], y, columns[j], columns[j+1])
	}
	if j < len(columns) {
		Dot(&sums[j], y, columns[j])
	}
}

// Subtract sets dst[i] to base[i] − Σ factors[j]·columns[j][i], over at least
// one column.
func Subtract(dst, base, factors Block, columns [][]float64) {
	j := 0
	for ; j+1 < len(columns); j, base = j+2, dst {
		subtractPair(dst, base, factors[j:], columns[j], columns[j+1])
	}
	if j < len(columns) {
		subtractOne(dst, base, &factors[j], columns[j])
	}
}

// rootMeanGo sets s to √(sum/count), or to NaN where the sum is no more than
// share·whole: there it is only what rounding left of zero.
//
//vec:kernel RootMean
func rootMeanGo(s, sum, count, whole *Row, share float64) {
	for l := range Lanes {
		s[l] = math.Sqrt(pick(sum[l] > share*whole[l], sum[l], -1) / count[l])
	}
}

// randomSignsGo sets dst[i] to centre[i] ± size[i], taking the signs of up to 64
// rows from the bits of a lane's word.
//
//vec:kernel RandomSigns
func randomSignsGo(dst Block, words *Words, centre, size []float64) {
	need(len(dst), 64, len(centre), len(size))
	for l := range Lanes {
		word := words[l]
		for i := range dst {
			dst[i][l] = centre[i] + math.Float64frombits(math.Float64bits(size[i])^(word&(1<<63)))
			word <<= 1
		}
	}
}
