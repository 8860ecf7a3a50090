// Command ziggurat writes the assembly twin of zigguratGo in package vec.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	layers       = 1024
	rowBytes     = 128
	vectorBytes  = 32
	greaterEqual = 0x1d
)

func main() {
	build.TEXT("zigguratAVX2", build.NOSPLIT, "func(dst, outside, words []byte, edges *byte, exponent uint64, start float64)")
	dst := build.Load(build.Param("dst").Base(), build.GP64())
	rows := build.Load(build.Param("dst").Len(), build.GP64())
	outside := build.Load(build.Param("outside").Base(), build.GP64())
	words := build.Load(build.Param("words").Base(), build.GP64())
	edges := build.Load(build.Param("edges"), build.GP64())
	exponent, start, magnitude := broadcast("exponent"), broadcast("start"), build.YMM()
	build.VPCMPEQD(magnitude, magnitude, magnitude)
	build.VPSRLQ(operand.U8(1), magnitude, magnitude)

	build.TESTQ(rows, rows)
	build.JZ(operand.LabelRef("done"))
	build.Label("row")
	mask := build.GP32()
	for v := range rowBytes / vectorBytes {
		at := operand.Mem{Base: words, Disp: v * vectorBytes}
		even, odd := edgePairs(edges, at), edgePairs(edges, at.Offset(8))
		width, above, x := build.YMM(), build.YMM(), build.YMM()
		build.VUNPCKLPD(odd, even, width)
		build.VUNPCKHPD(odd, even, above)

		build.VMOVDQU(at, x)
		build.VPSRLQ(operand.U8(12), x, x)
		build.VPOR(exponent, x, x)
		build.VSUBPD(start, x, x)
		build.VMULPD(width, x, x)
		build.VMOVUPD(x, operand.Mem{Base: dst, Disp: v * vectorBytes})

		build.VANDPD(magnitude, x, x)
		build.VCMPPD(operand.U8(greaterEqual), above, x, x)
		if v == 0 {
			build.VMOVMSKPD(x, mask)
			continue
		}
		bits := build.GP32()
		build.VMOVMSKPD(x, bits)
		build.SHLL(operand.U8(4*v), bits)
		build.ORL(bits, mask)
	}
	build.MOVW(mask.As16(), operand.Mem{Base: outside})
	build.ADDQ(operand.U32(rowBytes), dst)
	build.ADDQ(operand.U32(rowBytes), words)
	build.ADDQ(operand.U8(2), outside)
	build.DECQ(rows)
	build.JNZ(operand.LabelRef("row"))

	build.Label("done")
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

func broadcast(name string) reg.VecVirtual {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := build.YMM()
	build.VBROADCASTSD(parameter.Addr, v)
	return v
}

// edgePairs loads the edges of a word's layer and of the layer above, which are
// neighbours in memory, and the same for the word two lanes on.
func edgePairs(edges reg.Register, word operand.Mem) reg.VecVirtual {
	pair := func(word operand.Mem) operand.Mem {
		layer := build.GP64()
		build.MOVL(word, layer.As32())
		build.ANDL(operand.U32(layers-1), layer.As32())
		return operand.Mem{Base: edges, Index: layer, Scale: 8}
	}
	v := build.YMM()
	build.VMOVUPD(pair(word), v.AsX())
	build.VINSERTF128(operand.U8(1), pair(word.Offset(16)), v, v)
	return v
}
