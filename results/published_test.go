package results

import (
	"math"
	"slices"
	"testing"
)

func TestZLimit(t *testing.T) {
	// R: qnorm(0.001 / 2 / tests, lower.tail = FALSE)
	for tests, want := range map[int]float64{1: 3.290527, 10: 3.890592, 1000: 4.891638} {
		if got := zLimit(tests); math.Abs(got-want) > 1e-6 {
			t.Errorf("zLimit(%d) = %v, want %v", tests, got, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		covered   int64
		tolerance float64
		note      string
		z         float64
		verdict   Verdict
	}{
		{90_040, 0, "", 0, Agrees}, // within half a printed unit
		{90_400, 0, "note", 0.0035 / math.Sqrt(0.902*0.098*2e-5), Agrees},
		{89_400, 0, "", -0.0055 / math.Sqrt(0.897*0.103*2e-5), Differs},
		{89_400, 0, "note", -0.0055 / math.Sqrt(0.897*0.103*2e-5), Noted},
		{88_800, 0.01, "note", -0.0115 / math.Sqrt(0.894*0.106*2e-5), Close}, // by our own sampling error
		{88_600, 0.01, "", -0.0135 / math.Sqrt(0.893*0.107*2e-5), Differs},
	} {
		r := newStudy(100_000, 2, "a")
		r.Rows[0].Tally, r.Rows[1].Tally = binomial(50, 100), binomial(c.covered, 100_000)
		r.Published = &Published{Tolerance: c.tolerance, Rows: []PublishedRow{
			{Labels: Labels{N: "2"}, Coverage: 0.9, Digits: 3, Replications: 100_000, Note: c.note},
		}}
		j := r.Judge()
		if got := j.Rows[1]; got.Verdict != c.verdict || math.Abs(got.Z-c.z) > 1e-9 {
			t.Errorf("%+v: %s with z = %v", c, got.Verdict, got.Z)
		}
		if j.Rows[0].Published != nil || j.Largest != 1 || j.Agrees+j.Close+j.Noted+j.Differs != 1 || r.Differs() != (c.verdict == Differs) {
			t.Errorf("%+v: judgement %+v", c, j)
		}
	}
}

func TestAStatementFailsOnlyBeyondSamplingError(t *testing.T) {
	r := newStudy(10_000, 2, "a", "b")
	for i, covered := range []int64{8920, 8800, 9500, 9600} {
		r.Rows[i].Tally = binomial(covered, 10_000)
	}
	r.Expect = []Statement{
		{Where: Selection{Band: {"a"}}, AtLeast: new(0.9), AtMost: new(0.945)},
		{Where: Selection{N: {"1", "2"}, Band: {"b"}}, AtLeast: new(0.9)},
		{Where: Selection{N: {"2"}}, AtMost: new(0.945)},
		{Where: Selection{N: {"3"}}, AtMost: new(0.1)},
	}
	outcomes := r.Expectations()
	for i, failing := range [][]int{nil, {1}, {3}, nil} {
		if !slices.Equal(outcomes[i].Failing, failing) {
			t.Errorf("statement %d fails in rows %v, want %v", i, outcomes[i].Failing, failing)
		}
	}
	if o := outcomes[0]; o.Lowest != 0.892 || o.Highest != 0.95 || o.Worst != 0 || o.Limit != zLimit(6) || !r.Differs() {
		t.Errorf("outcome %+v", o)
	}
}
