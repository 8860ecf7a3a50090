package formula

type evaluator func(values []float64) float64

var square = &operation{name: "square", one: func(a float64) float64 { return a * a }}

// fold returns a tree with the same values in which the constant parts are computed.
func fold(n *node) *node {
	switch n.kind {
	case variable:
		return n
	case number, pi:
		return &node{kind: number, value: n.value}
	}
	folded, constant := apply(n.op), true
	for _, arg := range n.args {
		arg = fold(arg)
		folded.args = append(folded.args, arg)
		constant = constant && arg.kind == number
	}
	switch {
	case constant:
		return &node{kind: number, value: compile(folded)(nil)}
	case n.op == raise && folded.args[1].kind == number && folded.args[1].value == 2:
		return apply(square, folded.args[0])
	}
	return folded
}

// compile turns a tree into closures. Each does one operation, so no
// processor can fuse a product with a sum.
func compile(n *node) evaluator {
	switch n.kind {
	case number, pi:
		value := n.value
		return func([]float64) float64 { return value }
	case variable:
		index := n.index
		return func(v []float64) float64 { return v[index] }
	}
	a := compile(n.args[0])
	if one := n.op.one; one != nil {
		return func(v []float64) float64 { return one(a(v)) }
	}
	b := compile(n.args[1])
	switch n.op {
	case add:
		return func(v []float64) float64 { return a(v) + b(v) }
	case subtract:
		return func(v []float64) float64 { return a(v) - b(v) }
	case multiply:
		return func(v []float64) float64 { return a(v) * b(v) }
	case divide:
		return func(v []float64) float64 { return a(v) / b(v) }
	case ifelse:
		c := compile(n.args[2])
		return func(v []float64) float64 { return choose(a(v), b(v), c(v)) }
	}
	two := n.op.two
	return func(v []float64) float64 { return two(a(v), b(v)) }
}
