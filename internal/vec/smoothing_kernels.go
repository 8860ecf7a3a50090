package vec

// scatterGo sets dst[rowOf[i]] to y[i] − less.
//
//vec:kernel Scatter custom
func scatterGo(dst, y Block, rowOf []int32, less *Row) {
	need(len(y), len(rowOf), len(dst))
	for l := range Lanes {
		shift := less[l]
		for i := range y {
			dst[int(rowOf[i])][l] = y[i][l] - shift
		}
	}
}

// combineGo sets dst[i] to p·a[i] + q·b[i].
//
//vec:kernel Combine
func combineGo(dst, a, b Block, p, q float64) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float64(p*a[i][l]) + float64(q*b[i][l])
		}
	}
}

// meanAndRoughnessGo sets mean to that of y, and roughness to the sum of the
// squares of p·(y[i] − y[i+1]) + q·(y[i+1] − y[i+2]).
//
//vec:kernel MeanAndRoughness
func meanAndRoughnessGo(mean, roughness *Row, y Block, p, q, count float64) {
	need(2, len(y))
	for l := range Lanes {
		sum, squares := y[1][l]-y[0][l], 0.0
		for i := range len(y) - 2 {
			d := float64(p*(y[i][l]-y[i+1][l])) + float64(q*(y[i+1][l]-y[i+2][l]))
			squares += float64(d * d)
			sum += y[i+2][l] - y[0][l]
		}
		mean[l] = y[0][l] + sum/count
		roughness[l] = squares
	}
}

// subtractRowGo sets dst[i] to y[i] − less.
//
//vec:kernel SubtractRow
func subtractRowGo(dst, y Block, less *Row) {
	need(len(dst), len(y))
	for l := range Lanes {
		shift := less[l]
		for i := range dst {
			dst[i][l] = y[i][l] - shift
		}
	}
}

// reweightGo sets dst[i] to w[i]·y[i].
//
//vec:kernel Reweight
func reweightGo(dst, y Block, w []float64) {
	need(len(dst), len(y), len(w))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float64(w[i] * y[i][l])
		}
	}
}

// firstLeastGo sets place to the index of the least score, or to -1 if none is
// below infinity. A score displaces an earlier one only if it is under margin
// times that one, so that rounding does not settle a tie.
//
//vec:kernel FirstLeast
func firstLeastGo(place *Row, scores Block, infinity, margin float64) {
	need(1, len(scores))
	for l := range Lanes {
		best, at, index := infinity, -1.0, 0.0
		for i := range scores {
			at = pick(scores[i][l] < best, index, at)
			best = pick(scores[i][l] < best, float64(scores[i][l]*margin), best)
			index += 1
		}
		place[l] = at
	}
}

// gapsGo sets over to the greatest of (target[i] − base − y[i])·scale[i], and under
// to the greatest of its negative.
//
//vec:kernel Gaps
func gapsGo(over, under *Row, y Block, base *Row, target, scale []float64) {
	need(len(y), len(target), len(scale))
	need(1, len(y))
	for l := range Lanes {
		high := float64((target[0] - base[l] - y[0][l]) * scale[0])
		low := high
		for i := range y {
			gap := float64((target[i] - base[l] - y[i][l]) * scale[i])
			high = larger(high, gap)
			low = smaller(low, gap)
		}
		over[l], under[l] = high, -low
	}
}

// tapsGo sets dst[j] to the sum of weights[k]·y[rows[k]] over the j-th count
// values of k.
//
//vec:kernel Taps custom
func tapsGo(dst, y Block, rows []int32, weights []float64, count int) {
	need(len(dst)*count, len(rows), len(weights))
	for j := range dst {
		for l := range Lanes {
			sum := 0.0
			for k, end := j*count, j*count+count; k < end; k++ {
				sum += float64(weights[k] * y[int(rows[k])][l])
			}
			dst[j][l] = sum
		}
	}
}

// sweepRightGo adds to dst[j] the sum of z[i]·pⱼ(knots[i] − knots[anchor]) over
// anchor < i < hi[j], where hi never falls. pⱼ is the j-th cubic in c, times the
// fourth power if raised is 1.
//
//vec:kernel SweepRight custom
func sweepRightGo(dst, z Block, knots []float64, hi []int32, c []float64, anchor, raised int) {
	need(len(dst), len(hi), len(c)/4)
	need(int(hi[len(dst)-1]), len(z), len(knots))
	for l := range Lanes {
		m0, m1, m2, m3 := 0.0, 0.0, 0.0, 0.0
		for j, next := 0, anchor+1; j < len(dst); j++ {
			for i := next; i < int(hi[j]); i++ {
				d := knots[i] - knots[anchor]
				square := float64(d * d)
				term := z[i][l]
				if raised > 0 {
					term = float64(term * (square * square))
				}
				m0, m2 = m0+term, m2+float64(term*square)
				m1, m3 = m1+float64(term*d), m3+float64(term*d*square)
			}
			next = int(hi[j])
			k := j << 2
			dst[j][l] += (float64(c[k]*m0) + float64(c[k+1]*m1)) + (float64(c[k+2]*m2) + float64(c[k+3]*m3))
		}
	}
}

// sweepLeftGo is [SweepRight] over lo[j] ≤ i ≤ anchor.
//
//vec:kernel SweepLeft custom
func sweepLeftGo(dst, z Block, knots []float64, lo []int32, c []float64, anchor, raised int) {
	need(len(dst), len(lo), len(c)/4)
	need(anchor+1, len(z), len(knots))
	for l := range Lanes {
		m0, m1, m2, m3 := 0.0, 0.0, 0.0, 0.0
		for j, next := len(dst)-1, anchor; j >= 0; j-- {
			for i := next; i >= int(lo[j]); i-- {
				d := knots[i] - knots[anchor]
				square := float64(d * d)
				term := z[i][l]
				if raised > 0 {
					term = float64(term * (square * square))
				}
				m0, m2 = m0+term, m2+float64(term*square)
				m1, m3 = m1+float64(term*d), m3+float64(term*d*square)
			}
			next = int(lo[j]) - 1
			k := j << 2
			dst[j][l] += (float64(c[k]*m0) + float64(c[k+1]*m1)) + (float64(c[k+2]*m2) + float64(c[k+3]*m3))
		}
	}
}

// LagSums are sums of the autocovariances c up to a reach m, with |r|, |s| ≤ m.
type LagSums struct {
	Run0, Run1, Run2             Row // Σ c[k], Σ k·c[k] and Σ k²·c[k], for 0 ≤ k ≤ 2m
	Single0, Single2             Row // Σ c[r] and Σ r²·c[r]
	Double00, Double02, Double22 Row // ΣΣ c[r−s], ΣΣ r²·c[r−s] and ΣΣ r²s²·c[r−s]
	Extra                        Row // anything else that a score needs
}

// bestParabolaGo scores circular smoothers with the weights a − b·r² for |r| ≤ m,
// and keeps the best as [FirstLeast] does. The residual sum of squares is
//
//	c[0] − 2·Σ w(r)·c[r] + ΣΣ w(r)·w(s)·c[r−s],
//
// so a score is c[0] and the sums from Single0 to Extra, times seven factors. An
// eighth is the smoother's name, for place. Those of reach m are
// factors[ends[m−1]:ends[m]]. The sums start as those of reach 0. When the reach
// grows by one, the double sums gain a border that the running ones give at once.
// lags[k] is k.
//
//vec:kernel BestParabola custom
func bestParabolaGo(place, least *Row, c Block, s *LagSums, ends []int32, factors, lags []float64, margin float64) {
	need(2*len(ends)-1, len(c), len(lags))
	need(int(ends[len(ends)-1]), len(factors))
	for m := 1; m < len(ends); m++ {
		k := m << 1
		square := float64(lags[m] * lags[m])
		for l := range Lanes {
			odd, even := float64(lags[k-1]*c[k-1][l]), float64(lags[k]*c[k][l])
			s.Run1[l] += odd + even
			s.Run2[l] += float64(lags[k-1]*odd) + float64(lags[k]*even)
			s.Run0[l] += c[k-1][l] + c[k][l]
			twice := c[m][l] + c[m][l]
			s.Single0[l] += twice
			s.Single2[l] += float64(square * twice)
			border0 := float64(2*s.Run0[l]) - (c[0][l] + c[k][l])
			s.Double00[l] += float64(2 * border0)
			scaled := float64(square * border0)
			border2 := scaled + float64(2*(s.Run2[l]-float64(lags[k]*s.Run1[l])))
			s.Double02[l] += scaled + border2
			s.Double22[l] += float64((square + square) * border2)
		}
		for f, end := int(ends[m-1]), int(ends[m]); f < end; f += 8 {
			for l := range Lanes {
				score := (float64(factors[f]*c[0][l]) + float64(factors[f+1]*s.Single0[l]) + float64(factors[f+2]*s.Single2[l])) +
					(float64(factors[f+3]*s.Double00[l]) + float64(factors[f+4]*s.Double02[l]) + float64(factors[f+5]*s.Double22[l])) +
					float64(factors[f+6]*s.Extra[l])
				best := least[l]
				place[l] = pick(score < best, factors[f+7], place[l])
				least[l] = pick(score < best, float64(score*margin), best)
			}
		}
	}
}
