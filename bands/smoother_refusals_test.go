package bands

import (
	"errors"
	"strings"
	"testing"
)

func TestSmootherRefusals(t *testing.T) {
	for _, c := range []struct{ text, design, region, option, says string }{
		{"eubank-speckman fit=periodic-kernel", "uneven", "design", "fit", "equally spaced"},
		{"eubank-speckman fit=periodic-kernel", "random", "design", "fit", "gasser-muller"},
		{"eubank-speckman fit=periodic-kernel bandwidth=1/n", "even", "design", "bandwidth", "neighbour"},
		{"eubank-speckman fit=periodic-kernel bandwidth=0.6", "even", "design", "bandwidth", "too large"},
		{"eubank-speckman fit=periodic-kernel bandwidth=0", "even", "design", "bandwidth", "positive"},
		{"eubank-speckman fit=periodic-kernel domain=[0,0.5]", "even", "design", "domain", "outside the domain"},
		{"eubank-speckman fit=periodic-kernel domain=[0,2]", "even", "design", "domain", "fill the domain"},
		{"eubank-speckman fit=periodic-kernel", "even", "[-1, 1]", "domain", "one period of periodic-kernel, [0, 1.025]"},
		{"eubank-speckman fit=periodic-kernel", "even", "[0, inf]", "fit", "bounded"},
		{"eubank-speckman fit=periodic-kernel weighting=known", "even", "design", "weighting", "use none"},
		{"eubank-speckman fit=periodic-kernel target=new-observation", "even", "design", "target", "smoothed-curve"},
		{"eubank-speckman fit=periodic-kernel spread=fit", "even", "design", "spread", "does not use"},
		{"eubank-speckman fit=gasser-muller centre=none", "even", "design", "centre", "does not use"},
		{"eubank-speckman fit=gasser-muller bandwidth=0.4", "even", "design", "bandwidth", "bias correction"},
		{"bickel-rosenblatt fit=gasser-muller bandwidth=1", "even", "design", "bandwidth", "too large"},
		{"bickel-rosenblatt fit=gasser-muller bandwidth=0.02", "even", "design", "bandwidth", "neighbour"},
		{"bickel-rosenblatt fit=gasser-muller domain=[0.1,1]", "random", "design", "domain", "outside the domain"},
		{"bickel-rosenblatt fit=gasser-muller", "even", "[0, 1.1]", "domain", "wider domain"},
		{"bonferroni fit=local(1)", "even", "range", "method", "finite set"},
		{"tube fit=local(6)", "even", "range", "fit", "0 to 5"},
		{"tube fit=local(1) bandwidth=0.02", "even", "design", "bandwidth", "too few neighbours"},
		{"tube fit=local(0) bandwidth=0.02", "even", "design", "bandwidth", "too few neighbours"},
		{"tube fit=local(1) bandwidth=0.1", "even", "[0, 1.2]", "bandwidth", "part of the region"},
		{"tube fit=local(1) weighting=smoothed", "even", "range", "weighting", "none or known"},
		{"tube fit=local(1) df=residual", "even", "range", "df", "trace"},
		{"tube fit=local(1) domain=[0,1]", "even", "range", "domain", "does not use"},
	} {
		_, err := NewSet(wave(c.design, 40, c.region).setting(t, 0.45, 0.1), []Spec{specOf(t, c.text)})
		if fault := (*Error)(nil); !errors.As(err, &fault) || fault.Option != c.option || !strings.Contains(fault.Message, c.says) {
			t.Errorf("%s on %s, %s: got %v; want %s to be blamed with %q", c.text, c.design, c.region, err, c.option, c.says)
		}
	}
	for says, change := range map[string]func(*Setting){
		"not positive":   func(s *Setting) { s.Alphas = []float64{0.95} },
		"one predictor":  func(s *Setting) { s.X = append(s.X, s.X[0]) },
		"needs sigma":    func(s *Setting) { s.Sigma = 0 },
		"at least 4":     func(s *Setting) { s.N, s.X[0] = 3, s.X[0][:3] },
		"from 0 to 0; a": func(s *Setting) { clear(s.X[0]) },
	} {
		s := wave("even", 40, "design").setting(t, 0.45, 0.1)
		change(&s)
		if _, err := NewSet(s, []Spec{specOf(t, "eubank-speckman fit=periodic-kernel variance=known")}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

// A normal design's support is far wider than any sample, whose points are close.
func TestAWideSupportDoesNotRefuseAGoodBandwidth(t *testing.T) {
	s := wave("random", 40, "range").setting(t, 0.45, 0.1)
	s.Support = Interval{-8, 8}
	set := setOf(t, s, "eubank-speckman fit=gasser-muller bandwidth=0.2")
	if set.Load(simulate(s, 1, 0)); set.Judge(0).Failed[0] != 0 {
		t.Error(set.Judge(0).Causes[0])
	}
}

func TestTheShortestIntervalIsJudgedAsItsEnd(t *testing.T) {
	s := wave("even", 12, "[0, 5e-324];points(0)").setting(t, 0.45)
	for _, text := range []string{"pointwise fit=local(1) bandwidth=1e12", "tube fit=local(1) bandwidth=0.5", "eubank-speckman fit=gasser-muller"} {
		set := setOf(t, s, text)
		set.Load(simulate(s, 1, 0))
		out := set.Judge(0)
		got, want := out.Verdicts[0][0], out.Verdicts[1][0]
		if out.Failed[0] != 0 || got.Missed != want.Missed || !near(got.Width[0], want.Width[0], 1e-9) {
			t.Errorf("%s: missed %016b with width %v and fault %v, want %016b and %v", text, got.Missed, got.Width[0], out.Causes[0][0], want.Missed, want.Width[0])
		}
	}
}
