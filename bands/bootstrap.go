package bands

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/bandsim/bandsim/estimators"
	"github.com/bandsim/bandsim/internal/vec"
	"github.com/bandsim/bandsim/rng"
)

// mostPooled bounds n·B for balanced resampling, which holds that many indices.
const mostPooled = 1 << 28

// bootstrap is the band of Hall and Pittelkow (1990): resample the residuals,
// refit, and scale the templates to hold the resamples' errors (f̂* − f̂)/s*.
// Estimated weights are held fixed.
func bootstrap(r *request) (procedure, error) {
	plan := resampledPlan{scale: "symmetric"}
	var err error
	if plan.fit, err = r.linearFit(fitTraits{}); err != nil {
		return nil, err
	}
	if plan.target, err = r.oneOf(optTarget, targetCurve); err != nil {
		return nil, err
	}
	if plan.sides, err = r.sides(); err != nil {
		return nil, err
	}
	if plan.templates, err = r.templates(plan.sides); err != nil {
		return nil, err
	}
	if plan.sides.both() {
		plan.scale = r.word(optScale)
	}
	count, err := r.count(optResamples, 499, MaxResamples)
	if err != nil {
		return nil, err
	}
	balanced := r.word(optResampling) == "balanced"
	if balanced {
		if int64(r.N)*int64(count) > mostPooled {
			return nil, refuse(optResampling, "balanced resampling would hold %d copies of %d residuals, and the limit is %d in all; use resampling: ordinary, or fewer resamples", count, r.N, mostPooled)
		}
		r.reserve(r.N * count / 32)
	}
	plan.stream = r.word(optResampling) + " resampling"
	plan.newScheme = func(fit *linearFit) scheme { return newResidualScheme(fit, balanced, count) }
	plan.assumes = "the curve is in the model; independent errors of one law, with " + plan.fit.variances()
	return newResampledBand(r, plan)
}

// templates reads each limit's template. An open side borrows the other's.
func (r *request) templates(limited sides) (templates [2]template, err error) {
	for side, own := range [2]option{over: optUpperTemplate, under: optLowerTemplate} {
		if !r.given(own) {
			own = optTemplate
		}
		if limited[side] {
			if templates[side], err = r.template(own); err != nil {
				return templates, err
			}
		}
	}
	if r.given(optTemplate) && !r.read[optTemplate] {
		return templates, refuse(optTemplate, "template has no effect, since each limit has its own; leave it out")
	}
	for side := range templates {
		if !limited[side] {
			templates[side] = templates[1-side]
		}
	}
	return templates, nil
}

// residualScheme resamples the residuals √w·r. They are centred, which changes
// nothing for an unweighted fit with an intercept, and otherwise keeps f̂* about f̂.
type residualScheme struct {
	*linearFit
	urn       urn
	residuals []float64
	total     float64 // their sum of squares
	// whitened are the orthonormal columns times √w.
	whitened, toBeta [][]float64
	words            []vec.Words
	drawn, z         vec.Block
	squares, rss, df vec.Row
}

func newResidualScheme(fit *linearFit, balanced bool, count int) *residualScheme {
	n, k := fit.N, fit.basis.Size()
	s := &residualScheme{linearFit: fit, residuals: make([]float64, n), whitened: matrix(k, n), toBeta: matrix(k, k),
		words: make([]vec.Words, n), drawn: vec.NewBlock(n), z: vec.NewBlock(k)}
	s.df.Fill(float64(n - k))
	switch {
	case !balanced:
		s.urn = withReplacement{}
	case n <= math.MaxUint8:
		s.urn = &pool[uint8]{items: make([]uint8, n*count)}
	default:
		s.urn = &pool[uint32]{items: make([]uint32, n*count)}
	}
	return s
}

func (s *residualScheme) start(observed *view, lane int) {
	design := s.ls.Lane(lane)
	s.ls.Residuals().Lane(s.residuals, lane)
	for i, w := range design.Weights {
		root := math.Sqrt(w)
		s.residuals[i] *= root
		for j, column := range design.Columns {
			s.whitened[j][i] = root * column[i]
		}
	}
	floats.AddConst(-vec.Sum(s.residuals)/float64(s.N), s.residuals)
	s.total = floats.Dot(s.residuals, s.residuals)
	transposed(s.toBeta, observed.fit, 0)
	s.urn.refill(s.N)
}

func (s *residualScheme) next(fit *estimators.LinearFit, count int, stream *rng.Stream) vec.Mask {
	stream.Words(s.words)
	s.urn.draw(s.drawn, count, s.residuals, s.words)
	vec.Project(s.z, s.drawn, s.whitened)
	vec.Project(fit.Beta, s.z, s.toBeta)
	vec.Inner(&s.squares, s.drawn, s.drawn)
	vec.Inner(&s.rss, s.z, s.z)
	vec.Difference(s.rss.Block(), s.squares.Block(), s.rss.Block())
	// Residuals that are zero but for rounding must not pass for a resample with scatter.
	vec.ShiftScale(s.squares.Block(), s.squares.Block(), -s.total, 1)
	vec.RootMean(&fit.S, &s.rss, &s.df, &s.squares, 1e-12)
	return vec.IsNaN(&fit.S)
}

// urn deals values into the first lanes of a block, one random word a value.
type urn interface {
	refill(n int)
	draw(dst vec.Block, lanes int, values []float64, words []vec.Words)
}

type withReplacement struct{}

func (withReplacement) refill(int) {}

func (withReplacement) draw(dst vec.Block, lanes int, values []float64, words []vec.Words) {
	for i := range dst {
		for lane, word := range words[i][:lanes] {
			dst[i][lane] = values[below(word, len(values))]
		}
	}
}

// pool deals without replacement from B copies of each index, so that every
// residual is used equally often (Davison, Hinkley and Schechtman, 1986).
type pool[T uint8 | uint32] struct{ items []T }

func (p *pool[T]) refill(n int) {
	p.items = p.items[:cap(p.items)]
	for i := range n {
		p.items[i] = T(i)
	}
	// A copy cannot be interrupted, so none is long.
	longest := n * (1 + 1<<16/n)
	for done := n; done < len(p.items); {
		done += copy(p.items[done:], p.items[:min(done, longest)])
	}
}

func (p *pool[T]) draw(dst vec.Block, lanes int, values []float64, words []vec.Words) {
	for i := range dst {
		p.deal(dst[i][:lanes], values, words[i][:lanes])
	}
}

// deal is Fisher and Yates's shuffle. Finding four places before touching any is
// what lets the processor overlap their loads and stores.
func (p *pool[T]) deal(dst, values []float64, words []uint64) {
	items := p.items
	for len(words) >= 4 && len(dst) >= 4 && len(items) >= 4 {
		left := len(items)
		a, b, c, d := below(words[0], left), below(words[1], left-1), below(words[2], left-2), below(words[3], left-3)
		var first, second, third, fourth T
		first, items[a] = items[a], items[left-1]
		second, items[b] = items[b], items[left-2]
		third, items[c] = items[c], items[left-3]
		fourth, items[d] = items[d], items[left-4]
		dst[0], dst[1], dst[2], dst[3] = values[first], values[second], values[third], values[fourth]
		dst, words, items = dst[4:], words[4:], items[:left-4]
	}
	for i, word := range words {
		j, last := below(word, len(items)), len(items)-1
		dst[i] = values[items[j]]
		items[j], items = items[last], items[:last]
	}
	p.items = items
}

// below is uniform on 0..m−1, to within m/2⁶⁴.
func below(word uint64, m int) uint64 {
	high, _ := bits.Mul64(word, uint64(m))
	return high
}
