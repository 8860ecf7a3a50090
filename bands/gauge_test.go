package bands

import (
	"math"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

// plainSupremum searches a dense grid, and then ever finer ones around the best point.
func plainSupremum(f func(x []float64) float64, box []Interval) float64 {
	best, where, around := math.Inf(-1), make([]float64, len(box)), Region{Box, append([]Interval(nil), box...)}
	for points := 20001; around.Pieces[0].To-around.Pieces[0].From > 1e-11; points = 441 {
		for x := range around.grid(make([][]float64, len(box)), points) {
			if value := f(x); value > best {
				best = value
				copy(where, x)
			}
		}
		for j, side := range around.Pieces {
			step := 2 * (side.To - side.From) / float64(boxSteps(len(box), points))
			around.Pieces[j] = Interval{max(where[j]-step, box[j].From), min(where[j]+step, box[j].To)}
		}
	}
	return best
}

func TestSupremaAreRightToSixDigits(t *testing.T) {
	for _, s := range []specimen{
		{"tube", study{"even", "x", "[-3, 0.8]", 12, false}},
		{"tube", study{"even", "sin(20 * x)", "[-1, 2]", 12, false}},
		{"tube", study{"even", "x + 2 * exp(-1e6 * (x - 0.3123)^2)", "[0, 1]", 12, false}},
		{"tube", study{"even", "ifelse(x < 0.513, x, -x)", "[0, 1]", 12, false}},
		{"tube covariance=hc3", study{"random", "3 * abs(x - 0.37)", "[0, 1]", 12, false}},
		{"tube fit=polynomial(5)", study{"uneven", "x", "[-0.5, 1]", 12, false}},
		{"tube fit=polynomial(2)", study{"random", "x^3", "[-20, 30]", 6, false}},
		{"tube fit=basis(1,x,abs(x-0.4))", study{"even", "x^2", "[0, 1]", 12, false}},
		{"tube fit=basis(1,sin(30*x),cos(30*x))", study{"even", "0", "[0, 1]", 12, false}},
		{"tube", study{"grid", "x * x2", "box([0, 1], [-1, 1])", 30, false}},
	} {
		setting := s.setting(t, 0.05)
		set := setOf(t, setting, s.band)
		set.Load(simulate(setting, 8, 0))
		g := set.procedures[0].(*normalBand).zones[0].sharedGauge
		found := g.observed()
		for lane := range vec.Lanes / 2 {
			band := bandOf(t, set, 0, 0, lane)
			for side := range 2 {
				want := plainSupremum(func(x []float64) float64 {
					fit, _, upper := band.At(x)
					return float64(1-2*side) * (band.Target(x) - fit) / (upper - fit) * band.Constant
				}, setting.Regions[0].Pieces)
				slack := 1e-6 * max(math.Abs(want), 1)
				if want > found.most[side][lane]+slack {
					t.Errorf("%v, lane %d: the supremum %v is above its bound %v", s, lane, want, found.most[side][lane])
				}
				if g.gauge.refine(side, lane); math.Abs(found.least[side][lane]-want) > slack {
					t.Errorf("%v, lane %d: the supremum is %v, want %v", s, lane, found.least[side][lane], want)
				}
			}
		}
	}
}

func TestExtrapolatedLengthsAreThoseOfThePath(t *testing.T) {
	for _, s := range []specimen{
		{"tube fit=polynomial(3)", study{"random", "0", "range", 8, false}},
		{"tube fit=polynomial(2) covariance=hc3", study{"even", "0", "union([-5, 0.3], [0.5, inf])", 20, false}},
		{"tube fit=basis(1,x,abs(x-0.4))", study{"random", "0", "[0, 1]", 30, false}},
	} {
		setting := s.setting(t, 0.05)
		set := setOf(t, setting, s.band)
		set.Load(simulate(setting, 9, 0))
		g := set.procedures[0].(*normalBand).zones[0].ready().(*gridGauge)
		for lane := range vec.Lanes {
			if want, _ := g.followPath(lane); !near(g.length(lane, true), want, 1e-5) {
				t.Errorf("%v, lane %d: κ is %v, want %v", s, lane, g.length(lane, true), want)
			}
		}
	}
}
