package results

import (
	"fmt"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

// meanings maps each factor's labels to what they mean.
type meanings [NumFactors]map[string]string

func meaningsOf(factors *[NumFactors][]Level) meanings {
	var m meanings
	for f, levels := range factors {
		m[f] = make(map[string]string, len(levels))
		for _, level := range levels {
			m[f][level.Label] = level.Meaning
		}
	}
	return m
}

// changedMeanings describes the first few labels that mean one thing in a and
// another in b. inA and inB say where each is, as in "in results/old".
func changedMeanings(a, b *[NumFactors][]Level, inA, inB string) []string {
	const shown = 10
	var changes []string
	known := meaningsOf(a)
	for f, levels := range b {
		for _, level := range levels {
			if was, ok := known[f][level.Label]; ok && was != level.Meaning && len(changes) < shown {
				was, is := excerpts(was, level.Meaning)
				changes = append(changes, fmt.Sprintf("%v %s means %q %s but %q %s", Factor(f), suggest.Cut(level.Label), was, inA, is, inB))
			}
		}
	}
	return changes
}

// excerpts shortens two long texts to the part where they begin to differ.
func excerpts(a, b string) (string, string) {
	const length, lead = 160, 40
	common := 0
	for common < min(len(a), len(b)) && a[common] == b[common] {
		common++
	}
	cut := func(s string) string {
		if common > length-lead {
			s = "..." + s[common-lead:]
		}
		if len(s) > length {
			s = s[:length] + "..."
		}
		return strings.ToValidUTF8(s, "")
	}
	return cut(a), cut(b)
}

// otherDraws describes how two records' random numbers differ, if they do.
func otherDraws(a, b *Record, inA, inB string) []string {
	var differences []string
	if a.Seed != b.Seed {
		differences = append(differences, fmt.Sprintf("the seed is %d %s but %d %s", a.Seed, inA, b.Seed, inB))
	}
	if a.Stream != b.Stream {
		differences = append(differences, fmt.Sprintf("the stream version is %d %s but %d %s, so the same seed gives other data",
			a.Stream, inA, b.Stream, inB))
	}
	return differences
}

// indented puts each item on a line of its own, below a heading.
func indented(items []string) string { return "\n  " + strings.Join(items, "\n  ") }
