package estimators

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// This file holds the nonparametric fits as their definitions read, one row of
// weights at a time. It shares no code with the real ones.

// plainRow gives the weight of each observation in the fit at t.
type plainRow func(x, w []float64, t, bandwidth float64) []float64

// plainPeriodic is for a design whose period is 1.
func plainPeriodic(corrected bool) plainRow {
	return func(x, _ []float64, t, h float64) []float64 {
		n, row := float64(len(x)), make([]float64, len(x))
		for i := range x {
			for _, d := range []float64{t - x[i] - 1, t - x[i], t - x[i] + 1} {
				row[i] += 0.75 * max(1-d*d/(h*h), 0) / (n * h)
				if corrected {
					u := d / math.Pow(h, 5.0/7)
					row[i] -= 0.1 * 105 / 16 * max(1-u*u, 0) * (5*u*u - 1) / (n * math.Pow(h, 1.0/7))
				}
			}
		}
		return row
	}
}

// plainCentred takes the mean out before a fit and puts it back after.
func plainCentred(row []float64) []float64 {
	floats.AddConst((1-floats.Sum(row))/float64(len(row)), row)
	return row
}

// plainBoundaryRow is the Gasser–Müller row for a derivative, on [0, 1].
func plainBoundaryRow(x []float64, t, g float64, derivative int) []float64 {
	d := min(t, 1-t)
	b := max(g, 2*g-d)
	rho, size := min(1, d/b), derivative+3
	conditions, wanted := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil)
	for k := range size {
		conditions.Set(size-1, k, math.Pow(-1, float64(k)))
		for j := range size - 1 {
			power := float64(j + k + 1)
			conditions.Set(j, k, (math.Pow(rho, power)-math.Pow(-1, power))/power)
		}
	}
	wanted.SetVec(derivative, math.Gamma(float64(derivative+1)))
	var p mat.VecDense
	if err := p.SolveVec(conditions, wanted); err != nil {
		panic(err)
	}
	integral := func(u float64) (sum float64) {
		v := (t - u) / b
		if t > 0.5 {
			v = -v
		}
		for k, power := 0, 1.0; k < size; k++ {
			power *= min(max(v, -1), rho)
			sum += p.AtVec(k) * power / float64(k+1)
		}
		if t > 0.5 {
			return sum
		}
		return -sum
	}
	sorted := slices.Sorted(slices.Values(x))
	row := make([]float64, len(x))
	for i := range x {
		first, _ := slices.BinarySearch(sorted, x[i])
		end, _ := slices.BinarySearch(sorted, math.Nextafter(x[i], 2))
		left, right := 0.0, 1.0
		if first > 0 {
			left = (sorted[first-1] + x[i]) / 2
		}
		if end < len(x) {
			right = (sorted[end] + x[i]) / 2
		}
		row[i] = (integral(right) - integral(left)) / float64(end-first)
	}
	floats.Scale(math.Pow(b, -float64(derivative)), row)
	return row
}

func plainGasserMuller(corrected bool) plainRow {
	return func(x, _ []float64, t, h float64) []float64 {
		row := plainBoundaryRow(x, t, h, 0)
		if corrected {
			floats.AddScaled(row, -0.1*h*h, plainBoundaryRow(x, t, math.Pow(h, 5.0/7), 2))
		}
		return row
	}
}

// plainLocal expands in the polynomials that are orthogonal under the local weights.
func plainLocal(degree int) plainRow {
	return func(x, w []float64, t, h float64) []float64 {
		n := len(x)
		weights, row := make([]float64, n), make([]float64, n)
		for i := range x {
			weights[i] = w[i] * max(1-(x[i]-t)*(x[i]-t)/(h*h), 0)
		}
		inner := func(p, q []float64) (sum float64) {
			for i := range n {
				sum += weights[i] * p[i] * q[i]
			}
			return sum
		}
		// Each holds its values at the design's points, and last at t.
		var earlier [][]float64
		next := slices.Repeat([]float64{1}, n+1)
		for range degree + 1 {
			for _, q := range slices.Repeat(earlier, 2) {
				floats.AddScaled(next, -inner(next, q), q)
			}
			floats.Scale(1/math.Sqrt(inner(next, next)), next)
			earlier = append(earlier, slices.Clone(next))
			for i := range n {
				row[i] += weights[i] * next[i] * next[n]
				next[i] *= x[i] - t
			}
			next[n] = 0
		}
		return row
	}
}

// plainHat returns the rows of the fit at the design's points. Leaving one out,
// each is made afresh from the other observations.
func plainHat(row plainRow, x, w []float64, h float64, leaveOneOut bool) (hat [][]float64) {
	for i := range x {
		if !leaveOneOut {
			hat = append(hat, row(x, w, x[i], h))
			continue
		}
		others := row(slices.Delete(slices.Clone(x), i, i+1), slices.Delete(slices.Clone(w), i, i+1), x[i], h)
		hat = append(hat, slices.Insert(others, i, 0))
	}
	return hat
}

// plainScore is Σ wr² over (1 − trace/n)²; rows that leave one out have no trace.
func plainScore(hat [][]float64, y, w []float64) float64 {
	var squares, trace float64
	for i, row := range hat {
		r := y[i] - floats.Dot(row, y)
		squares, trace = squares+w[i]*r*r, trace+row[i]
	}
	room := 1 - trace/float64(len(y))
	if room < 1e-4 {
		return math.Inf(1)
	}
	return squares / (room * room)
}
