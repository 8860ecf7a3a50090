package vec

//go:generate go run -C gen . ..

// The generator turns each of these into one vector instruction.

// larger differs from max as the instruction does: it gives b if either is NaN.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// smaller is like larger.
func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func pick(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

func bit(condition bool) Mask {
	if condition {
		return 1
	}
	return 0
}

// need guards a kernel, whose assembly checks no bounds. Reslicing would not
// do: it accepts anything within the capacity.
func need(n int, lengths ...int) {
	for _, length := range lengths {
		if length < n {
			panic("vec: an argument is too short")
		}
	}
}
