package vec

import "math"

// affineGo sets dst[i] to shift[i] + scale[i]·src[i].
//
//vec:kernel Affine
func affineGo(dst, src Block, shift, scale []float64) {
	need(len(dst), len(src), len(shift), len(scale))
	for i := range dst {
		a, b := shift[i], scale[i]
		for l := range Lanes {
			dst[i][l] = a + float64(b*src[i][l])
		}
	}
}

// shiftScaleGo sets dst[i] to (src[i] − shift)·scale.
//
//vec:kernel ShiftScale
func shiftScaleGo(dst, src Block, shift, scale float64) {
	need(len(dst), len(src))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float64((src[i][l] - shift) * scale)
		}
	}
}

// fillGo sets every element of dst to v.
//
//vec:kernel fill
func fillGo(dst Block, v float64) {
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = v
		}
	}
}

// broadcastGo sets every lane of dst[i] to v[i].
//
//vec:kernel Broadcast
func broadcastGo(dst Block, v []float64) {
	need(len(dst), len(v))
	for i := range dst {
		value := v[i]
		for l := range Lanes {
			dst[i][l] = value
		}
	}
}

// differenceGo sets dst[i] to a[i] − b[i].
//
//vec:kernel Difference
func differenceGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] - b[i][l]
		}
	}
}

// mulGo sets dst[i] to a[i]·b[i].
//
//vec:kernel Mul
func mulGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float64(a[i][l] * b[i][l])
		}
	}
}

// divGo sets dst[i] to a[i]/b[i].
//
//vec:kernel Div
func divGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] / b[i][l]
		}
	}
}

// reciprocalGo sets dst[i] to 1/src[i].
//
//vec:kernel Reciprocal
func reciprocalGo(dst, src Block) {
	need(len(dst), len(src))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = 1 / src[i][l]
		}
	}
}

// sqrtGo sets dst[i] to √src[i].
//
//vec:kernel Sqrt
func sqrtGo(dst, src Block) {
	need(len(dst), len(src))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = math.Sqrt(src[i][l])
		}
	}
}

// absGo sets dst[i] to |src[i]|.
//
//vec:kernel Abs
func absGo(dst, src Block) {
	need(len(dst), len(src))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = math.Abs(src[i][l])
		}
	}
}

// roundOffGo sets dst to src rounded to 32 bits. Numbers that are equal in theory,
// and differ in their last bits, then compare as equal on every processor.
//
//vec:kernel RoundOff
func roundOffGo(dst, src *Row) {
	const dropped = 1<<21 - 1
	for l := range Lanes {
		dst[l] = math.Float64frombits((math.Float64bits(src[l]) + dropped/2) & (math.MaxUint64 - dropped))
	}
}

// addProductGo adds a[i]·b[i] to dst[i].
//
//vec:kernel AddProduct
func addProductGo(dst, a, b Block) {
	need(len(dst), len(a), len(b))
	for i := range dst {
		for l := range Lanes {
			dst[i][l] += float64(a[i][l] * b[i][l])
		}
	}
}

// scaleGo sets dst[i] to factor·src[i], each lane with its own factor.
//
//vec:kernel Scale
func scaleGo(dst, src Block, factor *Row) {
	need(len(dst), len(src))
	for l := range Lanes {
		f := factor[l]
		for i := range dst {
			dst[i][l] = float64(f * src[i][l])
		}
	}
}

// addScaledGo sets dst[i] to base[i] + sign·factor·src[i], each lane with its
// own factor.
//
//vec:kernel AddScaled
func addScaledGo(dst, base, src Block, factor *Row, sign float64) {
	need(len(dst), len(base), len(src))
	for l := range Lanes {
		f := float64(sign * factor[l])
		for i := range dst {
			dst[i][l] = base[i][l] + float64(f*src[i][l])
		}
	}
}

// exceedsGo adds to lanes those where a > limit.
//
//vec:kernel exceeds
func exceedsGo(lanes *Mask, a *Row, limit float64) {
	for l := range Lanes {
		*lanes |= bit(a[l] > limit) << l
	}
}

// Exceeds returns the lanes where a > limit.
func Exceeds(a *Row, limit float64) (lanes Mask) {
	exceeds(&lanes, a, limit)
	return lanes
}

// countAboveGo sets count to the number of rows where a > limit.
//
//vec:kernel CountAbove
func countAboveGo(count *Row, a Block, limit float64) {
	for l := range Lanes {
		sum := 0.0
		for i := range a {
			sum += pick(a[i][l] > limit, 1, 0)
		}
		count[l] = sum
	}
}

// greaterGo adds to lanes those where a > b.
//
//vec:kernel greater
func greaterGo(lanes *Mask, a, b *Row) {
	for l := range Lanes {
		*lanes |= bit(a[l] > b[l]) << l
	}
}

// Greater returns the lanes where a > b.
func Greater(a, b *Row) (lanes Mask) {
	greater(&lanes, a, b)
	return lanes
}

// undefinedGo adds to lanes those where a is NaN.
//
//vec:kernel undefined
func undefinedGo(lanes *Mask, a *Row) {
	for l := range Lanes {
		*lanes |= bit(smaller(0, math.Abs(a[l])) != 0) << l
	}
}

// IsNaN returns the lanes where a is NaN.
func IsNaN(a *Row) (lanes Mask) {
	undefined(&lanes, a)
	return lanes
}

// outsideGo adds to lanes those where an element is not finite, or not above low.
//
//vec:kernel outside
func outsideGo(lanes *Mask, a Block, low float64) {
	for l := range Lanes {
		// A product with zero is zero unless the element is infinite or NaN.
		least, zero := math.MaxFloat64, 0.0
		for i := range a {
			least = smaller(least, a[i][l])
			zero += float64(a[i][l] * 0)
		}
		*lanes |= bit(least <= low || zero != 0) << l
	}
}

// NotFinite returns the lanes that hold an infinity or NaN.
func NotFinite(a Block) (lanes Mask) {
	outside(&lanes, a, math.Inf(-1))
	return lanes
}

// NotPositive returns the lanes that hold anything but finite positive numbers.
func NotPositive(a Block) Mask { return NotAbove(a, 0) }

// NotAbove returns the lanes that hold anything but finite numbers above low.
func NotAbove(a Block, low float64) (lanes Mask) {
	outside(&lanes, a, low)
	return lanes
}
