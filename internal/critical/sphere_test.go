package critical

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

type path = func(piece int, u float64) [3]float64

// greatArc runs along a tilted great circle.
func greatArc(angle func(u float64) float64) path {
	return func(_ int, u float64) [3]float64 {
		sin, cos := math.Sincos(angle(u))
		return [3]float64{5 * cos, 3 * sin, 4 * sin}
	}
}

// parabola is the path of a quadratic fit to a uniform design on [−1, 1].
func parabola(from, to float64) path {
	return func(_ int, u float64) [3]float64 {
		x := from + u*(to-from)
		return [3]float64{1, math.Sqrt(3) * x, math.Sqrt(5) * (3*x*x - 1) / 2}
	}
}

func sameRoots(t *testing.T, name string, got, want Tail, s Shape, tolerance float64) {
	t.Helper()
	for _, s.DF = range []float64{1, 4.5, inf} {
		for _, alpha := range []float64{0.4, 0.05, 1e-12} {
			if got, want := mustRoot(t, got, s, alpha), mustRoot(t, want, s, alpha); !near(got, want, tolerance) {
				t.Errorf("%s, %+v at %v: got %.9g; want %.9g", name, s, alpha, got, want)
			}
		}
	}
}

// On a great circle the third coefficient plays no part, and the line's formula holds.
func TestSphereOnAGreatCircle(t *testing.T) {
	for _, oneSided := range []bool{false, true} {
		for _, c := range []struct {
			name   string
			length float64
			angle  func(u float64) float64
		}{
			{"a point", 0, func(float64) float64 { return 1 }},
			{"a speck", 1e-5, func(u float64) float64 { return 1e-5 * u }},
			{"even speed", 2, func(u float64) float64 { return 2 * u }},
			{"a half turn", math.Pi, func(u float64) float64 { return math.Pi * u }},
			{"uneven speed", math.Atan(1e4) + math.Atan(3e3), func(u float64) float64 { return math.Atan(1.3e4*u - 3e3) }},
			{"doubling back", 1.5, func(u float64) float64 { return 1.5 * math.Sin(2.7*u) }},
		} {
			sameRoots(t, c.name, NewSphere(greatArc(c.angle), 1, oneSided).Tail, ExactLine, Shape{Length: c.length, OneSided: oneSided}, 2e-6)
		}
	}
}

// The points within θ of the circle of latitude b, or of its mirror image, make up zones.
func TestSphereOnASmallCircle(t *testing.T) {
	const b = 0.6
	want := func(s *Shape, c float64) float64 {
		at := func(latitude float64) float64 {
			return math.Cos(latitude) * radiusTail(3, c/math.Cos(latitude-b), 1/s.DF)
		}
		if s.OneSided {
			return quad.Fixed(at, b-math.Pi/2, math.Pi/2, 300, nil, 0) / 2
		}
		return quad.Fixed(at, 0, math.Pi/2, 300, nil, 0)
	}
	for _, oneSided := range []bool{false, true} {
		for _, turns := range []float64{1, 1.37} {
			circle := func(_ int, u float64) [3]float64 {
				sin, cos := math.Sincos(2 * math.Pi * turns * u)
				return [3]float64{cos, sin, math.Tan(b)}
			}
			sameRoots(t, "circle", NewSphere(circle, 1, oneSided).Tail, want, Shape{OneSided: oneSided}, 2e-6)
		}
	}
}

// At three orthogonal points a known variance gives three independent normals.
// Opposite, repeated and zero vectors add nothing.
func TestSphereOnPoints(t *testing.T) {
	points := [][3]float64{{1, 2, 2}, {2, 1, -2}, {0, 0, 0}, {2e-200, -2e-200, 1e-200}, {-3, -6, -6}, {2, 1, -2}}
	sphere := NewSphere(func(piece int, _ float64) [3]float64 { return points[piece] }, len(points), false)
	for _, c := range []float64{0.5, 2, 7} {
		if got, want := sphere.Tail(&Shape{DF: inf}, c), -math.Expm1(3*math.Log1p(-math.Erfc(c/math.Sqrt2))); !near(got, want, 1e-6) {
			t.Errorf("c = %v: got %v; want %v", c, got, want)
		}
	}
}

// The plain definition: a mean over a spiral of directions of the supremum over a grid.
func TestSphereMatchesItsDefinition(t *testing.T) {
	const directions, steps = 40000, 300
	pieces := []path{parabola(-1.3, -0.2), parabola(0.3, 0.3), parabola(0.6, 1.1)}
	union := func(piece int, u float64) [3]float64 { return pieces[piece](0, u) }
	var grid [][3]float64
	for piece := range pieces {
		for i := range steps + 1 {
			p := union(piece, float64(i)/steps)
			size := math.Sqrt(p[0]*p[0] + p[1]*p[1] + p[2]*p[2])
			grid = append(grid, [3]float64{p[0] / size, p[1] / size, p[2] / size})
		}
	}
	var one, two float64
	s := &Shape{DF: 6}
	for i := range directions {
		z := (2*float64(i)+1)/directions - 1
		sin, cos := math.Sincos(2 * math.Pi * math.Phi * float64(i))
		x, y := cos*math.Sqrt(1-z*z), sin*math.Sqrt(1-z*z)
		high, low := 1e-9, 0.0
		for _, p := range grid {
			if dot := x*p[0] + y*p[1] + z*p[2]; dot > high {
				high = dot
			} else if dot < low {
				low = dot
			}
		}
		one += Scheffe(&Shape{K: 3, DF: s.DF}, 2.5/high) / directions
		two += Scheffe(&Shape{K: 3, DF: s.DF}, 2.5/max(high, -low)) / directions
	}
	var sphere Sphere
	for oneSided, want := range map[bool]float64{true: one, false: two} {
		sphere.Reset(union, len(pieces), oneSided)
		if got := sphere.Tail(s, 2.5); !near(got, want, 2e-5) {
			t.Errorf("one-sided %v: got %v; want %v", oneSided, got, want)
		}
	}
}

// Nearly all of a parabola's loop lies within a billionth of this interval.
func TestSphereFindsALoopBetweenClosePoints(t *testing.T) {
	whole := func(_ int, u float64) [3]float64 {
		sin, cos := math.Sincos(math.Pi * (u - 0.5))
		return [3]float64{cos * cos, math.Sqrt(3) * sin * cos, math.Sqrt(5) * (3*sin*sin - cos*cos) / 2}
	}
	sameRoots(t, "long interval", NewSphere(parabola(-1e9, 3e9), 1, false).Tail, NewSphere(whole, 1, false).Tail, Shape{}, 2e-6)
}

func TestSphereGivesUpOnABadPath(t *testing.T) {
	var sphere Sphere
	for name, bad := range map[string]path{
		"NaN":     greatArc(func(u float64) float64 { return math.Sqrt(u - 0.5) }),
		"endless": greatArc(func(u float64) float64 { return 1e6 * u }),
	} {
		sphere.Reset(bad, 1, false)
		if c, err := Root(sphere.Tail, &Shape{DF: 5}, 0.05); err == nil {
			t.Errorf("%s: got %v", name, c)
		}
	}
	good := parabola(-1, 1)
	if n := testing.AllocsPerRun(2, func() { sphere.Reset(good, 1, false) }); n > 0 {
		t.Errorf("Reset allocates %v times", n)
	}
	if got, want := sphere.Tail(&Shape{DF: 5}, 3), NewSphere(good, 1, false).Tail(&Shape{DF: 5}, 3); got != want {
		t.Errorf("a reused Sphere gives %v and a new one %v", got, want)
	}
}
