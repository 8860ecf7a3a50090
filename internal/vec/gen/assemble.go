package main

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

const lanes = 16

// target is an instruction set, with the doubles in one of its vectors.
type target struct {
	name  string
	width int
}

var avx2, avx512 = target{"AVX2", 4}, target{"AVX512", 8}

// variant is one assembly function: a kernel with so many vectors in flight.
type variant struct {
	kernel
	target
	inFlight int
}

// avo hands out Y16 and above when it runs short, which only AVX-512 has.
var highRegister = regexp.MustCompile(`\b[XY](1[6-9]|2[0-9]|3[01])\b`)

// assemble gives each kernel as many vectors in flight as the registers hold.
func assemble(src *source, kernels []kernel) ([]byte, error) {
	var variants []variant
	for _, k := range kernels {
		for _, t := range []target{avx2, avx512} {
			v := variant{k, t, lanes / t.width}
			for {
				_, err := compile(src, v)
				if err == nil {
					break
				}
				if v.inFlight /= 2; v.inFlight == 0 {
					return nil, fmt.Errorf("%s for %s: %w", k.Name.Name, t.name, err)
				}
			}
			variants = append(variants, v)
		}
	}
	return compile(src, variants...)
}

func compile(src *source, variants ...variant) (text []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			refused, ok := cause.(refusal)
			if !ok {
				panic(cause)
			}
			err = refused
		}
	}()
	asm, constants := build.NewContext(), new([]uint64)
	for _, v := range variants {
		asm.Function(v.nameFor(v.target))
		asm.Attributes(attr.NOSPLIT)
		asm.SignatureExpr(frameSignature(src, v.kernel))
		newTranslator(asm, src, v, constants).function()
	}
	if len(*constants) > 0 {
		asm.StaticGlobal("constants")
		asm.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, word := range *constants {
			for range avx512.width {
				asm.AppendDatum(operand.U64(word))
			}
		}
	}
	file, err := asm.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	if text, err = printer.NewGoAsm(printer.Config{Name: "internal/vec/gen"}).Print(file); err != nil {
		return nil, err
	}
	if highRegister.Match(text) {
		return nil, errors.New("it needs more than sixteen vector registers")
	}
	// avo's comments repeat the frame's signature, which is not the kernel's.
	lines := slices.DeleteFunc(bytes.SplitAfter(text, []byte("\n")), func(line []byte) bool { return bytes.HasPrefix(line, []byte("// func ")) })
	return bytes.Join(lines, nil), nil
}

// frameSignature has the kernel's frame layout, in types that avo knows.
func frameSignature(src *source, k kernel) string {
	var parameters []string
	for _, field := range k.Type.Params.List {
		kind := src.text(field.Type)
		switch src.info.TypeOf(field.Type).Underlying().(type) {
		case *types.Slice:
			kind = "[]byte"
		case *types.Pointer:
			kind = "*byte"
		}
		for _, name := range field.Names {
			parameters = append(parameters, name.Name+" "+kind)
		}
	}
	return "func(" + strings.Join(parameters, ", ") + ")"
}

// refusal is Go that the translator does not take.
type refusal struct{ error }

func (s *source) refuse(node ast.Node, why string) refusal {
	return refusal{fmt.Errorf("%s: %s: %s", s.positions.Position(node.Pos()), s.text(node), why)}
}
