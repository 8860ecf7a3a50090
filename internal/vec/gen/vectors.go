package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (t *translator) vector() reg.Register {
	if t.target == avx512 {
		return t.ZMM()
	}
	return t.YMM()
}

// uniform reports whether an expression is the same in every lane.
func (t *translator) uniform(e ast.Expr) bool {
	same := true
	ast.Inspect(e, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok {
			object := t.info.ObjectOf(name)
			if variable := t.vectors[object]; object != nil && object == t.lane || variable != nil && !variable.uniform {
				same = false
			}
		}
		return same
	})
	return same
}

// constant returns the address of a vector that holds the word in every lane.
func (t *translator) constant(word uint64) operand.Mem {
	if !slices.Contains(*t.constants, word) {
		*t.constants = append(*t.constants, word)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol("constants"), 8*avx512.width*slices.Index(*t.constants, word))
}

// stored returns where an expression's value already is, or nil.
func (t *translator) stored(e ast.Expr, v int) operand.Op {
	if value := t.info.Types[e].Value; value != nil {
		if t.kind(e) == types.Uint64 {
			word, _ := constant.Uint64Val(value)
			return t.constant(word)
		}
		number, _ := constant.Float64Val(value)
		return t.constant(math.Float64bits(number))
	}
	if variable := t.vectors[t.object(e)]; variable != nil {
		if variable.uniform {
			return variable.registers[0]
		}
		return variable.registers[v]
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		if t.lane != nil && t.object(e.Index) == t.lane {
			return t.laneAddress(e, v)
		}
	case *ast.CallExpr:
		if t.isConversion(e) {
			return t.stored(e.Args[0], v)
		}
	}
	return nil
}

// isConversion reports whether a call leaves its argument's bits as they are.
func (t *translator) isConversion(e *ast.CallExpr) bool {
	name := t.text(e.Fun)
	return name == "math.Float64bits" || name == "math.Float64frombits" || name == "float64" && t.kind(e.Args[0]) == types.Float64
}

// operand gives an expression's value in a register or in memory.
func (t *translator) operand(e ast.Expr, v int) operand.Op {
	if place := t.stored(e, v); place != nil {
		return place
	}
	return t.inRegister(e, v)
}

// inRegister gives an expression's value in a register that must not be changed.
func (t *translator) inRegister(e ast.Expr, v int) reg.Register {
	if register, ok := t.stored(e, v).(reg.Register); ok {
		return register
	}
	compute := func() reg.Register { return t.into(t.vector(), e, v) }
	if t.uniform(e) {
		return t.forStatement(types.TypeString(t.info.TypeOf(e), nil)+" "+t.text(e), compute)
	}
	return compute()
}

// into computes an expression in dst, which only its last instruction writes.
func (t *translator) into(dst reg.Register, e ast.Expr, v int) reg.Register {
	if place := t.stored(e, v); place != nil {
		t.VMOVUPD(place, dst)
		return dst
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if !t.parameters[t.object(e)] {
			panic(t.refuse(e, "this is not a parameter or a variable of the loops"))
		}
		parameter, err := t.Param(e.Name).Resolve()
		if err != nil {
			panic(t.refuse(e, err.Error()))
		}
		t.VBROADCASTSD(parameter.Addr, dst)
	case *ast.IndexExpr:
		t.VBROADCASTSD(t.address(e), dst)
	case *ast.UnaryExpr:
		if e.Op != token.SUB || t.kind(e) != types.Float64 {
			panic(t.refuse(e, "this operator is not translated"))
		}
		t.refuseBareProduct(e.X)
		t.VXORPD(t.constant(1<<63), t.inRegister(e.X, v), dst)
	case *ast.BinaryExpr:
		t.binary(dst, e, v)
	case *ast.CallExpr:
		t.call(dst, e, v)
	default:
		panic(t.refuse(e, "this expression is not translated"))
	}
	return dst
}

func (t *translator) refuseBareProduct(e ast.Expr) {
	if product, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && product.Op == token.MUL && t.info.Types[e].Value == nil {
		panic(t.refuse(e, "write float64(a * b), or the product may be fused with a sum"))
	}
}

func (t *translator) binary(dst reg.Register, e *ast.BinaryExpr, v int) {
	instructions := map[token.Token]func(...operand.Op){token.ADD: t.VADDPD, token.SUB: t.VSUBPD, token.MUL: t.VMULPD, token.QUO: t.VDIVPD}
	if t.kind(e) == types.Uint64 {
		instructions = map[token.Token]func(...operand.Op){token.ADD: t.VPADDQ, token.SUB: t.VPSUBQ,
			token.AND: t.VANDPD, token.OR: t.VORPD, token.XOR: t.VXORPD, token.SHL: t.VPSLLQ, token.SHR: t.VPSRLQ}
	}
	left, right := e.X, e.Y
	switch {
	case instructions[e.Op] == nil || t.kind(e) != types.Uint64 && t.kind(e) != types.Float64:
		panic(t.refuse(e, "this operator is not translated"))
	case e.Op == token.SHL || e.Op == token.SHR:
		instructions[e.Op](operand.U8(t.shiftCount(right)), t.inRegister(left, v), dst)
		return
	case e.Op == token.ADD || e.Op == token.SUB:
		t.refuseBareProduct(left)
		t.refuseBareProduct(right)
	}
	// Only the right operand can be in memory.
	if _, inMemory := t.stored(left, v).(operand.Mem); inMemory && e.Op != token.SUB && e.Op != token.QUO {
		left, right = right, left
	}
	first := t.inRegister(left, v)
	instructions[e.Op](t.operand(right, v), first, dst)
}

func (t *translator) call(dst reg.Register, e *ast.CallExpr, v int) {
	if t.isConversion(e) {
		t.into(dst, e.Args[0], v)
		return
	}
	const roundDown = 9 // towards minus infinity, raising no exception
	switch name := t.text(e.Fun); {
	case name == "math.Sqrt":
		t.VSQRTPD(t.operand(e.Args[0], v), dst)
	case name == "math.Abs":
		t.VANDPD(t.constant(1<<63-1), t.inRegister(e.Args[0], v), dst)
	case name == "math.Floor" && t.target == avx512:
		t.VRNDSCALEPD(operand.U8(roundDown), t.operand(e.Args[0], v), dst)
	case name == "math.Floor":
		t.VROUNDPD(operand.U8(roundDown), t.operand(e.Args[0], v), dst)
	case name == "larger":
		t.VMAXPD(t.operand(e.Args[1], v), t.inRegister(e.Args[0], v), dst)
	case name == "smaller":
		t.VMINPD(t.operand(e.Args[1], v), t.inRegister(e.Args[0], v), dst)
	case name == "pick" && t.target == avx512:
		t.VBLENDMPD(t.operand(e.Args[1], v), t.inRegister(e.Args[2], v), t.condition(e.Args[0], v), dst)
	case name == "pick":
		t.VBLENDVPD(t.condition(e.Args[0], v), t.operand(e.Args[1], v), t.inRegister(e.Args[2], v), dst)
	case name == "bits.RotateLeft64":
		t.rotate(dst, t.inRegister(e.Args[0], v), t.shiftCount(e.Args[1])&63)
	case t.functions[name] != nil:
		t.inline(dst, t.functions[name], e.Args, v)
	default:
		panic(t.refuse(e, "this function is not translated"))
	}
}

func (t *translator) rotate(dst, word reg.Register, count int) {
	if t.target == avx512 {
		t.VPROLQ(operand.U8(count), word, dst)
		return
	}
	high, low := t.vector(), t.vector()
	t.VPSLLQ(operand.U8(count), word, high)
	t.VPSRLQ(operand.U8(64-count), word, low)
	t.VORPD(high, low, dst)
}

// inline writes out a function of assignments and one return, for vector v.
func (t *translator) inline(dst reg.Register, f *ast.FuncDecl, arguments []ast.Expr, v int) {
	last, ok := f.Body.List[len(f.Body.List)-1].(*ast.ReturnStmt)
	if !ok || len(last.Results) != 1 {
		panic(t.refuse(f.Name, "an inlined function ends by returning one value"))
	}
	t.findReassigned(f.Body)
	bound := map[types.Object]*vectorVariable{}
	for _, field := range f.Type.Params.List {
		for _, name := range field.Names {
			object, variable := t.object(name), new(vectorVariable)
			t.refuseBareProduct(arguments[len(bound)])
			if variable.registers[v] = t.inRegister(arguments[len(bound)], v); t.reassigned[object] {
				own := t.vector()
				t.VMOVUPD(variable.registers[v], own)
				variable.registers[v] = own
			}
			bound[object] = variable
		}
	}
	for object, variable := range bound {
		t.vectors[object] = variable
	}
	inFlights, scratch := t.inFlights, t.scratch
	t.inFlights, t.scratch, t.inlined = []int{v}, map[string]reg.Register{}, t.inlined+1
	t.statements(f.Body.List[:len(f.Body.List)-1])
	t.refuseBareProduct(last.Results[0])
	t.into(dst, last.Results[0], v)
	t.inFlights, t.scratch, t.inlined = inFlights, scratch, t.inlined-1
}

// condition computes comparisons joined by && and ||: a vector of all-ones and
// zeros for AVX2, a mask register for AVX-512.
func (t *translator) condition(e ast.Expr, v int) reg.Register {
	comparison, ok := ast.Unparen(e).(*ast.BinaryExpr)
	if !ok {
		panic(t.refuse(e, "this condition is not translated"))
	}
	result, and, or := t.vector(), t.VANDPD, t.VORPD
	if t.target == avx512 {
		result = t.K()
		and = func(k ...operand.Op) { t.KANDB(k[0], k[1], k[2]) }
		or = func(k ...operand.Op) { t.KORB(k[0], k[1], k[2]) }
	}
	// As in Go, every comparison with NaN is false but !=.
	predicates := map[token.Token]uint8{token.EQL: 0x00, token.NEQ: 0x04, token.LSS: 0x11, token.LEQ: 0x12, token.GEQ: 0x1d, token.GTR: 0x1e}
	switch predicate, compares := predicates[comparison.Op]; {
	case comparison.Op == token.LAND:
		and(t.condition(comparison.X, v), t.condition(comparison.Y, v), result)
	case comparison.Op == token.LOR:
		or(t.condition(comparison.X, v), t.condition(comparison.Y, v), result)
	case compares && t.kind(comparison.X) == types.Float64:
		t.VCMPPD(operand.U8(predicate), t.operand(comparison.Y, v), t.inRegister(comparison.X, v), result)
	default:
		panic(t.refuse(e, "only floats can be compared"))
	}
	return result
}
