package main

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// assign takes =, := and the op= forms.
func (t *translator) assign(s *ast.AssignStmt) {
	if len(s.Lhs) != len(s.Rhs) {
		panic(t.refuse(s, "each name needs its own value"))
	}
	rights := s.Rhs
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		if t.kind(s.Lhs[0]) == types.Uint16 {
			t.setMaskBits(s)
			return
		}
		whole := &ast.BinaryExpr{X: s.Lhs[0], Op: s.Tok - token.ADD_ASSIGN + token.ADD, Y: s.Rhs[0]}
		t.info.Types[whole] = types.TypeAndValue{Type: t.info.TypeOf(s.Lhs[0])}
		rights = []ast.Expr{whole}
	}
	if t.kind(s.Lhs[0]) == types.Int {
		t.assignIntegers(s, rights)
		return
	}
	for _, right := range s.Rhs {
		if s.Tok != token.MUL_ASSIGN && s.Tok != token.QUO_ASSIGN {
			t.refuseBareProduct(right)
		}
	}
	for _, v := range t.inFlights {
		t.assignVectors(s, rights, v)
	}
}

func (t *translator) assignIntegers(s *ast.AssignStmt, rights []ast.Expr) {
	values := make([]reg.Register, len(rights))
	for i, right := range rights {
		values[i] = t.GP64()
		t.MOVQ(t.integer(right), values[i])
	}
	for i, left := range s.Lhs {
		if name, ok := left.(*ast.Ident); ok && t.info.Defs[name] != nil {
			t.integers[t.object(left)] = values[i]
			delete(t.rowOffset, t.object(left))
		} else {
			t.MOVQ(values[i], t.changedInteger(left))
		}
	}
}

func (t *translator) changedInteger(e ast.Expr) reg.Register {
	register, ok := t.integers[t.object(e)]
	if !ok {
		panic(t.refuse(e, "only a local int can be changed"))
	}
	delete(t.rowOffset, t.object(e))
	return register
}

// assignVectors writes the assignment for vector v of those in flight.
func (t *translator) assignVectors(s *ast.AssignStmt, rights []ast.Expr, v int) {
	if old := t.vectors[t.object(s.Lhs[0])]; old != nil && len(rights) == 1 && s.Tok != token.DEFINE {
		t.into(old.registers[v], rights[0], v)
		return
	}
	values := make([]reg.Register, len(rights))
	for i, right := range rights {
		switch object := t.object(s.Lhs[i]); {
		case object == nil && len(rights) == 1, s.Tok == token.DEFINE && !t.reassigned[object] && t.uniform(right):
			values[i] = t.inRegister(right, v)
		default:
			values[i] = t.into(t.vector(), right, v)
		}
	}
	for i, left := range s.Lhs {
		name, isName := left.(*ast.Ident)
		switch object := t.object(left); {
		case !isName:
			t.VMOVUPD(values[i], t.laneAddress(left, v))
		case t.info.Defs[name] != nil:
			if t.vectors[object] == nil {
				t.vectors[object] = new(vectorVariable)
			}
			t.vectors[object].registers[v] = values[i]
			t.vectors[object].uniform = !t.reassigned[object] && t.inlined == 0 && t.uniform(rights[i])
			if t.lane == nil && t.inlined == 0 && !t.vectors[object].uniform {
				panic(t.refuse(left, "a variable outside the loop over lanes must be assigned once"))
			}
		case t.vectors[object] == nil:
			panic(t.refuse(left, "only a local variable can be changed"))
		default:
			t.VMOVUPD(values[i], t.vectors[object].registers[v])
		}
	}
}

// setMaskBits takes mask |= bit(condition) << l.
func (t *translator) setMaskBits(s *ast.AssignStmt) {
	shift, _ := s.Rhs[0].(*ast.BinaryExpr)
	if s.Tok != token.OR_ASSIGN || shift == nil || shift.Op != token.SHL || t.object(shift.Y) != t.lane {
		panic(t.refuse(s, "a mask is set by mask |= bit(condition) << l"))
	}
	call, _ := shift.X.(*ast.CallExpr)
	if call == nil || t.text(call.Fun) != "bit" {
		panic(t.refuse(s, "a mask is set by mask |= bit(condition) << l"))
	}
	all := t.GP32()
	t.XORL(all, all)
	for _, v := range t.inFlights {
		bits := t.GP32()
		if t.target == avx512 {
			t.KMOVB(t.condition(call.Args[0], v), bits)
		} else {
			t.VMOVMSKPD(t.condition(call.Args[0], v), bits)
		}
		t.SHLL(operand.U8(t.firstLane+v*t.width), bits)
		t.ORL(bits, all)
	}
	t.ORW(all.As16(), t.address(s.Lhs[0]))
}
