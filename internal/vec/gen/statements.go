package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// translator writes one variant. Inside a loop over lanes each statement is
// written once for every vector in flight.
type translator struct {
	*build.Context
	*source
	variant
	constants *[]uint64
	labels    int
	inlined   int // the depth of inlined calls

	parameters map[types.Object]bool
	reassigned map[types.Object]bool
	rangeIndex map[types.Object]bool
	integers   map[types.Object]reg.Register
	vectors    map[types.Object]*vectorVariable

	lane      types.Object // the variable of the enclosing loop over lanes
	firstLane int          // of the first vector in flight
	inFlights []int        // the vectors that the current statement is written for

	bases     map[string]reg.Register // pointers held for the current innermost loop
	scratch   map[string]reg.Register // addresses and broadcasts held for the current statement
	rowOffset map[types.Object]reg.Register
}

// vectorVariable is a register for each vector in flight, or one for all.
type vectorVariable struct {
	registers [lanes / 4]reg.Register
	uniform   bool
}

func newTranslator(asm *build.Context, src *source, v variant, constants *[]uint64) *translator {
	t := &translator{Context: asm, source: src, variant: v, constants: constants, inFlights: []int{0},
		parameters: map[types.Object]bool{}, reassigned: map[types.Object]bool{}, rangeIndex: map[types.Object]bool{},
		integers: map[types.Object]reg.Register{}, vectors: map[types.Object]*vectorVariable{},
		bases: map[string]reg.Register{}, scratch: map[string]reg.Register{}, rowOffset: map[types.Object]reg.Register{}}
	for _, field := range v.Type.Params.List {
		for _, name := range field.Names {
			t.parameters[src.info.ObjectOf(name)] = true
		}
	}
	t.findReassigned(v.Body)
	return t
}

func (t *translator) findReassigned(body *ast.BlockStmt) {
	ast.Inspect(body, func(node ast.Node) bool {
		if assign, ok := node.(*ast.AssignStmt); ok {
			for _, left := range assign.Lhs {
				if name, ok := left.(*ast.Ident); ok && t.info.Defs[name] == nil {
					t.reassigned[t.object(name)] = true
				}
			}
		}
		return true
	})
}

// object returns what a bare name refers to, or nil.
func (t *translator) object(e ast.Expr) types.Object {
	if name, ok := ast.Unparen(e).(*ast.Ident); ok {
		return t.info.ObjectOf(name)
	}
	return nil
}

func (t *translator) function() {
	_, loops := t.split()
	t.statements(loops)
	t.VZEROUPPER()
	t.RET()
}

func (t *translator) statements(list []ast.Stmt) {
	for _, statement := range list {
		clear(t.scratch)
		switch s := statement.(type) {
		case *ast.AssignStmt:
			t.assign(s)
		case *ast.IncDecStmt:
			t.ADDQ(operand.I8(map[token.Token]int{token.INC: 1, token.DEC: -1}[s.Tok]), t.changedInteger(s.X))
		case *ast.RangeStmt:
			t.rangeLoop(s)
		case *ast.ForStmt:
			if s.Init == nil || s.Cond == nil || s.Post == nil {
				panic(t.refuse(s.Body, "the loop needs all three parts"))
			}
			t.statements([]ast.Stmt{s.Init})
			t.loop(s.Body, func(holds bool, to string) { t.jump(s.Cond, holds, to) }, func() { t.statements([]ast.Stmt{s.Post}) })
		case *ast.IfStmt:
			t.branch(s)
		case *ast.BlockStmt:
			t.statements(s.List)
		default:
			panic(t.refuse(s, "this kind of statement is not translated"))
		}
	}
}

func (t *translator) newLabel(name string) string {
	t.labels++
	return fmt.Sprint(name, t.labels)
}

// mark places a label. What was computed before it may not have been on every way in.
func (t *translator) mark(label string) {
	t.Label(label)
	clear(t.scratch)
	clear(t.rowOffset)
}

func (t *translator) overLanes(s *ast.RangeStmt) bool { return t.text(s.X) == "Lanes" }

func (t *translator) rangeLoop(s *ast.RangeStmt) {
	if s.Value != nil {
		panic(t.refuse(s.Value, "a range gives only its index"))
	}
	if t.overLanes(s) {
		t.lane, t.inFlights = t.object(s.Key), []int{0, 1, 2, 3}[:t.inFlight]
		for t.firstLane = 0; t.firstLane < lanes; t.firstLane += t.inFlight * t.width {
			t.statements(s.Body.List)
		}
		t.lane, t.inFlights = nil, []int{0}
		return
	}
	index, end := t.GP64(), t.GP64()
	if _, isSlice := t.info.TypeOf(s.X).Underlying().(*types.Slice); isSlice {
		t.Load(t.Param(t.text(s.X)).Len(), end)
	} else {
		t.MOVQ(t.integer(s.X), end)
	}
	t.XORQ(index, index)
	if s.Key != nil {
		t.integers[t.object(s.Key)], t.rangeIndex[t.object(s.Key)] = index, true
	}
	t.loop(s.Body, func(holds bool, to string) {
		t.CMPQ(index, end)
		t.jumpOn(token.LSS, holds, to)
	}, func() { t.INCQ(index) })
}

func (t *translator) loop(body *ast.BlockStmt, test func(holds bool, to string), step func()) {
	top, end := t.newLabel("loop"), t.newLabel("end")
	test(false, end)
	t.holdBases(body)
	t.mark(top)
	t.statements(body.List)
	step()
	test(true, top)
	t.mark(end)
	clear(t.bases)
}

// holdBases loads the pointers that an innermost loop uses, as many as leave
// registers for its own work. Elsewhere a pointer is loaded where it is used.
func (t *translator) holdBases(body *ast.BlockStmt) {
	const most = 8
	innermost := true
	var names []*ast.Ident
	ast.Inspect(body, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.ForStmt:
			innermost = false
		case *ast.RangeStmt:
			innermost = innermost && t.overLanes(n)
		case *ast.IndexExpr:
			if name, ok := n.X.(*ast.Ident); ok && t.parameters[t.object(name)] {
				names = append(names, name)
			}
		}
		return true
	})
	for _, name := range names {
		if innermost && len(t.bases) < most {
			t.bases[name.Name] = t.base(name)
		}
	}
}

func (t *translator) branch(s *ast.IfStmt) {
	if s.Init != nil {
		t.statements([]ast.Stmt{s.Init})
	}
	otherwise := t.newLabel("else")
	t.jump(s.Cond, false, otherwise)
	t.statements(s.Body.List)
	if s.Else == nil {
		t.mark(otherwise)
		return
	}
	end := t.newLabel("end")
	t.JMP(operand.LabelRef(end))
	t.mark(otherwise)
	t.statements([]ast.Stmt{s.Else})
	t.mark(end)
}
