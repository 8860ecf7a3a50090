package critical

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTableMatchesRoot(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	for _, c := range []struct {
		tail    Tail
		base    Shape
		longest float64
		tries   int
	}{
		{Tube, Shape{DF: 48}, 300, 150}, {Tube, Shape{DF: inf, OneSided: true, Pieces: 2}, 300, 150},
		{ExactLine, Shape{DF: 3}, math.Pi, 20}, {Naiman, Shape{K: 3, DF: 10}, 10, 12}, {Naiman, Shape{K: 4, DF: 10, OneSided: true}, 10, 12},
	} {
		for _, alpha := range []float64{0.5, 0.05, 1e-12} {
			table := NewTable(c.tail, c.base, alpha)
			for i := range c.tries {
				s := c.base
				s.Length = c.longest * math.Pow(r.Float64(), 4)
				switch i % 6 {
				case 0:
					s.Length = c.longest
				case 1:
					s.DF = inf
				case 2, 3:
					s.DF = logUniform(r, 1, 1000)
				}
				got, want := table.At(s.Length, s.DF), mustRoot(t, c.tail, s, alpha)
				if !near(1+got, 1+want, 3e-8) {
					t.Errorf("%+v at %v: got %v; want %v", s, alpha, got, want)
				}
				if fresh := NewTable(c.tail, c.base, alpha); c.tries > 100 && fresh.At(s.Length, s.DF) != got {
					t.Errorf("%+v at %v: the answer depends on earlier questions", s, alpha)
				}
				floor := table.Floor(s.Length, s.DF)
				if floor > min(got, want) || alpha == 0.05 && (floor < 0.8*want || s.DF > 20 && floor < 0.98*want) {
					t.Errorf("%+v at %v: the floor is %v and the root %v", s, alpha, floor, want)
				}
			}
		}
	}
}

func TestTableOffItsAxes(t *testing.T) {
	table := NewTable(Tube, Shape{DF: 10}, 0.05)
	for _, c := range [][2]float64{{math.NaN(), 10}, {-1, 10}, {inf, 10}, {1, 0}, {1, -3}, {1, math.NaN()}, {1, 1e-4}} {
		if got, floor := table.At(c[0], c[1]), table.Floor(c[0], c[1]); !math.IsNaN(got) || floor != 0 {
			t.Errorf("length and df %v: got %v, with floor %v", c, got, floor)
		}
	}
	for _, length := range []float64{0, 1e8} {
		if got, want := table.At(length, 10), mustRoot(t, Tube, Shape{DF: 10, Length: length}, 0.05); !near(got, want, 1e-8) {
			t.Errorf("length %v: got %v; want %v", length, got, want)
		}
	}
}
