package report

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A standing says whether a coverage differs significantly from its nominal level.
type standing string

const (
	belowNominal standing = "below"
	aboveNominal standing = "above"
)

// markRate bounds the chance that a study of exact bands has any row marked.
const markRate = 0.01

// judgeLevel tests, on both sides and at the given rate, that misses is binomial with probability alpha.
func judgeLevel(misses, replications int64, alpha, rate float64) standing {
	if !(alpha > 0 && alpha < 1) {
		return ""
	}
	m, n := float64(misses), float64(replications)
	excess, variance := m-n*alpha, n*alpha*(1-alpha)
	var tail float64
	switch {
	case excess*excess <= variance:
		return ""
	case variance > 1e5: // where the beta function's continued fraction is slow, and the normal law is close
		tail = math.Erfc((math.Abs(excess)-0.5)/math.Sqrt(2*variance)) / 2
	case excess > 0:
		tail = mathext.RegIncBeta(m, n-m+1, alpha)
	default:
		tail = mathext.RegIncBeta(n-m, m+1, 1-alpha)
	}
	switch {
	case tail >= rate/2:
		return ""
	case excess > 0:
		return belowNominal
	}
	return aboveNominal
}

func (s *study) standingRows(rows []int, wanted standing) []int {
	return filter(rows, func(row int) bool { return s.standing[row] == wanted })
}
