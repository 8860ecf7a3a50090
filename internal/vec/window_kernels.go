package vec

// squaredBendsGo sets dst[i] to scale·(y[i] − 2y[i+1] + y[i+2])².
//
//vec:kernel SquaredBends custom
func squaredBendsGo(dst, y Block, scale float64) {
	need(len(dst)+2, len(y))
	for i := range dst {
		factor := scale
		for l := range Lanes {
			bend := y[i][l] - y[i+1][l] + (y[i+2][l] - y[i+1][l])
			dst[i][l] = float64(factor * bend * bend)
		}
	}
}

// A sweep is a list of stops. Each holds stopSize ints: whether to empty the
// running sums, where its additions end, and the row that it writes.
const stopSize = 3

// Sweep is a plan for sums of parabolic weights over sliding windows. It keeps
// running sums of v, d·v and d²·v, v being a source row and d its offset.
type Sweep struct {
	stops, sources  []int
	offsets, shapes []float64
	rows            int
}

// Reset empties the plan and keeps its memory.
func (s *Sweep) Reset() {
	*s = Sweep{stops: s.stops[:0], sources: s.sources[:0], offsets: s.offsets[:0], shapes: s.shapes[:0]}
}

// Add plans to add a source row, at an offset, to the running sums.
func (s *Sweep) Add(source int, offset float64) {
	s.sources, s.offsets = append(s.sources, source), append(s.offsets, offset)
	s.rows = max(s.rows, source+1)
}

// Stop plans to add Σ (1 − (d − centre)²)·v to the target row. The sum is over
// the rows added since the last stop, and unless fresh over that stop's too.
func (s *Sweep) Stop(target int, centre float64, fresh bool) {
	s.stops = append(s.stops, int(bit(fresh)), len(s.sources), target)
	s.shapes = append(s.shapes, 1-float64(centre*centre), 2*centre, 0)
	s.rows = max(s.rows, target+1)
}

// Run carries out the plan, starting from zeros in dst.
func (s *Sweep) Run(dst, src Block) {
	need(s.rows, len(dst), len(src))
	clear(dst)
	sweep(dst, src, s.stops, s.sources, s.offsets, s.shapes)
}

// sweepGo is Sweep.Run.
//
//vec:kernel sweep custom
func sweepGo(dst, src Block, stops, sources []int, offsets, shapes []float64) {
	for l := range Lanes {
		m0, m1, m2 := 0.0, 0.0, 0.0
		next := 0
		for stop := 0; stop < len(stops); stop += stopSize {
			if stops[stop] != 0 {
				m0 = 0
				m1 = 0
				m2 = 0
			}
			end := stops[stop+1]
			for j := next; j < end; j++ {
				d := offsets[j]
				square := float64(d * d)
				i := sources[j]
				m0 += src[i][l]
				m1 += float64(d * src[i][l])
				m2 += float64(square * src[i][l])
			}
			next = end
			target := stops[stop+2]
			dst[target][l] += float64(shapes[stop]*m0) + float64(shapes[stop+1]*m1) - m2
		}
	}
}

// overGo sets dst[i] to top[i]/src[i].
//
//vec:kernel Over
func overGo(dst Block, top []float64, src Block) {
	need(len(dst), len(top), len(src))
	for i := range dst {
		value := top[i]
		for l := range Lanes {
			dst[i][l] = value / src[i][l]
		}
	}
}

// inverseSquareGo sets dst[i] to (1 + slope·x[i])⁻².
//
//vec:kernel InverseSquare
func inverseSquareGo(dst, x Block, slope *Row) {
	need(len(dst), len(x))
	for i := range dst {
		for l := range Lanes {
			root := 1 + float64(slope[l]*x[i][l])
			dst[i][l] = 1 / (root * root)
		}
	}
}
