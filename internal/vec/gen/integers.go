package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var sizes = types.SizesFor("gc", "amd64")

// kind is the basic type of an expression.
func (t *translator) kind(e ast.Expr) types.BasicKind {
	if typed := t.info.TypeOf(e); typed != nil {
		if basic, ok := types.Default(typed).Underlying().(*types.Basic); ok {
			return basic.Kind()
		}
	}
	return types.Invalid
}

func (t *translator) wholeConstant(e ast.Expr) (int, bool) {
	if value := t.info.Types[e].Value; value != nil {
		whole, exact := constant.Int64Val(constant.ToInt(value))
		return int(whole), exact
	}
	return 0, false
}

func (t *translator) shiftCount(e ast.Expr) int {
	count, ok := t.wholeConstant(e)
	if !ok {
		panic(t.refuse(e, "a shift must be constant"))
	}
	return count
}

// integer computes an int. The register that it returns must not be changed.
func (t *translator) integer(e ast.Expr) reg.Register {
	if register, ok := t.integers[t.object(e)]; ok {
		return register
	}
	result := t.GP64()
	if whole, ok := t.wholeConstant(e); ok {
		t.MOVQ(operand.I32(whole), result)
		return result
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if t.parameters[t.object(e)] {
			return t.Load(t.Param(e.Name), result)
		}
	case *ast.IndexExpr:
		if t.kind(e) == types.Int32 {
			t.MOVLQSX(t.address(e), result)
		} else {
			t.MOVQ(t.address(e), result)
		}
		return result
	case *ast.CallExpr:
		switch t.text(e.Fun) {
		case "len":
			return t.Load(t.Param(t.text(e.Args[0])).Len(), result)
		case "int":
			return t.integer(e.Args[0])
		}
	case *ast.BinaryExpr:
		t.MOVQ(t.integer(e.X), result)
		switch e.Op {
		case token.SHL:
			t.SHLQ(operand.U8(t.shiftCount(e.Y)), result)
		case token.SHR:
			t.SARQ(operand.U8(t.shiftCount(e.Y)), result)
		case token.ADD:
			t.ADDQ(t.integer(e.Y), result)
		case token.SUB:
			t.SUBQ(t.integer(e.Y), result)
		case token.AND:
			t.ANDQ(t.integer(e.Y), result)
		case token.MUL:
			t.IMULQ(t.integer(e.Y), result)
		default:
			panic(t.refuse(e, "this operator is not translated"))
		}
		return result

	}
	panic(t.refuse(e, "this int is not translated"))
}

// jump goes to the label if a comparison of ints holds, or if it does not.
func (t *translator) jump(condition ast.Expr, holds bool, to string) {
	comparison, ok := ast.Unparen(condition).(*ast.BinaryExpr)
	if !ok || t.kind(comparison.X) != types.Int && t.kind(comparison.X) != types.Int32 {
		panic(t.refuse(condition, "only a comparison of ints can branch; use pick"))
	}
	clear(t.scratch)
	t.CMPQ(t.integer(comparison.X), t.integer(comparison.Y))
	t.jumpOn(comparison.Op, holds, to)
}

func (t *translator) jumpOn(comparison token.Token, holds bool, to string) {
	jumps := map[token.Token][2]func(operand.Op){
		token.LSS: {t.JL, t.JGE}, token.GEQ: {t.JGE, t.JL}, token.GTR: {t.JG, t.JLE},
		token.LEQ: {t.JLE, t.JG}, token.EQL: {t.JE, t.JNE}, token.NEQ: {t.JNE, t.JE},
	}[comparison]
	if holds {
		jumps[0](operand.LabelRef(to))
	} else {
		jumps[1](operand.LabelRef(to))
	}
}

// base returns a parameter's pointer.
func (t *translator) base(name *ast.Ident) reg.Register {
	if held := t.bases[name.Name]; held != nil {
		return held
	}
	if !t.parameters[t.object(name)] {
		panic(t.refuse(name, "only a parameter can be indexed"))
	}
	return t.forStatement("&"+name.Name, func() reg.Register {
		if _, isSlice := t.info.TypeOf(name).Underlying().(*types.Slice); isSlice {
			return t.Load(t.Param(name.Name).Base(), t.GP64())
		}
		return t.Load(t.Param(name.Name), t.GP64())
	})
}

// forStatement computes something once for all the vectors of a statement.
func (t *translator) forStatement(key string, compute func() reg.Register) reg.Register {
	if t.scratch[key] == nil {
		t.scratch[key] = compute()
	}
	return t.scratch[key]
}

// address locates a parameter's target, one of its fields or one of its elements.
func (t *translator) address(e ast.Expr) operand.Mem {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return operand.Mem{Base: t.base(e)}
	case *ast.StarExpr:
		return t.address(e.X)
	case *ast.SelectorExpr:
		fields := t.info.TypeOf(e.X).Underlying().(*types.Pointer).Elem().Underlying().(*types.Struct)
		var all []*types.Var
		for field := range fields.Fields() {
			if all = append(all, field); field.Name() == e.Sel.Name {
				return t.address(e.X).Offset(int(sizes.Offsetsof(all)[len(all)-1]))
			}
		}
	case *ast.IndexExpr:
		return t.element(t.address(e.X), e.Index, int(sizes.Sizeof(t.info.TypeOf(e))))
	}
	panic(t.refuse(e, "this has no address"))
}

func (t *translator) element(start operand.Mem, index ast.Expr, size int) operand.Mem {
	if whole, ok := t.wholeConstant(index); ok {
		return start.Offset(whole * size)
	}
	if sum, ok := ast.Unparen(index).(*ast.BinaryExpr); ok && (sum.Op == token.ADD || sum.Op == token.SUB) {
		if whole, ok := t.wholeConstant(sum.Y); ok {
			if sum.Op == token.SUB {
				whole = -whole
			}
			return t.element(start, sum.X, size).Offset(whole * size)
		}
	}
	if size <= 8 {
		return start.Idx(t.forStatement("#"+t.text(index), func() reg.Register { return t.integer(index) }), uint8(size))
	}
	toBytes := func() reg.Register {
		offset := t.GP64()
		t.MOVQ(t.integer(index), offset)
		t.SHLQ(operand.U8(7), offset) // a Row is 128 bytes
		return offset
	}
	// A loop's own index is used in most statements, so its offset is kept.
	if object := t.object(index); object != nil && t.rangeIndex[object] {
		if t.rowOffset[object] == nil {
			t.rowOffset[object] = toBytes()
		}
		return start.Idx(t.rowOffset[object], 1)
	}
	return start.Idx(t.forStatement("*"+t.text(index), toBytes), 1)
}

// laneAddress locates vector v of an expression row[l].
func (t *translator) laneAddress(e ast.Expr, v int) operand.Mem {
	row, ok := ast.Unparen(e).(*ast.IndexExpr)
	if !ok || t.lane == nil || t.object(row.Index) != t.lane {
		panic(t.refuse(e, "only a lane of a row can be stored"))
	}
	return t.address(row.X).Offset(8 * (t.firstLane + v*t.width))
}
