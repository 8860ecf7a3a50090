package vec

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// generated holds every kernel that takes random arguments of one length.
var generated = map[string]any{}

// sameBits fails unless run gives the same numbers on every path that this
// processor has. All NaNs count as one.
func sameBits(t *testing.T, run func() []float64) {
	t.Helper()
	defer func(before InstructionSet) { level = before }(level)
	level = Off
	want := run()
	for level = AVX2; level <= Best(); level++ {
		for i, got := range run() {
			if bothNaN := math.IsNaN(got) && math.IsNaN(want[i]); !bothNaN && math.Float64bits(got) != math.Float64bits(want[i]) {
				t.Fatalf("%v: number %d is %v, and %v in plain Go", level, i, got, want[i])
			}
		}
	}
}

func TestPathsGiveTheSameBits(t *testing.T) {
	for name, kernel := range generated {
		t.Run(name, func(t *testing.T) {
			f := reflect.ValueOf(kernel)
			for seed := range uint64(12) {
				sameBits(t, func() (numbers []float64) {
					maker := argumentMaker{rand.New(rand.NewPCG(seed, 1)), 7 + 3*int(seed), seed % 3}
					arguments := make([]reflect.Value, f.Type().NumIn())
					for i := range arguments {
						arguments[i] = reflect.New(f.Type().In(i)).Elem()
						maker.fill(arguments[i])
					}
					f.Call(arguments)
					for _, argument := range arguments {
						numbers = appendNumbers(numbers, argument)
					}
					return numbers
				})
			}
		})
	}
}

// argumentMaker draws positive numbers (style 0), signed ones (1), or signed ones
// with zeros, infinities and NaN among them (2).
type argumentMaker struct {
	*rand.Rand
	length int
	style  uint64
}

func (m argumentMaker) fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		m.fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), m.length, m.length))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			m.fill(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			m.fill(v.Field(i))
		}
	case reflect.Float64:
		v.SetFloat(m.number())
	case reflect.Int, reflect.Int32:
		v.SetInt(m.Int64N(int64(m.length)))
	case reflect.Uint64:
		v.SetUint(m.Uint64())
	}
}

func (m argumentMaker) number() float64 {
	switch {
	case m.style == 0:
		return m.ExpFloat64()
	case m.style == 2 && m.IntN(40) == 0:
		return []float64{0, math.Copysign(0, -1), 1, math.Inf(1), math.Inf(-1), math.NaN()}[m.IntN(6)]
	}
	return m.NormFloat64()
}

func appendNumbers(numbers []float64, v reflect.Value) []float64 {
	switch v.Kind() {
	case reflect.Pointer:
		return appendNumbers(numbers, v.Elem())
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			numbers = appendNumbers(numbers, v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			numbers = appendNumbers(numbers, v.Field(i))
		}
	case reflect.Float64:
		return append(numbers, v.Float())
	case reflect.Uint16, reflect.Uint64:
		return append(numbers, float64(v.Uint()>>32), float64(uint32(v.Uint())))
	}
	return numbers
}

func TestConfigureCapsTheLevel(t *testing.T) {
	defer func(before InstructionSet) { level = before }(level)
	for text, want := range map[string]InstructionSet{"off": Off, " AVX2": min(AVX2, Best()), "avx512": Best(), "": Best()} {
		if err := Configure(text); err != nil || Level() != want {
			t.Errorf("Configure(%q) gives %v, %v; want %v", text, Level(), err, want)
		}
	}
	if Configure("sse") == nil {
		t.Error("an unknown instruction set was accepted")
	}
}
