package vec

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

// The words are those of the reference C code from the state 1, 2, 3, 4.
func TestXoshiroMatchesItsReference(t *testing.T) {
	var state Generators
	state.A[5], state.B[5], state.C[5], state.D[5] = 1, 2, 3, 4
	words := make([]Words, 6)
	Xoshiro(words, &state)
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162} {
		if words[i][5] != want {
			t.Errorf("word %d is %d; want %d", i, words[i][5], want)
		}
	}
}

func TestUnitIntervalStaysInside(t *testing.T) {
	dst := NewBlock(1)
	if UnitInterval(dst, []Words{{0, math.MaxUint64}}); dst[0][0] != 0x1p-53 || dst[0][1] != 1-0x1p-53 {
		t.Errorf("the extremes are %v", dst[0][:2])
	}
}

func TestZigguratMatchesItsDefinitionOnEveryPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var edges Edges
	for i := range edges {
		edges[i] = r.Float64()
	}
	words := make([]Words, 500)
	for i := range words {
		for l := range Lanes {
			words[i][l] = r.Uint64()
		}
	}
	for _, signed := range []bool{false, true} {
		sameBits(t, func() []float64 {
			dst, outside := NewBlock(len(words)), make([]Mask, len(words))
			Ziggurat(nil, nil, nil, &edges, signed)
			Ziggurat(dst, outside, words, &edges, signed)
			for i := range words {
				for l, word := range words[i] {
					if layer, x := ZigguratPoint(word, &edges, signed); dst[i][l] != x || outside[i].Has(l) != (math.Abs(x) >= edges[layer+1]) {
						t.Fatalf("%v: row %d, lane %d is wrong", level, i, l)
					}
				}
			}
			return dst.Flat()
		})
	}
}

func TestElementaryFunctionsAreAccurate(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	tiny := func(least float64) float64 { return math.Pow(least, r.Float64()) }
	signed := func(x float64) float64 { return math.Copysign(x, r.NormFloat64()) }
	for _, c := range []struct {
		name      string
		argument  func() float64
		kernel    func(b Block)
		want      func(float64) float64
		tolerance float64
	}{
		{"exp", func() float64 { return signed(700 * tiny(1e-4)) }, func(b Block) { PortableExp(b, 1, 0) }, math.Exp, 1e-15},
		{"expm1", func() float64 { return signed(10 * tiny(1e-20)) }, func(b Block) { PortableExp(b, 1, -1) }, math.Expm1, 1e-15},
		{"log", func() float64 { return math.Exp(signed(700 * tiny(1e-15))) }, PortableLog, math.Log, 1e-15},
		{"quantile", func() float64 { return 0.5 + signed(0.5-tiny(1e-10)/2) }, func(b Block) { NormalQuantile(b, NewBlock(len(b))) }, mathext.NormalQuantile, 4e-15},
		{"far quantile", func() float64 { return tiny(0x1p-53) / 2 }, func(b Block) { NormalQuantile(b, NewBlock(len(b))) }, mathext.NormalQuantile, 1e-10},
		{"polar", r.Float64, func(b Block) { PolarCoordinate(b, b, 3) }, func(u float64) float64 { return math.Sqrt(3*u) * math.Sin(math.Pi*(u-0.5)) }, 2e-15},
	} {
		b := NewBlock(2000)
		var arguments []float64
		for i := range b.Flat() {
			arguments = append(arguments, c.argument())
			b.Flat()[i] = arguments[i]
		}
		c.kernel(b)
		for i, got := range b.Flat() {
			want := c.want(arguments[i])
			if near := math.Abs(got-want) <= c.tolerance*math.Abs(want); !near {
				t.Errorf("%s(%v) is %v; want %v", c.name, arguments[i], got, want)
				break
			}
		}
	}
}
