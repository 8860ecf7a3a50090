package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/parser"
)

type kind uint8

const (
	number kind = iota
	pi
	variable
	applied // an operation on args
)

type node struct {
	kind  kind
	value float64 // of a number or pi
	index int     // of a variable
	op    *operation
	args  []*node
}

func apply(op *operation, args ...*node) *node { return &node{kind: applied, op: op, args: args} }

func (n *node) any(holds func(*node) bool) bool {
	return holds(n) || slices.ContainsFunc(n.args, func(arg *node) bool { return arg.any(holds) })
}

// buildTree hands the parser a text in which token i, unless it is a symbol,
// is the name ti. So expr's integers, keywords and built-in functions never arise.
func buildTree(tokens []token) (*node, error) {
	words := make([]string, len(tokens))
	for i, t := range tokens {
		words[i] = t.symbol
		if t.symbol == "" {
			words[i] = "t" + strconv.Itoa(i)
		}
	}
	tree, err := parser.ParseWithConfig(strings.Join(words, " "), &conf.Config{})
	if err != nil {
		return nil, errors.New("the formula is nested too deeply") // checkOrder has ruled out the rest
	}
	c := copier{tokens: tokens}
	root := c.copy(tree.Node)
	return root, c.err
}

// A copier turns expr's tree into ours.
type copier struct {
	tokens []token
	nodes  int
	err    error
}

func (c *copier) copy(from ast.Node) *node {
	// In a < b < c the parser uses b twice, so a short text can be a huge tree.
	if c.nodes++; c.nodes > 2*MaxLength {
		c.err = errors.New("the formula has too many chained comparisons")
		return nil
	}
	switch from := from.(type) {
	case *ast.IdentifierNode:
		return c.token(from).leaf
	case *ast.UnaryNode:
		if from.Operator == "+" {
			return c.copy(from.Node)
		}
		return apply(negate, c.copy(from.Node))
	case *ast.BinaryNode:
		op := operators[from.Operator]
		if from.Operator == "&&" { // a < b < c
			op = multiply
		}
		return apply(op, c.copy(from.Left), c.copy(from.Right))
	case *ast.CallNode:
		call := apply(c.token(from.Callee).function)
		for _, arg := range from.Arguments {
			if call.op.many && len(call.args) == 2 {
				call = apply(call.op, call)
			}
			call.args = append(call.args, c.copy(arg))
		}
		return call
	}
	c.err = fmt.Errorf("the formula has a part that is not arithmetic (%T)", from)
	return nil
}

func (c *copier) token(name ast.Node) token {
	i, _ := strconv.Atoi(name.String()[1:]) // buildTree wrote the name
	return c.tokens[i]
}

// write writes the canonical text: no spaces, and only the brackets that are needed.
func (n *node) write(b *strings.Builder, vars []string) {
	switch {
	case n.kind == number && math.IsInf(n.value, 0):
		b.WriteString("inf")
	case n.kind == number:
		b.WriteString(strconv.FormatFloat(n.value, 'g', -1, 64))
	case n.kind == pi:
		b.WriteString("pi")
	case n.kind == variable:
		b.WriteString(vars[n.index])
	case n.op == negate:
		b.WriteString("-")
		n.args[0].writeOperand(b, vars, powerRank)
	case n.op.rank == 0:
		before := n.op.name + "("
		for _, arg := range n.args {
			b.WriteString(before)
			arg.write(b, vars)
			before = ","
		}
		b.WriteString(")")
	default:
		left, right := n.op.rank, n.op.rank+1
		if n.op.rank == comparisonRank || n.op.rank == powerRank {
			left++
		}
		n.args[0].writeOperand(b, vars, left)
		b.WriteString(n.op.name)
		n.args[1].writeOperand(b, vars, right)
	}
}

// writeOperand brackets n if its operator ranks below least.
func (n *node) writeOperand(b *strings.Builder, vars []string, least int) {
	if n.kind != applied || n.op.rank == 0 || n.op.rank >= least {
		n.write(b, vars)
		return
	}
	b.WriteString("(")
	n.write(b, vars)
	b.WriteString(")")
}
