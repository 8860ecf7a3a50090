package critical

import "testing"

var typical = Shape{K: 3, Length: 2.1, DF: 47.3, Delta: 0.2, Gamma: 0.05, Ends: [2]float64{2, 2.2}}

func BenchmarkFarawaySunTail(b *testing.B) {
	for b.Loop() {
		FarawaySun(&typical, 2.6)
	}
}

func BenchmarkFarawaySunRoot(b *testing.B) {
	for b.Loop() {
		FarawaySunRoot(&typical, 0.05, 2.51)
	}
}

func BenchmarkRoot(b *testing.B) {
	for name, tail := range map[string]Tail{
		"tube": Tube, "naiman": Naiman, "line": ExactLine, "constant-width": ExactConstantWidth,
		"sphere": NewSphere(parabola(-1, 1), 1, false).Tail,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Root(tail, &typical, 0.05); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkTableAt(b *testing.B) {
	table := NewTable(Tube, Shape{DF: 48}, 0.05)
	for b.Loop() {
		table.At(typical.Length, typical.DF)
	}
}

func BenchmarkSphereReset(b *testing.B) {
	var sphere Sphere
	curve := parabola(-1, 1)
	for b.Loop() {
		sphere.Reset(curve, 1, false)
	}
}
