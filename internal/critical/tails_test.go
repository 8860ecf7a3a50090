package critical

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

var inf = math.Inf(1)

func mustRoot(t *testing.T, tail Tail, s Shape, alpha float64) float64 {
	t.Helper()
	c, err := Root(tail, &s, alpha)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return c
}

// near reports whether got is within a relative tolerance of want; NaN is not.
func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

// endsOf gives Gafarian's f and g for a line whose t runs from one angle to another.
func endsOf(from, to float64) [2]float64 { return [2]float64{1 / math.Cos(from), 1 / math.Cos(to)} }

func TestCheckValues(t *testing.T) {
	scale := math.Sqrt(10 / 0.825) // x = i/10 on [0, 1]
	from, to := math.Atan(-0.55*scale), math.Atan(0.45*scale)
	for _, c := range []struct {
		tail         Tail
		shape        Shape
		want, within float64
	}{
		{ExactLine, Shape{Length: to - from, DF: 8}, 2.944641635, 6e-10},
		{ExactLine, Shape{Length: to - from, DF: 8, OneSided: true}, 2.520897768, 6e-10},
		{ExactConstantWidth, Shape{Length: to - from, DF: 8, Ends: endsOf(from, to)}, 5.419079703, 6e-10},
		{Tube, Shape{Length: 2.076986, DF: 48}, 2.507948, 6e-7},
		{Tube, Shape{Length: 3.914654, DF: 47}, 2.713777, 6e-7},
		{Tube, Shape{Length: 5.712548, DF: 46}, 2.847671, 6e-7},
		{TubeSurface, Shape{Area: 3.4312244, Length: 5.7266530, DF: 27}, 2.9768510, 6e-8},
		{Naiman, Shape{K: 3, Length: 5.130199321, DF: 10}, 3.173868986, 6e-10},
		{Naiman, Shape{K: 3, Length: 5.130199321, DF: 10, OneSided: true}, 2.854474997, 6e-10},
		{FarawaySun, Shape{Length: 2.09476244, DF: 10.77060156, Delta: .15216316, Gamma: .02372035}, 2.96434739, 2e-8},
		{FarawaySun, Shape{Length: 2.05023111, DF: 12.27160812, Delta: .30902157, Gamma: .09549433}, 3.03081875, 2e-8},
	} {
		if got := mustRoot(t, c.tail, c.shape, 0.05); !near(got, c.want, c.within/c.want) {
			t.Errorf("%+v: got %.10f; want %v", c.shape, got, c.want)
		}
	}
}

func TestRootsMatchSciPy(t *testing.T) {
	text, err := os.ReadFile("testdata/roots.csv")
	if err != nil {
		t.Fatal(err)
	}
	tails := map[string]Tail{
		"pointwise": Pointwise, "bonferroni": Bonferroni, "scheffe": Scheffe, "tube": Tube, "surface": TubeSurface,
		"faraway-sun": FarawaySun, "exact": ExactLine, "naiman": Naiman, "constant-width": ExactConstantWidth,
	}
	lines := strings.Fields(string(text))[1:]
	if len(lines) < 280 {
		t.Fatalf("only %d cases", len(lines))
	}
	for _, line := range lines {
		var method string
		var sides int
		var alpha, want float64
		s := Shape{Area: 3, Delta: 0.3, Gamma: 0.1}
		if _, err := fmt.Sscan(strings.ReplaceAll(line, ",", " "), &method, &s.K, &s.Length, &sides, &s.DF, &alpha, &want); err != nil {
			t.Fatal(err)
		}
		s.OneSided, s.Ends = sides == 1, endsOf(math.Atan(-0.5), math.Atan(-0.5)+s.Length)
		if method == "bonferroni" {
			s.Pieces = s.K
		}
		if got := mustRoot(t, tails[method], s, alpha); !near(got, want, 1e-10) {
			t.Errorf("%s: got %.12g", line, got)
		}
	}
}

func TestStudentTailMatchesTheIncompleteBeta(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		df, c := logUniform(r, 0.3, 2000), 0.05+10*r.Float64()
		if got, want := studentTail(c, 1/df), mathext.RegIncBeta(df/2, 0.5, df/(df+c*c)); !near(got, want, 1e-10) {
			t.Fatalf("df %v, c %v: got %v; want %v", df, c, got, want)
		}
	}
	for c := 0.0; c < 30; c += 0.037 {
		for _, df := range []float64{1e17, inf} {
			if got, want := studentTail(c, 1/df), math.Erfc(c/math.Sqrt2); !near(got, want, 1e-11) {
				t.Fatalf("df %v, c %v: got %v; want %v", df, c, got, want)
			}
		}
	}
}

func TestScheffeWithManyCoefficients(t *testing.T) {
	for _, k := range []int{1, 2, 7, 400, 3001} {
		c := mustRoot(t, Scheffe, Shape{K: k, DF: inf}, 0.01)
		if got := mathext.GammaIncRegComp(float64(k)/2, c*c/2); !near(got, 0.01, 1e-8) {
			t.Errorf("k = %d: the tail at the root is %v", k, got)
		}
	}
}

// Every root solves its equation, and the constants are ordered as theory says.
func TestConstantsAreOrdered(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	for i := range 400 {
		s := Shape{K: 2 + r.IntN(19), Length: logUniform(r, 1e-4, 100), DF: logUniform(r, 1, 1e16), OneSided: i%2 == 0}
		alpha := logUniform(r, 1e-12, 0.5)
		if i%4 < 2 {
			s.DF, alpha = logUniform(r, 1, 30), 0.5*r.Float64()
		}
		root := func(tail Tail) float64 {
			c := mustRoot(t, tail, s, alpha)
			if got := tail(&s, c); !near(got, alpha, 1e-9) {
				t.Fatalf("%+v: the tail at the root is %v; want %v", s, got, alpha)
			}
			return c
		}
		if naiman := root(Naiman); naiman < root(Pointwise)*(1-1e-9) || naiman > min(root(Tube), root(Scheffe))*(1+1e-9) {
			t.Errorf("%+v at %v: Naiman's constant %v is out of order", s, alpha, naiman)
		}
		s.K, s.Length = 2, math.Pi*r.Float64()
		if naiman, exact := root(Naiman), root(ExactLine); !near(naiman, exact, 1e-9) {
			t.Errorf("%+v at %v: Naiman's constant is %v and the exact one %v", s, alpha, naiman, exact)
		}
	}
}

func TestConstantWidthAtItsLimits(t *testing.T) {
	for _, oneSided := range []bool{false, true} {
		point := Shape{DF: 7, Ends: [2]float64{3, 3}, OneSided: oneSided}
		lopsided := Shape{DF: 7, Length: 1.5707, Ends: endsOf(0, 1.5707), OneSided: oneSided}
		for _, s := range []Shape{point, lopsided} {
			if got, want := mustRoot(t, ExactConstantWidth, s, 0.05), s.Ends[1]*mustRoot(t, Pointwise, s, 0.05); !near(got, want, 1e-9) {
				t.Errorf("%+v: got %v; want %v", s, got, want)
			}
		}
	}
}

func TestRootAtTheEdges(t *testing.T) {
	if c := mustRoot(t, Pointwise, Shape{DF: 5, OneSided: true}, 0.5); c != 0 {
		t.Errorf("the median of t is %v", c)
	}
	for _, alpha := range []float64{1e-100, 0.9, 0.999} {
		if got, want := mustRoot(t, Pointwise, Shape{DF: 1}, alpha), 1/math.Tan(math.Pi*alpha/2); !near(got, want, 1e-9) {
			t.Errorf("alpha %v: got %v; want %v", alpha, got, want)
		}
	}
	for _, c := range []struct {
		shape Shape
		alpha float64
	}{
		{Shape{DF: 5}, 0}, {Shape{DF: 5}, 1}, {Shape{DF: 5}, math.NaN()}, {Shape{}, 0.05}, {Shape{DF: math.NaN()}, 0.05},
		{Shape{DF: 5, Length: math.NaN()}, 0.05}, {Shape{DF: 5, Length: inf}, 0.05}, {Shape{DF: 5, OneSided: true}, 0.6},
		{Shape{DF: 1, Length: 2, Gamma: 1}, 0.05}, {Shape{DF: 0.8, Length: 2, Gamma: 1}, 0.05}, {Shape{DF: 0.01}, 1e-12},
	} {
		if got, err := Root(FarawaySun, &c.shape, c.alpha); err == nil || !math.IsNaN(got) {
			t.Errorf("%+v: got %v and no error", c, got)
		}
		if c.alpha == 0.05 {
			if got := FarawaySunRoot(&c.shape, c.alpha, 3); !math.IsNaN(got) {
				t.Errorf("%+v: FarawaySunRoot gives %v", c, got)
			}
		}
	}
}

func TestFarawaySunRootMatchesRoot(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	for i := range 20000 {
		s := Shape{
			Length: logUniform(r, 0.01, 10), DF: logUniform(r, 1.5, 5000), OneSided: i%3 == 0,
			Delta: logUniform(r, 1e-4, 30), Gamma: logUniform(r, 1e-6, 100),
		}
		alpha := logUniform(r, 1e-4, 0.5)
		got, want := FarawaySunRoot(&s, alpha, mustRoot(t, Tube, s, alpha)), mustRoot(t, FarawaySun, s, alpha)
		if !near(got, want, 1e-8) {
			t.Fatalf("%+v at %v: got %v; want %v", s, alpha, got, want)
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	s := &Shape{K: 3, Length: 2, DF: 9.5, Ends: [2]float64{2, 2}, Delta: 0.1}
	for i, tail := range []Tail{Pointwise, Bonferroni, Scheffe, Tube, TubeSurface, Naiman, ExactLine, ExactConstantWidth, FarawaySun} {
		if n := testing.AllocsPerRun(3, func() {
			c, _ := Root(tail, s, 0.05)
			FarawaySunRoot(&Shape{Length: 2, DF: 9.5}, 0.05, c)
		}); n > 0 {
			t.Errorf("tail %d: %v allocations", i, n)
		}
	}
}
