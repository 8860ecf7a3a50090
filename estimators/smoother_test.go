package estimators

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"github.com/bandsim/bandsim/internal/vec"
)

// smootherCase is a fit, its plain definition and data for it.
type smootherCase struct {
	spec           Smoothing
	row, corrected plainRow
	x, w           []float64
	y              vec.Block
}

func (c smootherCase) String() string { return fmt.Sprintf("%+v n=%d", c.spec, len(c.x)) }

// newSmootherCase makes a design in [0, 1]: "even", "shuffled" (even), "uneven" or
// "tied", the last two out of order. The lanes differ in noise, so in bandwidth.
func newSmootherCase(spec Smoothing, design string, n int) smootherCase {
	random := rand.New(rand.NewPCG(uint64(n), 7))
	c := smootherCase{spec: spec, x: make([]float64, n), w: slices.Repeat([]float64{1}, n), y: vec.NewBlock(n)}
	for i, shuffled := range random.Perm(n) {
		c.x[i] = map[string]float64{
			"even": float64(i+1) / float64(n), "shuffled": float64(shuffled+1) / float64(n),
			"uneven": math.Sqrt(random.Float64()), "tied": float64(random.IntN(n/2)) / float64(n/2),
		}[design]
		if spec.Kind == LocalPolynomial && design != "even" {
			c.w[i] = 0.2 + random.ExpFloat64()
		}
		for lane := range vec.Lanes {
			c.y[i][lane] = 0.5 + math.Sin(2*math.Pi*c.x[i]) + 0.02*math.Pow(1.4, float64(lane))*random.NormFloat64()
		}
	}
	switch spec.Kind {
	case PeriodicKernel:
		c.row, c.corrected = plainPeriodic(false), plainPeriodic(true)
	case GasserMuller:
		c.row, c.corrected = plainGasserMuller(false), plainGasserMuller(true)
	default:
		c.row = plainLocal(spec.Degree)
	}
	return c
}

func (c smootherCase) fitted(t *testing.T) *Smoother {
	t.Helper()
	s := NewSmoother(c.spec)
	if err := s.SetDesign(c.x, c.w); err != nil {
		t.Fatal(c, err)
	}
	s.Fit(c.y, vec.AllLanes)
	return s
}

func (c smootherCase) lane(lane int) []float64 { return c.y.Lane(make([]float64, len(c.y)), lane) }

// plainFit is the fit to y at t, and the norm of its standardised weights.
func (c smootherCase) plainFit(y []float64, t, h float64, corrected bool) (fit, norm float64) {
	rowAt := c.row
	if corrected {
		rowAt = c.corrected
	}
	row := rowAt(c.x, c.w, t, h)
	for i, weight := range row {
		norm += weight * weight / c.w[i]
	}
	if c.spec.Kind == PeriodicKernel && !c.spec.Uncentred {
		row = plainCentred(row)
	}
	return floats.Dot(row, y), math.Sqrt(norm)
}

func smootherCases() (cases []smootherCase) {
	// The odd 27 is split in three. 82 and the prime 31 have no fast transform, and are padded.
	for _, n := range []int{4, 26, 27, 31, 40, 82} {
		cases = append(cases, newSmootherCase(Smoothing{Uncentred: true}, "even", n), newSmootherCase(Smoothing{}, "shuffled", n))
	}
	for _, leave := range []bool{false, true} {
		for design, n := range map[string]int{"even": 24, "uneven": 21, "tied": 23} {
			cases = append(cases, newSmootherCase(Smoothing{Kind: GasserMuller, LeaveOneOut: leave}, design, n))
			for _, degree := range []int{0, 1, 3} {
				cases = append(cases, newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: degree, LeaveOneOut: leave}, design, n))
			}
		}
	}
	return append(cases, newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 2}, "uneven", 40),
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: maxLocalDegree}, "even", 40))
}

func TestSearchesChooseWhatTheirDefinitionsChoose(t *testing.T) {
	for _, c := range smootherCases() {
		s := c.fitted(t)
		var best vec.Row
		var want [vec.Lanes]int
		best.Fill(math.Inf(1))
		for candidate := range s.Candidates() {
			h, _ := s.Bandwidth(candidate)
			hat := plainHat(c.row, c.x, c.w, h, c.spec.LeaveOneOut)
			for lane := range vec.Lanes {
				y := c.lane(lane)
				if c.spec.Kind == PeriodicKernel && !c.spec.Uncentred {
					floats.AddConst(-stat.Mean(y, nil), y)
				}
				if score := plainScore(hat, y, c.w); score < best[lane]*tieMargin {
					best[lane], want[lane] = score, candidate
				}
			}
		}
		if s.Choice != want {
			t.Errorf("%v chose\n%v, want\n%v", c, s.Choice, want)
		}
	}
}

func TestCandidatesAreThoseOfThePaper(t *testing.T) {
	for kind, want := range map[SmootherKind][3]float64{PeriodicKernel: {400, 1.5 / 60, 0.5}, GasserMuller: {100, 0.015, 0.37}} {
		s := newSmootherCase(Smoothing{Kind: kind}, "even", 60).fitted(t)
		for j, h := range floats.LogSpan(make([]float64, int(want[0])), want[1], want[2]) {
			if got, _ := s.Bandwidth(j); s.Candidates() != int(want[0]) || math.Abs(got-h) > 1e-14 {
				t.Fatalf("kind %d: candidate %d of %d is %v, want %v", kind, j, s.Candidates(), got, h)
			}
		}
	}
}

func wantClose(t *testing.T, what string, c smootherCase, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%v: %s is %.12g, want %.12g", c, what, got, want)
	}
}

func TestProbesGiveThePlainSums(t *testing.T) {
	for _, c := range smootherCases() {
		s := c.fitted(t)
		x, _ := s.Design()
		at := append(floats.Span(make([]float64, 17), x[0], x[len(x)-1]), x[1], x[2])
		slices.Sort(at)
		s.SetCurve(c.lane(3))
		for _, candidate := range []int{0, s.Candidates() / 2, s.Candidates() - 1} {
			h, _ := s.Bandwidth(candidate)
			p, values := &Probe{Corrected: c.corrected != nil}, vec.NewBlock(len(at))
			if err := s.Aim(p, candidate, at); err != nil {
				t.Fatal(c, err)
			}
			level := s.Values(values, p, vec.AllLanes)
			for which, corrected := range []bool{false, true}[:1+len(p.Norms[1])/len(at)] {
				if corrected {
					s.Correct(values, p, vec.AllLanes)
				}
				smoothed := s.SmoothedCurve(nil, p, corrected)
				for j, point := range at {
					fit, norm := c.plainFit(c.lane(3), point, h, corrected)
					wantClose(t, "the fit", c, values[j][3]+level[3], fit, 1e-8)
					wantClose(t, "the smoothed curve", c, smoothed[j], fit, 1e-8)
					if c.spec.Kind == PeriodicKernel {
						if _, norm = c.plainFit(c.lane(3), x[0], h, true); !corrected {
							norm = math.Sqrt(0.6 / (float64(len(x)) * h))
						}
					}
					wantClose(t, "the norm", c, p.Norms[which][j]/norm, 1, 1e-7)
				}
			}
		}
	}
}

func TestTransformsGiveThePlainSums(t *testing.T) {
	for _, c := range smootherCases() {
		if c.spec.Kind != PeriodicKernel {
			continue
		}
		s := c.fitted(t)
		s.SetCurve(c.lane(0))
		x, _ := s.Design()
		for variant := range 4 {
			corrected, lessCurve := variant&1 > 0, variant&2 > 0
			values, level := s.OnLattice(corrected, lessCurve)
			for _, lane := range []int{1, 8, 15} {
				y := c.lane(lane)
				if lessCurve {
					floats.Sub(y, c.lane(0))
				}
				h, _ := s.Bandwidth(s.Choice[lane])
				for i, point := range x {
					fit, _ := c.plainFit(y, point, h, corrected)
					wantClose(t, "the fit", c, values[i][lane]+level[lane], fit, 1e-11)
				}
			}
		}
	}
}

func TestSigmaAndDegreesOfFreedom(t *testing.T) {
	const lane = 6
	for _, c := range smootherCases() {
		s, y, n := c.fitted(t), c.lane(lane), len(c.x)
		squares, df := 0.0, 0.0
		if c.spec.Kind == LocalPolynomial {
			h, _ := s.Bandwidth(s.Choice[lane])
			for i, row := range plainHat(c.row, c.x, c.w, h, false) {
				row[i]--
				squares, df = squares+c.w[i]*math.Pow(floats.Dot(row, y), 2), df+floats.Dot(row, row)
			}
			wantClose(t, "df", c, s.DF(s.Choice[lane]), df, 1e-6)
		} else {
			order := make([]int, n)
			floats.ArgsortStable(slices.Clone(c.x), order)
			for i := range n - 2 {
				d := 0.809*y[order[i]] - 0.5*y[order[i+1]] - 0.309*y[order[i+2]]
				squares, df = squares+d*d, df+1
			}
		}
		wantClose(t, "sigma", c, s.Sigma[lane], math.Sqrt(squares/df), 1e-8)
	}
}

func TestBoundaryKernelsMeetTheirMomentConditions(t *testing.T) {
	for _, derivative := range []int{0, 2} {
		for _, g := range []float64{0.02, 0.3, 0.5} {
			for _, at := range []float64{0, 0.01, 0.2, 0.5, 0.51, 0.85, 0.995, 1} {
				var k boundaryKernel
				k.place(derivative, at, g)
				for j := range derivative + 2 {
					// ∫(u − t)ʲ dF, by parts.
					power := float64(j)
					moment := math.Pow(k.to-at, power)*k.mass.At((k.to-k.inner)*k.slope, k.terms) -
						math.Pow(k.from-at, power)*k.mass.At((k.from-k.inner)*k.slope, k.terms) -
						quad.Fixed(func(u float64) float64 { return power * math.Pow(u-at, power-1) * k.below(u) }, k.from, k.to, 6, nil, 0)
					if j == derivative {
						moment -= math.Gamma(power + 1)
					}
					if !(math.Abs(moment) < 1e-7) || k.from < 0 || k.to > 1 {
						t.Errorf("derivative %d, bandwidth %g, at %g: moment %d is off by %g on [%g, %g]", derivative, g, at, j, moment, k.from, k.to)
					}
				}
			}
		}
	}
}

// plainPathLength sums the chords of the path.
func (c smootherCase) plainPathLength(from, to, h float64) (length float64) {
	var last []float64
	for _, at := range floats.Span(make([]float64, 1_500_000/len(c.x)), from, to) {
		row := c.row(c.x, c.w, at, h)
		for i := range row {
			row[i] /= math.Sqrt(c.w[i])
		}
		if floats.Scale(1/floats.Norm(row, 2), row); last != nil {
			length += floats.Distance(row, last, 2)
		}
		last = row
	}
	return length
}

func TestPathLengthIsTheSumOfShortChords(t *testing.T) {
	for _, c := range []smootherCase{
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 0, Bandwidth: 0.1}, "even", 30),
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 1, Bandwidth: 0.3}, "tied", 40),
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 3, Bandwidth: 0.5}, "uneven", 40),
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 2, Bandwidth: 40}, "uneven", 40),
		newSmootherCase(Smoothing{Kind: LocalPolynomial, Degree: 1, Bandwidth: 0.7}, "even", 1600),
	} {
		got, err := c.fitted(t).PathLength(0, 0.2, 0.95)
		if err != nil {
			t.Fatal(c, err)
		}
		wantClose(t, "the length over the chords'", c, got/c.plainPathLength(0.2, 0.95, c.spec.Bandwidth), 1, 2e-4)
	}
}

// Past its budget a search builds each criterion again, in one spare.
func TestASearchDoesNotDependOnWhatIsKept(t *testing.T) {
	c := newSmootherCase(Smoothing{Kind: GasserMuller, LeaveOneOut: true}, "uneven", 50)
	s := c.fitted(t)
	want, kept := s.Choice, &s.kind.(*gasserMuller).criteria
	kept.built, kept.bytes = 10, criteriaBudget
	if s.Fit(c.y, vec.AllLanes); s.Choice != want || kept.built != 10 {
		t.Errorf("chose %v with %d criteria kept, want %v with 10", s.Choice, kept.built, want)
	}
}

// Each block meets a new search, whose batches are all closed. The data run from
// pure noise to no noise, at levels that matter to an uncentred fit.
func TestBoundsDoNotChangeThePeriodicChoice(t *testing.T) {
	for _, n := range []int{4, 5, 12, 31, 50, 75, 200} {
		c := newSmootherCase(Smoothing{Uncentred: n%2 == 0}, "even", n)
		full, random := c.fitted(t), rand.New(rand.NewPCG(uint64(n), 8))
		search := full.kind.(*periodic).lattice.search
		for i := range search.batches {
			search.batches[i].bounds = nil
		}
		search.list()
		for block := range 100 {
			for lane := range vec.Lanes {
				level, height, noise := float64(block%4), float64(block%3), float64(lane*lane)/100
				for i, x := range c.x {
					c.y[i][lane] = level + height*math.Sin(2*math.Pi*x) + noise*random.NormFloat64()
				}
			}
			full.Fit(c.y, vec.AllLanes)
			if got := c.fitted(t).Choice; got != full.Choice {
				t.Fatalf("%v, block %d: chose\n%v, want\n%v", c, block, got, full.Choice)
			}
		}
	}
}
