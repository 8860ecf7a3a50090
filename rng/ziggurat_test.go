package rng

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/bandsim/bandsim/internal/vec"
)

// The rare branches decide too few draws for a test of the distribution to see
// a fault in them, so they are held to their definitions here.

func TestLayersHaveEqualAreas(t *testing.T) {
	normal, exponential := normalZiggurat(), exponentialZiggurat()
	for z, tail := range map[*ziggurat]float64{
		normal: math.Sqrt(math.Pi/2) * math.Erfc(normal.edges[1]/math.Sqrt2), exponential: math.Exp(-exponential.edges[1]),
	} {
		want := z.edges[1]*z.heights[1] + tail
		for i := range vec.Layers {
			if got := z.edges[i] * (z.heights[i+1] - z.heights[i]); math.Abs(got/want-1) > 1e-10 {
				t.Fatalf("layer %d has area %v; want %v", i, got, want)
			}
		}
	}
}

func TestTheChordNeverChangesAVerdict(t *testing.T) {
	for z, density := range map[*ziggurat]func(float64) float64{
		normalZiggurat(): func(x float64) float64 { return math.Exp(-x * x / 2) }, exponentialZiggurat(): func(x float64) float64 { return math.Exp(-x) },
	} {
		for i := 1; i < vec.Layers; i++ {
			for along := 0.01; along < 1; along += 0.02 {
				x := z.edges[i+1] + along*(z.edges[i]-z.edges[i+1])
				u := (density(x) - z.heights[i]) / (z.heights[i+1] - z.heights[i])
				if !z.under(i, x, u-1e-9) || z.under(i, x, u+1e-9) || !z.under(i, x, 0) || z.under(i, x, 1) {
					t.Fatalf("layer %d is judged wrongly at %v", i, x)
				}
			}
		}
	}
}

// The mean of 200,000 draws from the tail is within 5.5 standard errors: 1.2% of the excess.
func TestTheNormalTailHasItsMean(t *testing.T) {
	const n, from = 200_000, 4.0
	var sum float64
	for i := range uint64(n) {
		sum += normalTail(spare(mix(i)), from) - from
	}
	want := math.Exp(-from*from/2)/(math.Sqrt(math.Pi/2)*math.Erfc(from/math.Sqrt2)) - from
	if got := sum / n; math.Abs(got/want-1) > 5.5/math.Sqrt(n) {
		t.Errorf("the mean excess is %v; want %v", got, want)
	}
}

func TestTheGammaBoundsNeverChangeAVerdict(t *testing.T) {
	const d = 0.9
	for x := -0.985; x < 4; x += 0.03 {
		e := 3 * d * x * quad.Fixed(func(u float64) float64 { return u * u * u * x * x * x / (1 + u*x) }, 0, 1, 100, nil, 0)
		if !gammaAccepts(x, e*(1+1e-6), d) || gammaAccepts(x, e*(1-1e-6), d) || gammaAccepts(x, 0, d) {
			t.Fatalf("x = %v is judged wrongly", x)
		}
	}
}

func TestLogGamma(t *testing.T) {
	for x := 0.5; x < 60; x += 0.173 {
		if want, _ := math.Lgamma(x); math.Abs(logGamma(x)-want) > 1e-13 {
			t.Fatalf("log Γ(%v) is %v; want %v", x, logGamma(x), want)
		}
	}
}
