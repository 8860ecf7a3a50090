package formula

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func mustParse(t testing.TB, text string, vars ...string) *Formula {
	t.Helper()
	f, err := Parse(text, vars...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// values holds formulas with their value at x = 3, n = 10.
var values = map[string]float64{
	"1/3": 1.0 / 3, "-x^2": -9, "x**2": 9, "2^3^2": 512, "2^-x*8": 1, "x^-2": 1.0 / 9, "(-x)^3": -27, "x^0": 1,
	"n-x-1": 6, "n/5/2": 1, "+x": 3, "--x": 3, "x - -1": 4, "X + N": 13, "4^0.5": 2, "2^20": 1 << 20,
	"9223372036854775807 + 1": 1 << 63, "100000000000000000000": 1e20, "1e-3": .001, ".5": .5, "5.": 5, "100_000": 1e5,
	"−x × 2 ÷ 3": -2, "x\u00a0+\t1\n": 4, "SIN(Pi/2)": 1, "cos(π)": -1, "ln(exp(2))": 2, "log10(1000)": 3, "log2(8)": 3,
	"x < 3": 0, "x <= 3": 1, "x > 2": 1, "x >= 4": 0, "x == 3": 1, "x != 3": 0, "1 < x < 2": 0, "1 < x < 4": 1,
	"ifelse(x > 1, n, log(-1))": 10, "ifelse(x < 1, 1, 2)": 2, "min(n, 5, x)": 3, "max(0,5)": 5,
	"mod(-1, x)": 2, "round(2.5)": 2, "floor(-0.5)": -1, "ceiling(0.2)": 1, "sign(-x)": -1, "abs((n + 1) / 2 - x) + 0.5": 3,
	"qnorm(0.975)": 1.959963984540054, "pnorm(-1.959963984540054)": .025, "dnorm(1)": .24197072451914337,
}

func TestValues(t *testing.T) {
	for text, want := range values {
		if got := mustParse(t, text, "x", "n").Eval([]float64{3, 10}); !(math.Abs(got-want) <= 1e-14*math.Abs(want)) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestNaNIsNotHidden(t *testing.T) {
	for _, text := range []string{"log(x) > 0", "ifelse(log(x), 1, 2)", "max(log(x), 1)", "log(x)^0", "1^log(x)", "sign(log(x))", "qnorm(x)"} {
		if got := mustParse(t, text, "x").Eval([]float64{-1}); !math.IsNaN(got) {
			t.Errorf("%s = %v, want NaN", text, got)
		}
	}
}

var faults = map[string]string{
	"": "is needed", "2x": "write * for a product", "2(x)": "write *", "x(2)": "write *", "(x)(x)": "write *",
	"0,5": "decimal point", "0,05": "decimal point", "10,000": "no commas", "sin(0,5)": "decimal point", "10 000": "no spaces",
	"1.2.3": "one decimal point", "010": "octal", "0x10": "unknown name", "1e999": "too large", "5%": "0.05",
	"sine(x)": "did you mean sin?", "xx": "did you mean x?", "y": "can use x, n", "e^x": "exp(a)", "sin x": "is a function",
	"x +": "missing after", "* x": "missing before", "sin()": "missing before", "(x": "not closed", "x)": "has no",
	"min(x)": "two or more", "ifelse(x, 1)": "three arguments", "mod(1, 2, 3)": "two arguments", "y = x": "unknown name", "x = 1": "==",
	"inf": "infinity", "x²": "^2", "x\x1b[31m": `\x1b`, "`x": "not closed", "(1, x)": "comma",
	// The rest of expr's language.
	"x > 0 ? 1 : 2": "ifelse", "true": "unknown name", "x and x": "unknown name", "x && x": "multiply", "[1]": "round brackets",
	`"a"`: "cannot be used", "1..3": "operator is missing", "len(x)": "unknown function", "x // n": "missing before", "x /* n */": "missing before",
	"x; x": "cannot be used", "!x": "cannot be used", "x | abs()": "cannot be used", "$env": "cannot be used",
}

func TestFaults(t *testing.T) {
	check := func(text, want string) {
		t.Helper()
		if _, err := Parse(text, "x", "n"); err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 400 {
			t.Errorf("%.40q: got %v, want a short error with %q", text, err, want)
		}
	}
	for text, want := range faults {
		check(text, want)
	}
	nested := func(open, inner, shut string, depth int) string {
		return strings.Repeat(open, depth) + inner + strings.Repeat(shut, depth)
	}
	check(nested("(", "x", ")", MaxDepth+1), "nested")
	check(nested("x+", "x", "", MaxLength/2), "limit")
	check(nested("(0<", "x", "<1)", MaxDepth), "chained")
	mustParse(t, nested("(", "x", ")", MaxDepth), "x")
	if got := mustParse(t, nested("x+", "x", "", MaxLength/2-1), "x").Eval([]float64{1}); got != MaxLength/2 {
		t.Errorf("the longest sum is %v", got)
	}
}

func TestNamesOfColumns(t *testing.T) {
	vars := []string{"a", "b", "a-b", "dose (mg)", "body weight", "body", "Sepal.Length", "t", "T", "in", "exp", "2020", "half-life"}
	at := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}
	for text, want := range map[string]float64{
		"a-b": -1, "`a-b`": 3, "Dose (mg)/2": 2, "body weight - body": -1, "sepal.length": 7, "T - t": 1,
		"in": 10, "exp + exp(0)": 12, "`2020` - 2020": -2008, "half-life-a": 12,
	} {
		if got := mustParse(t, text, vars...).Eval(at); got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
	if _, err := Parse("ab", "Ab", "aB"); err == nil {
		t.Error("a name that fits two variables was taken")
	}
	if f := mustParse(t, "0 * T", vars...); !f.Uses("T") || f.Uses("t") {
		t.Error("Uses does not tell T from t")
	}
}

// Streams are keyed on these texts: a change here changes users' results.
func TestCanonicalIsFrozen(t *testing.T) {
	for text, want := range map[string]string{
		"((I - .50)) / N": "(i-0.5)/n", "+1/3": "1/3", "-x**2": "-x^2", "(-x)^2": "(-x)^2", "2^3^x": "2^(3^x)", "x^-1": "x^(-1)",
		"x-(i-n)": "x-(i-n)", "(x-i)-n": "x-i-n", "LN(2*PI)": "log(2*pi)", "1000000": "1e+06", "0<x<1": "(0<x)*(x<1)",
		"max(x, i, n)": "max(max(x,i),n)", "ifelse(x ≥ 0, 1, −1)": "ifelse(x>=0,1,-1)",
	} {
		if got := mustParse(t, text, "x", "i", "n").Canonical(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestConstant(t *testing.T) {
	for text, want := range map[string]float64{"1/4": .25, "inf": math.Inf(1), "-Inf": math.Inf(-1), "-.inf": math.Inf(-1), "∞": math.Inf(1)} {
		if got, err := Constant(text); err != nil || got != want {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"1/0", "0/0", "inf - inf", "nan", "x", "info", "10^400"} {
		if got, err := Constant(text); err == nil {
			t.Errorf("%s = %v, want an error", text, got)
		}
	}
}

func TestBatchHasTheBitsOfEval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x, got := make([]float64, 2*chunk+7), make([]float64, 2*chunk+7)
	for i := range x {
		x[i] = 3 * random.NormFloat64()
	}
	n := []float64{10}
	for text := range values {
		f := mustParse(t, "x*x + ("+text+")", "x", "unused", "n")
		batch := f.NewBatch()
		copy(got, x)
		batch.Eval(got, got, nil, n)
		at := []float64{0, 0, 10}
		for i := range x {
			if at[0] = x[i]; !same(got[i], f.Eval(at)) {
				t.Fatalf("%s at %v: %v in a batch, %v alone", text, x[i], got[i], f.Eval(at))
			}
		}
		if allocs := testing.AllocsPerRun(3, func() { batch.Eval(got, x, nil, n); f.Eval(at) }); allocs != 0 {
			t.Errorf("%s allocates", text)
		}
	}
}

func TestCall(t *testing.T) {
	for text, want := range map[string][]string{
		" Normal ": {"normal"}, "normal()": {"normal"}, "abs-normal (2)": {"abs-normal", "2"},
		"f(a, g(b, c), [d, e])":       {"f", "a", "g(b, c)", "[d, e]"},
		`file("a, b).csv", Ann's x)`:  {"file", "a, b).csv", "Ann's x"},
		"file(My Data.csv, dose (g))": {"file", "My Data.csv", "dose (g)"},
	} {
		name, args, err := Call(text)
		if got := append([]string{name}, args...); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1", "(a)", "f(a", "f(a) + g(b)", "f(a,)", "f([a)]", "f(a])", "i / n"} {
		if _, _, err := Call(text); err == nil {
			t.Errorf("%q was taken as a call", text)
		}
	}
}

// FuzzParse checks that nothing panics, and that a formula's canonical text is
// a formula with the same value and the same canonical text.
func FuzzParse(f *testing.F) {
	for text := range values {
		f.Add(text)
	}
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _, _ = Call(text)
		if value, err := Constant(text); err == nil && math.IsNaN(value) {
			t.Fatal("a constant is NaN")
		}
		first, err := Parse(text, "x", "n")
		if err != nil || len(first.Canonical()) > MaxLength || strings.Count(first.Canonical(), "(") > MaxDepth {
			return
		}
		second := mustParse(t, first.Canonical(), "x", "n")
		var batch [1]float64
		first.NewBatch().Eval(batch[:], []float64{3}, []float64{10})
		if second.Canonical() != first.Canonical() || !same(batch[0], second.Eval([]float64{3, 10})) {
			t.Fatalf("%q and its canonical form %q differ", text, first.Canonical())
		}
	})
}

func BenchmarkEval(b *testing.B) {
	f, at := mustParse(b, "1 / (1 + 2*x)^2", "x"), []float64{.3}
	for b.Loop() {
		f.Eval(at)
	}
}

func BenchmarkBatchOf1000(b *testing.B) {
	batch, x, y := mustParse(b, "1 / (1 + 2*x)^2", "x").NewBatch(), make([]float64, 1000), make([]float64, 1000)
	for b.Loop() {
		batch.Eval(y, x)
	}
}
