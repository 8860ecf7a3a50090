package formula

// chunk is how many values a Batch takes at a time, so that its scratch stays
// in the cache however long the columns are.
const chunk = 256

// Batch evaluates a formula on whole columns, with the same bits as
// [Formula.Eval] and much less time a value. It is not safe for concurrent use.
type Batch struct {
	root    *node
	scratch []*[chunk]float64 // a stack of intermediate results
}

// NewBatch returns a Batch for f.
func (f *Formula) NewBatch() *Batch { return &Batch{root: f.folded} }

// Eval sets dst[i] to the formula's value at element i of the columns, which
// are in the order of the variables. A column of length 1 is a constant, the
// column of an unused variable may be nil, and dst may be one of the columns.
// Only the first call allocates.
func (b *Batch) Eval(dst []float64, columns ...[]float64) {
	for from := 0; from < len(dst); from += chunk {
		to := min(from+chunk, len(dst))
		copy(dst[from:to], b.eval(b.root, 0, columns, from, to))
	}
}

// eval returns n's values, in a column or in the scratch at the given level.
func (b *Batch) eval(n *node, level int, columns [][]float64, from, to int) []float64 {
	for len(b.scratch) <= level {
		b.scratch = append(b.scratch, new([chunk]float64))
	}
	out := b.scratch[level][:to-from]
	switch {
	case n.kind == variable && len(columns[n.index]) != 1:
		return columns[n.index][from:to]
	case n.kind == variable:
		return fill(out, columns[n.index][0])
	case n.kind == number:
		return fill(out, n.value)
	}
	var args [3][]float64
	for i, arg := range n.args {
		args[i] = b.eval(arg, level+i, columns, from, to)
	}
	n.op.each(out, args[0], args[1], args[2])
	return out
}

func fill(out []float64, value float64) []float64 {
	for i := range out {
		out[i] = value
	}
	return out
}

// each applies op to every element. The commonest operations are written out
// to save a call an element.
func (op *operation) each(out, a, b, c []float64) {
	switch {
	case op == add:
		for i := range out {
			out[i] = a[i] + b[i]
		}
	case op == subtract:
		for i := range out {
			out[i] = a[i] - b[i]
		}
	case op == multiply:
		for i := range out {
			out[i] = a[i] * b[i]
		}
	case op == divide:
		for i := range out {
			out[i] = a[i] / b[i]
		}
	case op == square:
		for i := range out {
			out[i] = a[i] * a[i]
		}
	case op == ifelse:
		for i := range out {
			out[i] = choose(a[i], b[i], c[i])
		}
	case op.one != nil:
		for i := range out {
			out[i] = op.one(a[i])
		}
	default:
		for i := range out {
			out[i] = op.two(a[i], b[i])
		}
	}
}
