package vec

// These kernels are the steps of a fast Fourier transform. A complex number is
// two rows, the real part first.
//
// A pass of radix r joins each r neighbouring transforms of step rows into one.
// twiddles holds, for each frequency of a short transform, the cosine and sine
// that turn parts 1 to r-1; those of frequency 0 turn nothing.

func turnedReal(re, im, cos, sin float64) float64 { return float64(re*cos) - float64(im*sin) }
func turnedImag(re, im, cos, sin float64) float64 { return float64(re*sin) + float64(im*cos) }

// butterflies2Go is a pass of radix 2.
//
//vec:kernel Butterflies2 custom
func butterflies2Go(z Block, twiddles []float64, step int) {
	need(step, len(twiddles))
	for first := 0; first+2*step <= len(z); first += 2 * step {
		for t := 0; t < step; t += 2 {
			a := first + t
			b := a + step
			cos, sin := twiddles[t], twiddles[t+1]
			for l := range Lanes {
				br, bi := turnedReal(z[b][l], z[b+1][l], cos, sin), turnedImag(z[b][l], z[b+1][l], cos, sin)
				ar, ai := z[a][l], z[a+1][l]
				z[a][l], z[a+1][l] = ar+br, ai+bi
				z[b][l], z[b+1][l] = ar-br, ai-bi
			}
		}
	}
}

// butterflies3Go is a pass of radix 3.
//
//vec:kernel Butterflies3 custom
func butterflies3Go(z Block, twiddles []float64, step int) {
	need(2*step, len(twiddles))
	for first := 0; first+3*step <= len(z); first += 3 * step {
		for t := 0; t < 2*step; t += 4 {
			a := first + t>>1
			b := a + step
			c := b + step
			for l := range Lanes {
				br, bi := z[b][l], z[b+1][l]
				cr, ci := z[c][l], z[c+1][l]
				if t > 0 {
					br, bi = turnedReal(br, bi, twiddles[t], twiddles[t+1]), turnedImag(br, bi, twiddles[t], twiddles[t+1])
					cr, ci = turnedReal(cr, ci, twiddles[t+2], twiddles[t+3]), turnedImag(cr, ci, twiddles[t+2], twiddles[t+3])
				}
				sr, si := br+cr, bi+ci
				dr, di := float64(sin60*(br-cr)), float64(sin60*(bi-ci))
				mr, mi := z[a][l]-float64(0.5*sr), z[a+1][l]-float64(0.5*si)
				z[a][l], z[a+1][l] = z[a][l]+sr, z[a+1][l]+si
				z[b][l], z[b+1][l] = mr+di, mi-dr
				z[c][l], z[c+1][l] = mr-di, mi+dr
			}
		}
	}
}

// butterflies4Go is a pass of radix 4.
//
//vec:kernel Butterflies4 custom
func butterflies4Go(z Block, twiddles []float64, step int) {
	need(3*step, len(twiddles))
	for first := 0; first+4*step <= len(z); first += 4 * step {
		for a, t := first, 0; a < first+step; a, t = a+2, t+6 {
			b := a + step
			c := b + step
			d := c + step
			for l := range Lanes {
				br, bi := z[b][l], z[b+1][l]
				cr, ci := z[c][l], z[c+1][l]
				dr, di := z[d][l], z[d+1][l]
				if t > 0 {
					br, bi = turnedReal(br, bi, twiddles[t], twiddles[t+1]), turnedImag(br, bi, twiddles[t], twiddles[t+1])
					cr, ci = turnedReal(cr, ci, twiddles[t+2], twiddles[t+3]), turnedImag(cr, ci, twiddles[t+2], twiddles[t+3])
					dr, di = turnedReal(dr, di, twiddles[t+4], twiddles[t+5]), turnedImag(dr, di, twiddles[t+4], twiddles[t+5])
				}
				sr, si, tr, ti := br+dr, bi+di, br-dr, bi-di
				pr, pi, mr, mi := z[a][l]+cr, z[a+1][l]+ci, z[a][l]-cr, z[a+1][l]-ci
				z[a][l], z[a+1][l] = pr+sr, pi+si
				z[b][l], z[b+1][l] = mr+ti, mi-tr
				z[c][l], z[c+1][l] = pr-sr, pi-si
				z[d][l], z[d+1][l] = mr-ti, mi+tr
			}
		}
	}
}

const (
	sin36 = 0.58778525229247312916870595463907277
	sin60 = 0.86602540378443864676372317075293618
	sin72 = 0.95105651629515357211643933337938214
	// cos 72° and cos 144° are −¼ ± √5/4.
	quarterRoot5 = 0.55901699437494742410229341718281906
)

// butterflies5Go is a pass of radix 5.
//
//vec:kernel Butterflies5 custom
func butterflies5Go(z Block, twiddles []float64, step int) {
	need(4*step, len(twiddles))
	for first := 0; first+5*step <= len(z); first += 5 * step {
		for a, t := first, 0; a < first+step; a, t = a+2, t+8 {
			b := a + step
			c := b + step
			d := c + step
			e := d + step
			for l := range Lanes {
				br, bi := z[b][l], z[b+1][l]
				cr, ci := z[c][l], z[c+1][l]
				dr, di := z[d][l], z[d+1][l]
				er, ei := z[e][l], z[e+1][l]
				if t > 0 {
					br, bi = turnedReal(br, bi, twiddles[t], twiddles[t+1]), turnedImag(br, bi, twiddles[t], twiddles[t+1])
					er, ei = turnedReal(er, ei, twiddles[t+6], twiddles[t+7]), turnedImag(er, ei, twiddles[t+6], twiddles[t+7])
					cr, ci = turnedReal(cr, ci, twiddles[t+2], twiddles[t+3]), turnedImag(cr, ci, twiddles[t+2], twiddles[t+3])
					dr, di = turnedReal(dr, di, twiddles[t+4], twiddles[t+5]), turnedImag(dr, di, twiddles[t+4], twiddles[t+5])
				}
				outerR, outerI, ur, ui := br+er, bi+ei, br-er, bi-ei
				innerR, innerI, vr, vi := cr+dr, ci+di, cr-dr, ci-di
				sr, si, gr, gi := outerR+innerR, outerI+innerI, float64(quarterRoot5*(outerR-innerR)), float64(quarterRoot5*(outerI-innerI))
				mr, mi := z[a][l]-float64(0.25*sr), z[a+1][l]-float64(0.25*si)
				z[a][l], z[a+1][l] = z[a][l]+sr, z[a+1][l]+si
				pr, pi, qr, qi := mr+gr, mi+gi, mr-gr, mi-gi
				fr, fi := float64(sin72*ur)+float64(sin36*vr), float64(sin72*ui)+float64(sin36*vi)
				z[b][l], z[b+1][l] = pr+fi, pi-fr
				z[e][l], z[e+1][l] = pr-fi, pi+fr
				hr, hi := float64(sin36*ur)-float64(sin72*vr), float64(sin36*ui)-float64(sin72*vi)
				z[c][l], z[c+1][l] = qr+hi, qi-hr
				z[d][l], z[d+1][l] = qr-hi, qi+hr
			}
		}
	}
}

// butterfliesOddGo is a first pass of any odd radix r, at a cost for each element
// that grows with r. pairs is scratch of 2r rows. turns holds the cosine and sine
// of 2πjk/r for j, and within it k, from 1 to (r−1)/2.
//
//vec:kernel ButterfliesOdd custom
func butterfliesOddGo(z, pairs Block, turns []float64) {
	need((len(pairs)-2)*(len(pairs)-2)/8, len(turns))
	for first := 0; first+len(pairs) <= len(z); first += len(pairs) {
		for l := range Lanes {
			totalR, totalI := z[first][l], z[first+1][l]
			pairs[0][l], pairs[1][l] = totalR, totalI
			for a, b, p := first+2, first+len(pairs)-2, 2; a < b; a, b, p = a+2, b-2, p+4 {
				sr, si := z[a][l]+z[b][l], z[a+1][l]+z[b+1][l]
				pairs[p][l], pairs[p+1][l] = sr, si
				pairs[p+2][l], pairs[p+3][l] = z[a][l]-z[b][l], z[a+1][l]-z[b+1][l]
				totalR, totalI = totalR+sr, totalI+si
			}
			z[first][l], z[first+1][l] = totalR, totalI
			for a, b, t := first+2, first+len(pairs)-2, 0; a < b; a, b = a+2, b-2 {
				evenR, evenI, oddR, oddI := pairs[0][l], pairs[1][l], 0.0, 0.0
				for p := 2; p < len(pairs); p, t = p+4, t+2 {
					evenR, evenI = evenR+float64(turns[t]*pairs[p][l]), evenI+float64(turns[t]*pairs[p+1][l])
					oddR, oddI = oddR+float64(turns[t+1]*pairs[p+2][l]), oddI+float64(turns[t+1]*pairs[p+3][l])
				}
				z[a][l], z[a+1][l] = evenR+oddI, evenI-oddR
				z[b][l], z[b+1][l] = evenR-oddI, evenI+oddR
			}
		}
	}
}

// untangleGo turns the transform of a real sequence of this size, read as a
// complex one and with its first frequency repeated at the end, into the
// sequence's own spectrum. turns holds the cosine and sine of 2πk/size.
//
//vec:kernel Untangle custom
func untangleGo(z Block, turns []float64, size int) {
	need(size+2, len(z))
	need(size/4*2+2, len(turns))
	for a, b := 0, size; a <= b; a, b = a+2, b-2 {
		cos, sin := float64(0.5*turns[a]), float64(0.5*turns[a+1])
		for l := range Lanes {
			ar, ai := z[a][l], z[a+1][l]
			sr, si, dr, di := float64(0.5*(ar+z[b][l])), float64(0.5*(ai-z[b+1][l])), ar-z[b][l], ai+z[b+1][l]
			tr, ti := turnedReal(di, dr, cos, sin), turnedImag(di, dr, cos, sin)
			z[a][l], z[a+1][l] = sr+tr, si-ti
			z[b][l], z[b+1][l] = sr-tr, -si-ti
		}
	}
}

// tangleProductGo undoes [Untangle] for gain·(z − less), doubled, and reverses
// the frequencies, so that a forward transform inverts it. Row i goes to
// dst[rowOf[i]].
//
//vec:kernel TangleProduct custom
func tangleProductGo(dst, z, gain Block, less, turns []float64, rowOf []int32) {
	need(len(dst)+2, len(z), len(less), len(rowOf), 2*len(gain))
	need(len(dst)/4*2+2, len(turns))
	for a, b := 0, len(dst); a <= b; a, b = a+2, b-2 {
		cos, sin := turns[a], turns[a+1]
		toA, toB := int(rowOf[b]), int(rowOf[a])
		for l := range Lanes {
			ar, ai := float64((z[a][l]-less[a])*gain[a>>1][l]), float64((z[a+1][l]-less[a+1])*gain[a>>1][l])
			br, bi := float64((z[b][l]-less[b])*gain[b>>1][l]), float64((z[b+1][l]-less[b+1])*gain[b>>1][l])
			sr, si, dr, di := ar+br, ai-bi, ar-br, ai+bi
			tr, ti := turnedImag(dr, di, cos, sin), turnedReal(dr, di, cos, sin)
			dst[toA][l], dst[toA+1][l] = sr-tr, si+ti
			dst[toB][l], dst[toB+1][l] = sr+tr, ti-si
		}
	}
}

// tanglePowerGo is [TangleProduct] for the spectrum |z|².
//
//vec:kernel TanglePower custom
func tanglePowerGo(dst, z Block, turns []float64, rowOf []int32) {
	need(len(dst)+2, len(z), len(rowOf))
	need(len(dst)/4*2+2, len(turns))
	for a, b := 0, len(dst); a <= b; a, b = a+2, b-2 {
		cos, sin := turns[a], turns[a+1]
		toA, toB := int(rowOf[b]), int(rowOf[a])
		for l := range Lanes {
			powerA := float64(z[a][l]*z[a][l]) + float64(z[a+1][l]*z[a+1][l])
			powerB := float64(z[b][l]*z[b][l]) + float64(z[b+1][l]*z[b+1][l])
			sum, difference := powerA+powerB, powerA-powerB
			tr, ti := float64(difference*sin), float64(difference*cos)
			dst[toA][l], dst[toA+1][l] = sum-tr, ti
			dst[toB][l], dst[toB+1][l] = sum+tr, ti
		}
	}
}

// scatterProductGo sets the complex number at dst[rowOf[k]] to the k-th of
// gain·(z − less).
//
//vec:kernel ScatterProduct custom
func scatterProductGo(dst, z, gain Block, less []float64, rowOf []int32) {
	need(2*len(rowOf), len(dst), len(z), len(less), 2*len(gain))
	for k := range rowOf {
		from, to := k<<1, int(rowOf[k])
		for l := range Lanes {
			dst[to][l] = float64((z[from][l] - less[from]) * gain[k][l])
			dst[to+1][l] = float64((z[from+1][l] - less[from+1]) * gain[k][l])
		}
	}
}

// scatterPowerGo is [ScatterProduct] for the spectrum |z|².
//
//vec:kernel ScatterPower custom
func scatterPowerGo(dst, z Block, rowOf []int32) {
	need(2*len(rowOf), len(dst), len(z))
	for k := range rowOf {
		from, to := k<<1, int(rowOf[k])
		for l := range Lanes {
			dst[to][l] = float64(z[from][l]*z[from][l]) + float64(z[from+1][l]*z[from+1][l])
			dst[to+1][l] = 0
		}
	}
}
