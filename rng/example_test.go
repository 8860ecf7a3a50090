package rng_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/bandsim/bandsim/rng"
)

// A replication has the same errors wherever its block starts.
func ExampleStream_Seek() {
	key := rng.NewKey(1, "my study")
	var s rng.Stream
	a, b := make(rng.Block, 50), make(rng.Block, 50)
	s.Seek(key, 1_000_000_000)
	s.Normal(a)
	s.Seek(key, 1_000_000_003)
	s.Normal(b)
	fmt.Println(a[49][3] == b[49][0])
	// Output: true
}

// A name can be registered only once in a program.
var registerTwoPoint = sync.OnceValue(func() error {
	return rng.Register(rng.Family{
		Name:       "two-point",
		Parameters: []string{"p"},
		Summary:    "High with probability p, else low",
		New: func(parameters []float64) (rng.Law, error) {
			p := parameters[0]
			if p < 0.001 || p > 0.999 {
				return nil, errors.New("p must be from 0.001 to 0.999")
			}
			high := math.Sqrt((1 - p) / p) // for mean 0 and variance 1
			return rng.PerLane(fmt.Sprintf("two-point(%v)", p), func(e []float64, r *rand.Rand) {
				for i := range e {
					e[i] = -1 / high
					if r.Float64() < p {
						e[i] = high
					}
				}
			}), nil
		},
	})
})

// Once a family is registered, a scenario can say "errors: two-point(1/5)".
func ExampleRegister() {
	if err := registerTwoPoint(); err != nil {
		log.Fatal(err)
	}
	law, err := rng.ParseLaw("two-point(1/5)")
	if err != nil {
		log.Fatal(err)
	}
	var s rng.Stream
	s.Seek(rng.NewKey(1, law.String()), 0)
	block := make(rng.Block, 1000)
	law.Fill(block, &s)

	var squares float64
	for _, e := range block.Flat() {
		squares += e * e
	}
	fmt.Printf("%v has variance %.1f\n", law, squares/float64(len(block)*rng.Lanes))
	// Output: two-point(0.2) has variance 1.0
}
