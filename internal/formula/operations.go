package formula

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// An operation is an operator or a function. All but ifelse set one or two.
type operation struct {
	name string
	one  func(a float64) float64
	two  func(a, b float64) float64
	many bool // two is applied to any number of arguments, from the left
	rank int  // an operator's precedence; 0 for a function
}

const (
	comparisonRank = iota + 1
	sumRank
	productRank
	signRank
	powerRank
)

var (
	negate   = &operation{name: "-", rank: signRank, one: func(a float64) float64 { return -a }}
	add      = &operation{name: "+", rank: sumRank, two: func(a, b float64) float64 { return a + b }}
	subtract = &operation{name: "-", rank: sumRank, two: func(a, b float64) float64 { return a - b }}
	multiply = &operation{name: "*", rank: productRank, two: func(a, b float64) float64 { return a * b }}
	divide   = &operation{name: "/", rank: productRank, two: func(a, b float64) float64 { return a / b }}
	raise    = &operation{name: "^", rank: powerRank, two: power}
	ifelse   = &operation{name: "ifelse"}
)

var operators = byName(add, subtract, multiply, divide, raise,
	comparison("<", func(a, b float64) bool { return a < b }),
	comparison("<=", func(a, b float64) bool { return a <= b }),
	comparison(">", func(a, b float64) bool { return a > b }),
	comparison(">=", func(a, b float64) bool { return a >= b }),
	comparison("==", func(a, b float64) bool { return a == b }),
	comparison("!=", func(a, b float64) bool { return a != b }),
)

var functions = byName(ifelse,
	&operation{name: "abs", one: math.Abs},
	&operation{name: "sign", one: sign},
	&operation{name: "sqrt", one: math.Sqrt},
	&operation{name: "cbrt", one: math.Cbrt},
	&operation{name: "exp", one: math.Exp},
	&operation{name: "expm1", one: math.Expm1},
	&operation{name: "log", one: math.Log},
	&operation{name: "log1p", one: math.Log1p},
	&operation{name: "log2", one: math.Log2},
	&operation{name: "log10", one: math.Log10},
	&operation{name: "sin", one: math.Sin},
	&operation{name: "cos", one: math.Cos},
	&operation{name: "tan", one: math.Tan},
	&operation{name: "asin", one: math.Asin},
	&operation{name: "acos", one: math.Acos},
	&operation{name: "atan", one: math.Atan},
	&operation{name: "sinh", one: math.Sinh},
	&operation{name: "cosh", one: math.Cosh},
	&operation{name: "tanh", one: math.Tanh},
	&operation{name: "floor", one: math.Floor},
	&operation{name: "ceil", one: math.Ceil},
	&operation{name: "round", one: math.RoundToEven}, // halves go to even, as in R and numpy
	&operation{name: "trunc", one: math.Trunc},
	&operation{name: "erf", one: math.Erf},
	&operation{name: "dnorm", one: func(a float64) float64 { return math.Exp(-a*a/2) / (math.Sqrt2 * math.SqrtPi) }},
	&operation{name: "pnorm", one: func(a float64) float64 { return math.Erfc(-a/math.Sqrt2) / 2 }},
	&operation{name: "qnorm", one: normalQuantile},
	&operation{name: "mod", two: modulo},
	&operation{name: "atan2", two: math.Atan2},
	&operation{name: "min", two: func(a, b float64) float64 { return min(a, b) }, many: true},
	&operation{name: "max", two: func(a, b float64) float64 { return max(a, b) }, many: true},
)

// synonyms are the names that R, numpy and textbooks have for the functions.
var synonyms = map[string]string{
	"ln": "log", "ceiling": "ceil", "pmin": "min", "pmax": "max",
	"arcsin": "asin", "arccos": "acos", "arctan": "atan",
}

// Functions returns the names of the functions, sorted.
func Functions() []string { return slices.Sorted(maps.Keys(functions)) }

func function(name string) *operation {
	if usual, ok := synonyms[name]; ok {
		name = usual
	}
	return functions[name]
}

func byName(operations ...*operation) map[string]*operation {
	named := make(map[string]*operation, len(operations))
	for _, op := range operations {
		named[op.name] = op
	}
	return named
}

func comparison(name string, holds func(a, b float64) bool) *operation {
	return &operation{name: name, rank: comparisonRank, two: func(a, b float64) float64 {
		switch {
		case math.IsNaN(a) || math.IsNaN(b):
			return math.NaN()
		case holds(a, b):
			return 1
		}
		return 0
	}}
}

func choose(condition, yes, no float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return yes
	}
	return no
}

func sign(a float64) float64 {
	if a == 0 || math.IsNaN(a) {
		return a
	}
	return math.Copysign(1, a)
}

// modulo has the sign of b, as in R and Python.
func modulo(a, b float64) float64 {
	r := math.Mod(a, b)
	if r != 0 && (r < 0) != (b < 0) {
		r += b
	}
	return r
}

func normalQuantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN() // gonum panics here
	}
	return mathext.NormalQuantile(p)
}

// power takes small whole powers as products, which are quicker than math.Pow
// and have the same bits on every processor.
func power(a, b float64) float64 {
	const largestProduct = 16
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	if math.Abs(b) > largestProduct || b != math.Trunc(b) {
		return math.Pow(a, b)
	}
	product := 1.0
	for k := int(math.Abs(b)); k > 0; k >>= 1 {
		if k&1 == 1 {
			product *= a
		}
		a *= a
	}
	if b < 0 {
		return 1 / product
	}
	return product
}
