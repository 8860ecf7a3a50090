package estimators

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bandsim/bandsim/internal/vec"
)

// plainFit is least squares by the textbook's matrices, in the user's own columns.
type plainFit struct {
	beta       *mat.VecDense
	covariance *mat.Dense
	residuals  []float64
	df         float64
}

func fitPlainly(m Model, x, w, y []float64) plainFit {
	n, k := len(x), m.Basis.Size()
	design := mat.NewDense(n, k, nil)
	design.Apply(func(i, j int, _ float64) float64 { return math.Pow(x[i], float64(j)) }, design)
	weights := mat.NewDiagDense(n, w)
	var bread, solver, rest, squared mat.Dense
	bread.Product(design.T(), weights, design)
	if err := bread.Inverse(&bread); err != nil {
		panic(err)
	}
	solver.Product(&bread, design.T(), weights)
	rest.Mul(design, &solver)
	rest.Sub(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), &rest)
	f := plainFit{beta: new(mat.VecDense), covariance: new(mat.Dense), residuals: make([]float64, n), df: float64(n - k)}
	f.beta.MulVec(&solver, mat.NewVecDense(n, y))
	mat.NewVecDense(n, f.residuals).MulVec(&rest, mat.NewVecDense(n, y))
	if m.TraceDF {
		squared.Mul(&rest, rest.T())
		f.df = mat.Trace(&squared)
	}
	rss, meat := 0.0, mat.NewDiagDense(n, nil)
	for i, r := range f.residuals {
		rss += w[i] * r * r
		slack := rest.At(i, i)
		meat.SetDiag(i, r*r*[]float64{0, 1, float64(n) / float64(n-k), 1 / slack, 1 / (slack * slack)}[m.Covariance])
	}
	if f.covariance.Product(&solver, meat, solver.T()); m.Covariance == Classical {
		f.covariance.Scale(rss/f.df, &bread)
	}
	return f
}

func smoothPlainly(x, y []float64, bandwidth float64) []float64 {
	n := len(x)
	order, tau, w := make([]int, n), make([]float64, n), make([]float64, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	for i, row := range order {
		j := min(max(i, 1), n-2)
		gap := y[order[j]] - (y[order[j-1]]+y[order[j+1]])/2
		tau[row] = 2.0 / 3 * gap * gap
	}
	for i := range x {
		var sum, total float64
		for j := range x {
			u := (x[i] - x[j]) / bandwidth
			kernel := max(1-u*u, 0)
			sum, total = sum+kernel*tau[j], total+kernel
		}
		w[i] = total / sum
	}
	return w
}

func weighPlainly(m Model, x, known, y []float64) []float64 {
	n, low, high := len(x), slices.Min(x), slices.Max(x)
	switch rule := m.Weighting.(type) {
	case Smoothed:
		return smoothPlainly(x, y, rule.Bandwidth+rule.Share*(high-low))
	case Parametric:
		ones, j := slices.Repeat([]float64{1}, n), make([]float64, n)
		for i := range j {
			j[i] = 1 + (x[i]-low)/(high-low)*float64(n-1)
		}
		w := slices.Clone(ones)
		for range rule.Iterations {
			r := fitPlainly(Model{Basis: m.Basis}, x, w, y).residuals
			for i := range r {
				r[i] = math.Abs(r[i])
			}
			line, eta := fitPlainly(Model{Basis: Polynomial(1, j)}, j, ones, r).beta, rule.EtaMax
			if line.AtVec(0) > 0 {
				eta = min(max(line.AtVec(1)/line.AtVec(0), rule.EtaMin), rule.EtaMax)
			}
			for i := range w {
				w[i] = math.Pow(1+eta*j[i], -2)
			}
		}
		return w
	}
	return known
}

func TestLeastSquaresIsThatOfTheMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		n, moving := 9+random.IntN(30), round%2 == 1
		x, w, y := vec.NewBlock(n), vec.NewBlock(n), vec.NewBlock(n)
		column := make([]float64, n)
		for lane := range vec.Lanes {
			for i := 0; i < n && (moving || lane == 0); i++ {
				column[i] = float64(i*7%n)/float64(n) + math.Round(random.Float64()*2)/float64(n) // out of order, with ties
			}
			if moving {
				slices.Sort(column)
			}
			for i, value := range column {
				x[i][lane], w[i][lane], y[i][lane] = value, math.Exp(-2*value), value+random.NormFloat64()*math.Exp(value)
			}
		}
		m := Model{Basis: Polynomial(random.IntN(4), column), N: n, Covariance: Covariance(round % 5), TraceDF: round%20 < 10 && round%5 == 0,
			Weighting: []Weighting{nil, nil, Smoothed{Share: 0.5}, Smoothed{Bandwidth: 0.13 + random.Float64()}, Parametric{2, -0.9 / float64(n), 1.5}}[random.IntN(5)]}
		laneX, laneW := x, w
		if !moving {
			if m.X, laneX, laneW = [][]float64{column}, nil, nil; m.Weighting == nil {
				m.Weights = w.Lane(make([]float64, n), 0)
			}
		}
		ls, err := NewLeastSquares(m)
		if err != nil {
			continue // ties can leave a point with leverage 1
		}
		fit := NewLinearFit(m.Basis.Size())
		ls.Fit(fit, laneX, laneW, y)
		for _, lane := range []int{0, 9} {
			of := func(b Block) []float64 { return b.Lane(make([]float64, n), lane) }
			want := fitPlainly(m, of(x), weighPlainly(m, of(x), of(w), of(y)), of(y))
			for j := range m.Basis.Size() {
				beta, spread := fit.At(m.Basis.Contrast(j), lane)
				se := math.Sqrt(want.covariance.At(j, j))
				if agree := math.Abs(beta-want.beta.AtVec(j)) < 1e-6*se && math.Abs(fit.S[lane]*spread/se-1) < 1e-6 && math.Abs(fit.DF[lane]-want.df) < 1e-6; !agree {
					t.Fatalf("round %d, %+v: coefficient %d is %v ± %v on %v df; want %v ± %v on %v", round, m, j, beta, fit.S[lane]*spread, fit.DF[lane], want.beta.AtVec(j), se, want.df)
				}
			}
		}
	}
}

// Differences of prefix sums would lose every digit here.
func TestSmoothedWeightsSurviveAVastRangeOfVariances(t *testing.T) {
	const n = 300
	random, x, y := rand.New(rand.NewPCG(2, 2)), make([]float64, n), make([]float64, n)
	for i := range x {
		x[i], y[i] = 1900+float64(i), random.NormFloat64()*math.Exp(-math.Abs(float64(i-100))/6)
	}
	ls, err := NewLeastSquares(Model{Basis: Polynomial(1, x), N: n, X: [][]float64{x}, Weighting: Smoothed{Bandwidth: 7.5}})
	if err != nil {
		t.Fatal(err)
	}
	block := vec.NewBlock(n)
	block.Spread(y)
	ls.Coefficients(NewLinearFit(2), nil, nil, block)
	for i, want := range smoothPlainly(x, y, 7.5) {
		if got := ls.w[i][0]; math.Abs(got/want-1) > 1e-10 {
			t.Fatalf("weight %d is %v, want %v", i, got, want)
		}
	}
}

func TestCalendarYearsCostNoDigits(t *testing.T) {
	const n = 40
	random, years, y := rand.New(rand.NewPCG(3, 3)), make([]float64, n), vec.NewBlock(n)
	centred := make([]float64, n)
	for i := range years {
		years[i], centred[i] = 1981+float64(i), float64(i-20)/20
		y[i].Fill(random.NormFloat64())
	}
	var terms []string
	var powers []func([]float64) float64
	for p := range 4 {
		terms, powers = append(terms, fmt.Sprint("x^", p)), append(powers, func(x []float64) float64 { return math.Pow(x[0], float64(p)) })
	}
	formulas, err := Functions(terms, powers, [][]float64{years})
	if err != nil {
		t.Fatal(err)
	}
	for _, basis := range []*Basis{Polynomial(3, years), formulas} {
		m := Model{Basis: basis, N: n, X: [][]float64{years}}
		ls, err := NewLeastSquares(m)
		if err != nil {
			t.Fatal(err)
		}
		fit, b := NewLinearFit(4), make([]float64, 4)
		ls.Fit(fit, nil, nil, y)
		want := fitPlainly(m, centred, slices.Repeat([]float64{1}, n), y.Lane(make([]float64, n), 0))
		basis.At(b, []float64{2001})
		got, spread := fit.At(b, 0)
		top, _ := fit.At(basis.Contrast(3), 0)
		if math.Abs(got-want.beta.AtVec(0)) > 1e-9 || math.Abs(fit.S[0]*spread-math.Sqrt(want.covariance.At(0, 0))) > 1e-9 || math.Abs(top*8000-want.beta.AtVec(3)) > 1e-8 {
			t.Errorf("%v: the fit at 2001 is %v ± %v, and the last coefficient %v; want %v", basis.Terms(), got, fit.S[0]*spread, top*8000, want.beta.RawVector().Data)
		}
	}
}

func TestASingularLaneFailsAlone(t *testing.T) {
	x, y := vec.NewBlock(6), vec.NewBlock(6)
	for i := range x {
		x[i].Fill(float64(i))
		x[i][2] = 0.3
		y[i].Fill(float64(i * i % 5))
	}
	for degree := 1; degree <= 2; degree++ {
		ls, err := NewLeastSquares(Model{Basis: Polynomial(degree, []float64{0, 5}), N: 6})
		if err != nil {
			t.Fatal(err)
		}
		fit := NewLinearFit(degree + 1)
		if ls.Fit(fit, x, nil, y); fit.Failed != 1<<2 || !errors.Is(fit.Causes[2], ErrSingular) {
			t.Errorf("degree %d failed in %016b, because %v", degree, fit.Failed, fit.Causes[2])
		}
	}
}
