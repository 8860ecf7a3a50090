package rng

import "math/rand/v2"

// Law is a law of errors. The built-in ones have mean 0 and variance 1, but for
// t with at most 2 degrees of freedom, which keeps scale 1.
type Law interface {
	// Fill draws one data set's errors into each lane of dst, using for each
	// lane that lane of the stream and no other randomness. Many goroutines
	// call it at once, each with its own block and stream.
	Fill(dst Block, s *Stream)

	// String returns the law with its parameters, such as "t(3)". Streams are
	// keyed on it, so equal laws must give equal texts, and unequal laws unequal.
	String() string
}

// PerLane returns the Law, with the given text as its String, that calls draw to
// fill each data set's errors in turn. This is the easy way to write a law; draw
// should standardise the errors itself, and must not keep its arguments.
func PerLane(text string, draw func(errors []float64, r *rand.Rand)) Law {
	return &law{text, func(dst Block, s *Stream) {
		w := s.workspace()
		if w.rand == nil {
			w.source.state = &w.state
			w.rand = rand.New(&w.source)
		}
		if len(w.column) < len(dst) {
			w.column = make([]float64, len(dst))
		}
		column := w.column[:len(dst):len(dst)]
		for lane := range Lanes {
			w.source.lane = lane
			clear(column)
			draw(column, w.rand)
			for i, e := range column {
				dst[i][lane] = e
			}
		}
	}}
}

// sampler is the Fill of a law or a design.
type sampler func(dst Block, s *Stream)

// law is a sampler with its text.
type law struct {
	text string
	fill sampler
}

func (l *law) Fill(dst Block, s *Stream) { l.fill(dst, s) }
func (l *law) String() string            { return l.text }

// inChunks makes a sampler of one that takes at most chunkRows rows and as many
// rows of scratch.
func inChunks(fill func(dst, extra Block, s *Stream)) sampler {
	return func(dst Block, s *Stream) {
		for from := 0; from < len(dst); from += chunkRows {
			part := chunk(dst, from)
			fill(part, s.workspace().extra[:len(part)], s)
		}
	}
}
