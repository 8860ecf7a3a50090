package rng_test

import (
	"testing"

	"github.com/bandsim/bandsim/rng"
)

// benchmarkFill draws blocks of n = 50 as a study does, seeking before each.
func benchmarkFill(b *testing.B, law rng.Law) {
	var s rng.Stream
	key, dst := rng.NewKey(1), make(rng.Block, 50)
	b.ReportAllocs()
	for first := uint64(0); b.Loop(); first += rng.Lanes {
		s.Seek(key, first)
		law.Fill(dst, &s)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(dst)*rng.Lanes), "ns/draw")
}

func BenchmarkLaw(b *testing.B) {
	for _, text := range []string{
		"normal", "contaminated(0.1,3)", "t(5)", "laplace", "logistic", "uniform", "exponential", "gamma(0.5)", "gamma(2)",
		"lognormal(1)", "abs-normal(1)", "abs-normal(2.5)", "abs-uniform(2)", "abs-uniform(2.5)", "ar1(0.5)",
	} {
		b.Run(text, func(b *testing.B) { benchmarkFill(b, mustLaw(b, text)) })
	}
	b.Run("empirical", func(b *testing.B) { benchmarkFill(b, mustEmpirical(b, 1, 2, 4, 8, 16)) })
}

func BenchmarkDesign(b *testing.B) {
	for _, text := range []string{"uniform(0,1)", "normal(0,1)"} {
		b.Run(text, func(b *testing.B) { benchmarkFill(b, mustDesign(b, text)) })
	}
}

func BenchmarkSeek(b *testing.B) {
	var s rng.Stream
	key := rng.NewKey(1)
	for first := uint64(0); b.Loop(); first += rng.Lanes {
		s.Seek(key, first)
	}
}

func BenchmarkWords(b *testing.B) {
	var s rng.Stream
	dst := make([]rng.Words, 50)
	for b.Loop() {
		s.Words(dst)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(dst)*rng.Lanes), "ns/draw")
}
