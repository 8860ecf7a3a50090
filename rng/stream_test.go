package rng_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// pinned holds a hash of what each law and design draws. If one changes, stored
// results can no longer be extended, and StreamVersion must change with it.
var pinned = map[string]string{
	"abs-normal(1)":        "75e7974c68c82f33",
	"abs-normal(1.5)":      "79706359f4aff312",
	"abs-normal(2)":        "cb8901614293ef60",
	"abs-uniform(0.3)":     "7e46040e0868205b",
	"abs-uniform(2)":       "86cc9342234b4b43",
	"ar1(0.6)":             "e268c22b1bb0f19d",
	"contaminated(1/3, 3)": "5d4c9844bbb4abdb",
	"empirical":            "4e1af278ea5a71bf",
	"exponential":          "c13cf839a1cf2cae",
	"gamma(0.5)":           "a1bbc835bf238f6d",
	"gamma(3)":             "060903ca3e224f02",
	"laplace":              "7131ce14d5db9958",
	"logistic":             "058d7c5bc45486b0",
	"lognormal(1)":         "8ba09e8c8f2f6eb9",
	"normal":               "de68fc86b9056090",
	"normal(0.1, 3)":       "471a7b9d47705c32",
	"t(1)":                 "9b2da3d1e972482d",
	"t(5)":                 "bdcfedeceb31842b",
	"uniform":              "b4d559b63012754f",
	"uniform(-1, 2.1)":     "2dd0f0014b1497e3",
}

func pinnedLaw(t *testing.T, text string) rng.Law {
	t.Helper()
	if text == "empirical" {
		return mustEmpirical(t, 0.1, -2.3, 0.7, 11)
	}
	if design, err := rng.ParseDesign(text); err == nil {
		return design
	}
	return mustLaw(t, text)
}

func TestTheStreamIsPinnedOnEveryPath(t *testing.T) {
	if rng.StreamVersion != 1 {
		t.Fatal("the hashes are those of version 1")
	}
	defer func(before vec.InstructionSet) { _ = vec.Configure(before.String()) }(vec.Level())
	for level := vec.Off; level <= vec.Best(); level++ {
		if err := vec.Configure(level.String()); err != nil {
			t.Fatal(err)
		}
		t.Logf("on the path %v", vec.Level())
		for text, want := range pinned {
			law := pinnedLaw(t, text)
			key := rng.NewKey(1995, "cell", law.String()).Derive("errors").At(3)
			var message []byte
			for _, x := range draw(law, key, 1e9, 5003).Flat() { // enough to reach the ziggurats' tails
				message = binary.LittleEndian.AppendUint64(message, math.Float64bits(x))
			}
			if got := fmt.Sprintf("%.8x", sha256.Sum256(message)); got != want {
				t.Errorf("%v: the hash of %s is %s; want %s", level, text, got, want)
			}
		}
	}
}

func TestAStreamIsTheSameInAnyLane(t *testing.T) {
	laws := []rng.Law{rng.PerLane("outside", func(errors []float64, r *rand.Rand) {
		for i := range errors {
			errors[i] = r.NormFloat64()
		}
	})}
	for text := range pinned {
		laws = append(laws, pinnedLaw(t, text))
	}
	for _, law := range laws {
		var used rng.Stream
		key := rng.NewKey(7)
		a, b := draw(law, key, 1<<40, 300), make(rng.Block, 300)
		law.Fill(b[:77], &used)
		law.Fill(nil, &used)
		if n := testing.AllocsPerRun(2, func() {
			used.Seek(key, 1<<40+5)
			law.Fill(b, &used)
		}); n > 0 {
			t.Errorf("%v allocates %v times", law, n)
		}
		for i := range a {
			if !slices.Equal(a[i][5:], b[i][:rng.Lanes-5]) {
				t.Fatalf("%v: row %d depends on the lane or on what was drawn before", law, i)
			}
		}
	}
}

func TestASourceFollowsItsLane(t *testing.T) {
	var whole, single rng.Stream
	source := single.Source(9)
	whole.Seek(rng.NewKey(8), 32)
	single.Seek(rng.NewKey(8), 32)
	words := make([]rng.Words, 100)
	whole.Words(words)
	for i := range words {
		if got := source.Uint64(); got != words[i][9] {
			t.Fatalf("word %d is %#x; want %#x", i, got, words[i][9])
		}
	}
	if single.Source(8).Uint64() != words[0][8] {
		t.Error("another lane was advanced")
	}
}

func TestKeysAreDistinct(t *testing.T) {
	k := rng.NewKey(1)
	keys := []rng.Key{
		{}, rng.Key{}.At(0), k, rng.NewKey(2), rng.NewKey(1, ""), rng.NewKey(1, "ab", "c"), rng.NewKey(1, "a", "bc"), rng.NewKey(1, "abc"),
		k.Derive(""), k.Derive("abc"), k.At(0), k.At(1), k.At(0).At(1), k.At(1).At(0), k.At(1).Derive("abc"), k.Derive("abc").At(1),
	}
	seen := map[uint64]bool{}
	for i, key := range keys {
		var s rng.Stream
		s.Seek(key, 0)
		words := make([]rng.Words, 4)
		s.Words(words)
		for _, row := range words {
			for _, word := range row {
				if seen[word] {
					t.Fatalf("key %d repeats a word", i)
				}
				seen[word] = true
			}
		}
	}
}

// Streams whose numbers differ in one bit must differ in each bit of their first
// words half of the time. The statistic is χ² on 64·4 degrees of freedom.
func TestStreamNumbersAvalanche(t *testing.T) {
	const pairs = 250 * rng.Lanes
	for _, bit := range []int{0, 1, 2, 3, 4, 5, 9, 16, 30, 47, 63} {
		var flips [4][64]float64
		var s rng.Stream
		a, b := make([]rng.Words, len(flips)), make([]rng.Words, len(flips))
		for block := range uint64(pairs / rng.Lanes) {
			s.Seek(rng.NewKey(9), block<<32)
			s.Words(a)
			s.Seek(rng.NewKey(9), block<<32+1<<bit)
			s.Words(b)
			for i := range a {
				for lane := range a[i] {
					for differing := a[i][lane] ^ b[i][lane]; differing != 0; differing &= differing - 1 {
						flips[i][bits.TrailingZeros64(differing)]++
					}
				}
			}
		}
		var chi float64
		for i := range flips {
			for _, count := range flips[i] {
				chi += (count - pairs/2) * (count - pairs/2) / (pairs / 4)
			}
		}
		checkZ(t, fmt.Sprint("χ² for bit ", bit), chi, 256, math.Sqrt(2*256))
	}
}

// Each pair of series has 64,000 terms, which shows a correlation of 0.025.
func TestNeighboursAreIndependent(t *testing.T) {
	normal, key := mustLaw(t, "normal"), rng.NewKey(10)
	const blocks, rows = 4000, 3
	uncorrelated := func(what string, a, b []float64) {
		se := 1 / math.Sqrt(float64(len(a)))
		checkZ(t, "the correlation of "+what, stat.Correlation(a, b, nil), 0, se)
		var products float64
		for i := range a {
			products += (a[i]*a[i] - 1) * (b[i]*b[i] - 1) / 2
		}
		checkZ(t, "the correlation of the squares of "+what, products*se*se, 0, se)
	}
	for what, at := range map[string]func(i uint64) rng.Block{
		"seeds":   func(i uint64) rng.Block { return draw(normal, rng.NewKey(i), 0, rows) },
		"indices": func(i uint64) rng.Block { return draw(normal, key.At(i), 0, rows) },
		"labels":  func(i uint64) rng.Block { return draw(normal, key.Derive(fmt.Sprint(i)), 0, rows) },
		"blocks":  func(i uint64) rng.Block { return draw(normal, key, i*rng.Lanes, rows) },
	} {
		var series [rows][]float64
		for i := range uint64(blocks) {
			for j, row := range at(i) {
				series[j] = append(series[j], row[:]...)
			}
		}
		for j, x := range series {
			for _, lag := range []int{1, 4, 8, rng.Lanes - 1, rng.Lanes, rng.Lanes + 1, 2 * rng.Lanes} {
				uncorrelated(fmt.Sprintf("%s at lag %d", what, lag), x[lag:], x[:len(x)-lag])
			}
			uncorrelated(what+" down a lane", x, series[(j+1)%rows])
		}
	}
}

func TestGammaOfABadShapeIsNaN(t *testing.T) {
	var s rng.Stream
	for _, shape := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		dst := make(rng.Block, 2)
		if s.Gamma(dst, shape); !math.IsNaN(dst[1][15]) {
			t.Errorf("shape %v gives %v", shape, dst[1][15])
		}
	}
}
