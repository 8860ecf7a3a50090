package bands

import (
	"math"
	"testing"

	"github.com/bandsim/bandsim/internal/vec"
)

// coverage simulates each band on each region and level, as [band][region][level].
func coverage(t *testing.T, setting Setting, blocks int, bands ...string) [][][]float64 {
	setting.Widths = false
	set, covered := setOf(t, setting, bands...), make([][][]float64, len(bands))
	for band := range covered {
		covered[band] = matrix(len(setting.Regions), len(setting.Alphas))
	}
	for block := range blocks {
		set.Load(simulate(setting, 7, block))
		for band := range bands {
			out := set.Judge(band)
			for region, verdicts := range out.Verdicts {
				for level, v := range verdicts {
					covered[band][region][level] += float64((^(v.Missed | out.Failed[region])).Count()) / float64(blocks*vec.Lanes)
				}
			}
		}
	}
	return covered
}

// About 400 comparisons at 4.5 standard errors: false alarm rate 0.3%. At 24,000
// replications that is .009 at the 90% level; one degree of freedom too many at
// this n moves it by more.
func TestLevelsUnderNormalErrors(t *testing.T) {
	for _, c := range []struct {
		regions             string
		blocks              int
		exact, conservative []string
	}{
		{"range;[-1, 0.4]", 1500,
			[]string{"exact", "exact side=upper", "exact side=lower variance=known", "exact template=constant", "naiman", "sup-t", "ellipsoid", "ellipsoid fit=polynomial(2)"},
			[]string{"tube", "tube side=upper", "faraway-sun", "scheffe", "tube fit=polynomial(3)", "naiman fit=polynomial(2) side=lower",
				"bonferroni target=coefficients", "scheffe target=coefficients"}},
		{"[-inf, inf]", 1500, []string{"scheffe", "exact"}, []string{"tube fit=polynomial(2)", "scheffe fit=polynomial(2)"}},
		{"points(0.3)", 1500, []string{"pointwise", "pointwise side=upper", "pointwise target=new-observation", "scheffe target=new-observation"}, nil},
		{"design;points(0, 0.5, 2)", 1500, nil, []string{"bonferroni", "tube", "bonferroni target=new-observation", "scheffe target=new-observation"}},
		{"range;union([0, 0.2], 0.9)", 400, []string{"sup-t fit=polynomial(2) resamples=19", "sup-t fit=polynomial(3) side=upper resamples=19", "sup-t target=coefficients resamples=19"}, nil},
		{"[0, 1]", 1500, []string{"exact fit=polynomial(2)", "exact fit=basis(1,x,exp(x)) side=upper"}, nil},
	} {
		for _, design := range []string{"uneven", "random"} {
			t.Run(c.regions+" on "+design, func(t *testing.T) {
				t.Parallel()
				blocks := c.blocks
				if design == "random" && c.regions == "[0, 1]" {
					blocks = 60 // each replication integrates over its own sphere
				}
				var bands []string
				for _, band := range append(c.exact[:len(c.exact):len(c.exact)], c.conservative...) {
					bands = append(bands, band+" weighting=known")
				}
				setting := study{design, "2 - x", c.regions, 7, true}.setting(t, 0.25, 0.1)
				for band, regions := range coverage(t, setting, blocks, bands...) {
					for region, levels := range regions {
						for level, p := range levels {
							alpha := setting.Alphas[level]
							z := (p - 1 + alpha) / math.Sqrt(alpha*(1-alpha)/float64(blocks*vec.Lanes))
							if z < -4.5 || z > 4.5 && band < len(c.exact) {
								t.Errorf("%s on region %d at alpha %v covers %.4f, z = %.1f", bands[band], region, alpha, p, z)
							}
						}
					}
				}
			})
		}
	}
}
