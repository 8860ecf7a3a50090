package bands

import (
	"math"
	"testing"
)

func drawn(t *testing.T, text, region string, y []float64, x ...[]float64) Band {
	t.Helper()
	if y == nil {
		y = sequence(len(x[0]), func(i int) float64 { return math.Sin(float64(i * i)) })
	}
	band, err := Draw(specOf(t, text), Sample{X: x, Y: y, Region: regionOf(t, region), Alpha: 0.05})
	if err != nil {
		t.Fatal(err)
	}
	return band
}

// The values are from an independent implementation; R's locfit agrees on the tubes.
func TestKnownConstants(t *testing.T) {
	tenths := [][]float64{sequence(10, func(i int) float64 { return float64(i+1) / 10 })}
	fifty := [][]float64{sequence(50, func(i int) float64 { return float64(i) / 49 })}
	years := [][]float64{sequence(50, func(i int) float64 { return 1971 + float64(i) })}
	grid := study{"grid", "0", "range", 30, false}.setting(t).X
	for _, c := range []struct {
		band, region, fact string
		x                  [][]float64
		value, constant    float64
		unit               float64 // of the last digit given
	}{
		{"exact", "[0, 1]", "kappa", tenths, 2.092221879, 2.944641635, 1e-9},
		{"naiman", "[0, 1]", "kappa", tenths, 2.092221879, 2.944641635, 1e-9},
		{"sup-t", "[0, 1]", "kappa", tenths, 2.092221879, 2.944641635, 1e-9},
		{"exact side=upper", "[0, 1]", "kappa", tenths, 2.092221879, 2.520897768, 1e-9},
		{"exact template=constant", "[0, 1]", "df", tenths, 8, 5.419079703, 1e-9},
		{"tube", "range", "kappa", fifty, 2.076986, 2.507948, 1e-6},
		{"tube fit=basis(x,1)", "range", "kappa", fifty, 2.076986, 2.507948, 1e-6},
		{"tube fit=polynomial(2)", "range", "kappa", fifty, 3.914654, 2.713777, 1e-6},
		{"tube fit=polynomial(3)", "range", "kappa", fifty, 5.712548, 2.847671, 1e-6},
		{"tube fit=polynomial(3)", "range", "kappa", years, 5.712548, 2.847671, 1e-6},
		{"tube fit=basis(1,x,x^2,x^3)", "range", "kappa", years, 5.712548, 2.847671, 1e-6},
		{"tube", "box([0, 1], [0, 1])", "surface area", grid, 3.4312244, 2.9768510, 1e-7},
		{"tube", "box([0, 1], [0, 1])", "boundary length", grid, 5.7266530, 2.9768510, 1e-7},
		{"tube fit=basis(1,x1,x2)", "box([0, 1], [0, 1])", "surface area", grid, 3.4312244, 2.9768510, 1e-7},
	} {
		band := drawn(t, c.band, c.region, nil, c.x...)
		if got := factOf(band, c.fact); !near(got, c.value, 0.6*c.unit/c.value) || !near(band.Constant, c.constant, 0.6*c.unit/c.constant) {
			t.Errorf("%s on %s: %s %.10g and c %.10g; want %v and %v", c.band, c.region, c.fact, got, band.Constant, c.value, c.constant)
		}
	}
}

// Where the path is a whole great circle or a point, the constants have closed forms.
func TestLimitingConstants(t *testing.T) {
	x := sequence(12, func(i int) float64 { return float64(i) - 4 })
	for _, c := range [][4]string{
		{"exact", "[-inf, inf]", "scheffe", "range"},
		{"exact", "points(3)", "pointwise", "range"},
		{"tube", "design", "bonferroni", "design"},
		{"tube fit=polynomial(0)", "[-inf, inf]", "pointwise fit=polynomial(0)", "range"},
		{"tube fit=basis(x)", "[-1, 1]", "pointwise fit=basis(x)", "range"},
		{"tube fit=basis(x)", "[0, 1]", "pointwise fit=basis(x)", "range"},
		{"exact fit=polynomial(2)", "points(1)", "pointwise fit=polynomial(2)", "range"},
	} {
		if a, b := drawn(t, c[0], c[1], nil, x).Constant, drawn(t, c[2], c[3], nil, x).Constant; !near(a, b, 2e-6) {
			t.Errorf("%s on %s has c = %v, but %s has %v", c[0], c[1], a, c[2], b)
		}
	}
}

func TestFarawaySunCheckValues(t *testing.T) {
	x := sequence(12, func(i int) float64 { return (float64(i) + 0.5) / 12 })
	y := []float64{.31, -.12, .45, .02, 1.10, -.35, 1.62, .18, 2.40, -.90, 3.10, .55}
	for options, want := range map[string][7]float64{
		"weighting=smoothed bandwidth=0.5":         {.04716353, 1.2545727, 2.09476244, 10.77060156, .15216316, .02372035, 2.96434739},
		"weighting=parametric pilot-bandwidth=1/3": {.12859219, 1.05159166, 2.05023111, 12.27160812, .30902157, .09549433, 3.03081875},
	} {
		// The second fit is the same model by the general path.
		for _, fit := range []string{"line", "basis(1,x)"} {
			b := drawn(t, "faraway-sun df=trace fit="+fit+" "+options, "[0, 1]", y, x)
			got := [7]float64{b.Coefficients[0].Estimate, b.Coefficients[1].Estimate, factOf(b, "kappa"), factOf(b, "df"), factOf(b, "delta"), factOf(b, "gamma"), b.Constant}
			for i := range got {
				if !near(got[i], want[i], 1e-7/want[i]) {
					t.Errorf("%s, %s: got %.8f, want %.8f", fit, options, got, want)
					break
				}
			}
		}
	}
}

func TestBiasWidensTheFarawaySunBand(t *testing.T) {
	x := sequence(20, func(i int) float64 { return float64(i) })
	tube, plain, biased := drawn(t, "tube", "range", nil, x), drawn(t, "faraway-sun", "range", nil, x), drawn(t, "faraway-sun bias=0.5", "range", nil, x)
	if !near(plain.Constant, tube.Constant, 1e-9) || biased.Constant < 1.05*tube.Constant || factOf(biased, "delta") != 0.5 {
		t.Errorf("tube %v, faraway-sun %v, with bias %v", tube.Constant, plain.Constant, biased.Constant)
	}
}

func TestBiasIsAddedToDelta(t *testing.T) {
	x := sequence(20, func(i int) float64 { return float64(i) })
	plain, biased := drawn(t, "faraway-sun weighting=smoothed", "range", nil, x), drawn(t, "faraway-sun weighting=smoothed bias=0.5", "range", nil, x)
	if !near(factOf(biased, "delta"), factOf(plain, "delta")+0.5, 1e-12) || biased.Constant <= plain.Constant {
		t.Errorf("without bias %v and c = %v; with it %v and %v", plain.Facts, plain.Constant, biased.Facts, biased.Constant)
	}
}

// On the whole axis the supremum is the length of two normals, whatever their
// covariance, so c² = −2 ln α. The simulated one has a standard error of 0.006, and
// 4.5 of them give a false alarm rate under 1e-5.
func TestSupTWithASandwichIsNormal(t *testing.T) {
	x, want := sequence(12, func(i int) float64 { return float64(i * i) }), math.Sqrt(-2*math.Log(0.05))
	closed := drawn(t, "sup-t covariance=hc3", "[-inf, inf]", nil, x).Constant
	simulated := drawn(t, "sup-t covariance=hc3 resamples=99999", "union([-inf, 1], [1.001, inf])", nil, x).Constant
	if !near(closed, want, 1e-9) || math.Abs(simulated-want) > 4.5*0.006 {
		t.Errorf("c is %v, and by simulation %v; want %v", closed, simulated, want)
	}
}
