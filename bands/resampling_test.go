package bands

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// plainScale follows Hall and Pittelkow's definitions, for a band that holds m resamples.
func plainScale(scale string, up, down []float64, m int) [2]float64 {
	ups, downs := slices.Sorted(slices.Values(up)), slices.Sorted(slices.Values(down))
	within := func(u float64) (kept []float64) {
		for i := range up {
			if up[i] <= u {
				kept = append(kept, down[i])
			}
		}
		slices.Sort(kept)
		return kept
	}
	switch scale {
	case "symmetric":
		both := sequence(len(up), func(i int) float64 { return max(up[i], down[i]) })
		slices.Sort(both)
		return [2]float64{both[m-1], both[m-1]}
	case "narrowest":
		best := [2]float64{math.Inf(1), math.Inf(1)}
		for _, u := range slices.Backward(ups[m-1:]) {
			if d := within(u)[m-1]; u+d < best[0]+best[1] {
				best = [2]float64{u, d}
			}
		}
		return best
	}
	rank := m - 1
	for within(ups[rank])[m-1] > downs[rank] {
		rank++
	}
	return [2]float64{ups[rank], downs[rank]}
}

func TestScalesFollowTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		count := 1 + random.IntN(60)
		draw := func(int) float64 { return random.NormFloat64() }
		if round%2 == 1 {
			draw = func(int) float64 { return float64(random.IntN(8)) } // ties
		}
		values, spare := [2][]float64{sequence(count, draw), sequence(count, draw)}, random.IntN(count)
		found := tops{of: func(side, i int) float64 { return values[side][i] }}
		for side := range values {
			for i, value := range values[side] {
				found.ranked[side] = append(found.ranked[side], ranked{value, i})
			}
			slices.SortStableFunc(found.ranked[side], func(a, b ranked) int {
				return int(math.Copysign(math.Ceil(math.Abs(a.value-b.value)), b.value-a.value))
			})
			found.ranked[side] = found.ranked[side][:spare+1]
		}
		for scale, rule := range scaleRules {
			if got, want := rule(found, spare), plainScale(scale, values[over], values[under], count-spare); got != want {
				t.Fatalf("%s of %v with %d to spare is %v, want %v", scale, values, spare, got, want)
			}
		}
	}
}

// plainResample refits one resample from scratch, and returns its two suprema.
func plainResample(t *testing.T, s Setting, fit string, centre Band, y []float64) (sups [2]float64) {
	band, err := Draw(specOf(t, "pointwise "+fit), Sample{X: s.X, Y: y, Weights: s.Weights, Region: s.Regions[0], Alpha: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	sups = [2]float64{math.Inf(-1), math.Inf(-1)}
	for x := range s.Regions[0].grid(s.X, 0) {
		refit, _, upper := band.At(x)
		original, _, _ := centre.At(x)
		pivot := (original - refit) / (upper - refit) * band.Constant
		sups = [2]float64{max(sups[over], pivot), max(sups[under], -pivot)}
	}
	return sups
}

// The constants are those of refitting each resample on its own, with m = ⌈0.8·30⌉ = 24.
func TestResampledConstantsAreThoseOfPlainRefits(t *testing.T) {
	const count, m, n = 29, 24, 14
	setting := study{"uneven", "x", "points(0, 0.4, 1.1)", n, true}.setting(t, 0.2)
	for band, fit := range map[string]string{
		"bootstrap resampling=ordinary scale=narrowest": "weighting=known fit=polynomial(2)",
		"wild": "weighting=smoothed covariance=hc3",
	} {
		set, data := setOf(t, setting, band+" resamples=29 "+fit), simulate(setting, 10, 0)
		set.Load(data)
		got, shared := bandOf(t, set, 0, 0), set.procedures[0].(*resampledBand)
		fitted := sequence(n, func(i int) float64 { value, _, _ := got.At(setting.X[0][i : i+1]); return value })
		standardised, mean := make([]float64, n), 0.0
		for i, w := range setting.Weights {
			standardised[i] = (data.Y[i][0] - fitted[i]) * math.Sqrt(w)
			mean += standardised[i] / n
		}
		var stream rng.Stream
		stream.Seek(data.Key.Derive(shared.name).At(0), 0)
		words, scale := make([]vec.Words, n), "narrowest"
		if band == "wild" {
			words, scale = words[:1], "symmetric"
		}
		var up, down []float64
		for r := range count {
			if r%vec.Lanes == 0 {
				stream.Words(words)
			}
			sups := plainResample(t, setting, fit, got, sequence(n, func(i int) float64 {
				if band == "wild" {
					sign := 1 - 2*float64(words[0][r%vec.Lanes]>>(63-i)&1)
					return fitted[i] + sign*(data.Y[i][0]-fitted[i])/(1-shared.ls.Lane(0).Leverage(i))
				}
				return fitted[i] + (standardised[int(float64(words[i][r%vec.Lanes])/(1<<64)*n)]-mean)/math.Sqrt(setting.Weights[i])
			}))
			up, down = append(up, sups[over]), append(down, sups[under])
		}
		want, have := plainScale(scale, up, down, m), shared.trials[0].constants[0][0]
		if !near(have[over], want[over], 1e-9) || !near(have[under], want[under], 1e-9) {
			t.Errorf("%s: the constants are %v, want %v", band, have, want)
		}
	}
}

func TestBalancedResamplingUsesEachResidualEquallyOften(t *testing.T) {
	const n, count = 7, 37
	values, words, drawn := sequence(n, func(i int) float64 { return float64(i) }), make([]vec.Words, n), vec.NewBlock(n)
	var stream rng.Stream
	for _, urn := range []urn{&pool[uint8]{make([]uint8, n*count)}, &pool[uint32]{make([]uint32, n*count)}} {
		for range 2 {
			var uses [n]int
			urn.refill(n)
			for left := count; left > 0; left -= vec.Lanes {
				stream.Words(words)
				urn.draw(drawn, min(left, vec.Lanes), values, words)
				for _, row := range drawn {
					for _, value := range row[:min(left, vec.Lanes)] {
						uses[int(value)]++
					}
				}
			}
			if slices.Min(uses[:]) != count || slices.Max(uses[:]) != count {
				t.Errorf("the residuals were used %v times, want %d", uses, count)
			}
		}
	}
}

func TestBandsShareTheirResamples(t *testing.T) {
	setting := study{"even", "x", "range", 10, false}.setting(t, 0.1, 0.05)
	set := setOf(t, setting, "bootstrap", "bootstrap template=v scale=narrowest", "bootstrap side=upper", "bootstrap resampling=ordinary")
	of := func(band int) *resampling { return set.procedures[band].(*resampledBand).resampling }
	if of(0) != of(1) || of(0) != of(2) || of(0) == of(3) {
		t.Error("bands share resamples exactly when they have the same scheme")
	}
}

// With three points, a ninth of the resamples are constant and have s* = 0.
func TestResamplesWithoutScatterMakeAnInfiniteBand(t *testing.T) {
	band := drawn(t, "bootstrap", "range", []float64{1, 3, 2}, []float64{1, 2, 3})
	if !math.IsInf(band.Constant, 1) || len(band.Warnings) != 1 {
		t.Errorf("the constant is %v, with warnings %q", band.Constant, band.Warnings)
	}
}
