package results

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/bandsim/bandsim/internal/critical"
)

const (
	// powerZ is the normal's 90% point: a shift this many standard errors beyond the limit is caught nine times in ten.
	powerZ = 1.2815515655446004
	// widthResolution is the relative change below which widths are the same. A
	// constant width has no sampling error to hide the last digits of its root.
	widthResolution = 1e-6
)

func (m match) countTests() int {
	tests := 1
	if m.testsWidth() {
		tests++
	}
	if m.old.Failed() > 0 {
		tests++
	}
	if m.old.Width.Infinite()+m.new.Width.Infinite() > 0 {
		tests++
	}
	return tests
}

func (m match) testsWidth() bool {
	finite := func(w *Moments) bool { return w.Count() > 1 && w.Infinite() == 0 }
	return finite(&m.old.Width) && finite(&m.new.Width)
}

// test looks for changes that sampling error does not explain.
func (m match) test(row *comparedRow, limit float64) {
	differ := func(format string, args ...any) {
		row.differences = append(row.differences, fmt.Sprintf(format, args...))
	}
	was, is := m.old.Replications(), m.new.Replications()
	if m.unfinished {
		differ("unfinished in the new results, at %d replications", is)
	}

	coverage := shares{m.old.Covered, was, m.new.Covered, is}
	if coverage.differ(limit) {
		differ("coverage %.6f -> %.6f (z = %.1f)", m.old.Coverage(), m.new.Coverage(), coverage.z())
	}
	row.coverageShift = min(1, (limit+powerZ)*math.Hypot(m.old.SE(), m.new.SE()))

	failures := shares{m.old.Failed(), was, m.new.Failed(), is}
	if failures.a == 0 && failures.b > 0 || failures.z() > 0 && failures.differ(limit) {
		differ("new failures: %d of %d -> %d of %d (%s)", failures.a, was, failures.b, is, m.new.Failures[0].Cause)
	}

	before, now := &m.old.Width, &m.new.Width
	infinite := shares{before.Infinite(), before.Count(), now.Infinite(), now.Count()}
	switch {
	case before.Count() > 0 && now.Count() == 0:
		differ("width is missing from the new results")
	case m.testsWidth():
		// The larger spread stands for both: a small sample of skewed widths that
		// has a low mean also has a low spread, which would inflate Welch's t.
		se := max(before.SD(), now.SD()) * math.Sqrt(1/float64(before.Count())+1/float64(now.Count()))
		t := studentLimit(limit, min(before.Count(), now.Count())-1)
		scale := max(math.Abs(before.Mean()), math.Abs(now.Mean()))
		if change := now.Mean() - before.Mean(); math.Abs(change) > max(t*se, widthResolution*scale) {
			differ("width %.6g -> %.6g (se of the difference %.2g)", before.Mean(), now.Mean(), se)
		}
		if scale > 0 {
			row.widthShift = max((t+powerZ)*se/scale, widthResolution)
		}
	case infinite.differ(limit):
		differ("infinite widths: %d of %d -> %d of %d", infinite.a, infinite.ofA, infinite.b, infinite.ofB)
	}
}

// studentLimit returns the point of Student's t with the same tail as limit has
// under the normal. gonum's quantile will not do: at 100,000 df it gives 82 for 5.
func studentLimit(limit float64, df int64) float64 {
	t, err := critical.Root(critical.Pointwise, &critical.Shape{DF: float64(df)}, math.Erfc(limit/math.Sqrt2))
	if err != nil {
		return limit // the least that it can be, so that no change goes unseen
	}
	return t
}

// shares is two proportions, a/ofA and b/ofB.
type shares struct{ a, ofA, b, ofB int64 }

// z is the second less the first, over its standard error at the pooled proportion.
func (s shares) z() float64 {
	a, ofA, b, ofB := float64(s.a), float64(s.ofA), float64(s.b), float64(s.ofB)
	pooled := (a + b) / (ofA + ofB)
	if ofA == 0 || ofB == 0 || pooled == 0 || pooled == 1 {
		return 0
	}
	return (b/ofB - a/ofA) / math.Sqrt(pooled*(1-pooled)*(1/ofA+1/ofB))
}

// differ reports whether |z| is over the limit and Fisher's exact test agrees.
// Alone, z raises far too many alarms where one side expects only a few misses.
func (s shares) differ(limit float64) bool {
	z := s.z()
	if math.Abs(z) <= limit {
		return false
	}
	if z < 0 {
		s = shares{s.b, s.ofB, s.a, s.ofA}
	}
	const plenty = 1e6 // with this many of each outcome on each side, z is exact enough
	if min(s.a, s.ofA-s.a, s.b, s.ofB-s.b) > plenty {
		return true
	}
	return s.lowerTail() < distuv.UnitNormal.CDF(-limit)
}

// lowerTail returns the hypergeometric chance of a or fewer, given a + b. It needs a to be below its mean.
func (s shares) lowerTail() float64 {
	a, ofA, b, ofB := float64(s.a), float64(s.ofA), float64(s.b), float64(s.ofB)
	choose := combin.LogGeneralizedBinomial
	term := math.Exp(choose(ofA, a) + choose(ofB, b) - choose(ofA+ofB, a+b))
	tail := 0.0
	for ; term > 1e-12*tail && tail < 1; a, b = a-1, b+1 {
		tail += term
		term *= a * (ofB - b) / ((ofA - a + 1) * (b + 1))
	}
	return tail
}
