package rng_test

import (
	"testing"

	"github.com/bandsim/bandsim/rng"
)

func mustLaw(t testing.TB, text string) rng.Law {
	t.Helper()
	law, err := rng.ParseLaw(text)
	if err != nil {
		t.Fatal(err)
	}
	return law
}

func mustDesign(t testing.TB, text string) rng.Design {
	t.Helper()
	design, err := rng.ParseDesign(text)
	if err != nil {
		t.Fatal(err)
	}
	return design
}

func mustEmpirical(t testing.TB, values ...float64) rng.Law {
	t.Helper()
	law, err := rng.Empirical(values)
	if err != nil {
		t.Fatal(err)
	}
	return law
}

// draw returns n rows of the block of streams that starts at first.
func draw(law rng.Law, key rng.Key, first uint64, n int) rng.Block {
	var s rng.Stream
	s.Seek(key, first)
	dst := make(rng.Block, n)
	law.Fill(dst, &s)
	return dst
}
