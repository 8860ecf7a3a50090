package vec

import "math"

// LineFit is a weighted least-squares line in each lane.
type LineFit struct {
	Intercept, Slope Row
	// Weight is Σw, Mean the weighted mean of x, and Spread Σw(x − Mean)².
	Weight, Mean, Spread Row
}

// fitLineGo fits y on x with weights w, centring before it squares.
//
//vec:kernel FitLine
func fitLineGo(fit *LineFit, w, x, y Block) {
	need(len(w), len(x), len(y))
	for l := range Lanes {
		sw, sx, sy := 0.0, 0.0, 0.0
		for i := range w {
			sw += w[i][l]
			sx += float64(w[i][l] * x[i][l])
			sy += float64(w[i][l] * y[i][l])
		}
		fit.Weight[l] = sw
		fit.Mean[l] = sx / sw
		fit.Intercept[l] = sy / sw
	}
	for l := range Lanes {
		sxx, sxy := 0.0, 0.0
		for i := range w {
			dx := x[i][l] - fit.Mean[l]
			sxx += float64(w[i][l] * dx * dx)
			sxy += float64(w[i][l] * dx * (y[i][l] - fit.Intercept[l]))
		}
		fit.Spread[l] = sxx
		fit.Slope[l] = sxy / sxx
		fit.Intercept[l] -= float64(fit.Slope[l] * fit.Mean[l])
	}
}

// lineResidualsGo sets r to the line's residuals and rss to Σwr².
//
//vec:kernel LineResiduals
func lineResidualsGo(r Block, rss *Row, fit *LineFit, w, x, y Block) {
	need(len(r), len(w), len(x), len(y))
	for l := range Lanes {
		sum := 0.0
		for i := range r {
			residual := y[i][l] - fit.Intercept[l] - float64(x[i][l]*fit.Slope[l])
			r[i][l] = residual
			sum += float64(residual * residual * w[i][l])
		}
		rss[l] = sum
	}
}

// lineTraceGo sets trace to tr(LLᵀ) for the line's hat matrix L; n is len(w).
//
//vec:kernel LineTrace
func lineTraceGo(trace *Row, fit *LineFit, w, x Block, n float64) {
	need(len(w), len(x))
	for l := range Lanes {
		d1, d2, u0, u1, u2 := 0.0, 0.0, 0.0, 0.0, 0.0
		for i := range w {
			dx := x[i][l] - fit.Mean[l]
			wdx := float64(w[i][l] * dx)
			d1 += dx
			d2 += float64(dx * dx)
			u0 += float64(w[i][l] * w[i][l])
			u1 += float64(wdx * w[i][l])
			u2 += float64(wdx * wdx)
		}
		a, b := 1/fit.Weight[l], 1/fit.Spread[l]
		trace[l] = float64(n*u0*a*a) + float64(2*d1*u1*a*b) + float64(d2*u2*b*b)
	}
}

// lineRootGo sets root, by rows, to the lower triangular M with MᵀM = (XᵀWX)⁻¹.
//
//vec:kernel LineRoot
func lineRootGo(root Block, fit *LineFit) {
	need(4, len(root))
	for l := range Lanes {
		root[0][l] = 1 / math.Sqrt(fit.Weight[l])
		root[3][l] = 1 / math.Sqrt(fit.Spread[l])
		root[2][l] = float64(-fit.Mean[l] * root[3][l])
	}
}
