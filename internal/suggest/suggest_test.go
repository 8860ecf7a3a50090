package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	options := []string{"n", "alpha", "weights", "weighting", "pilot-bandwidth", "replications", "sup-t", "df"}
	for word, want := range map[string]string{
		"aplha": "alpha", "ALPHA": "alpha", "weight": "weights", "weigthing": "weighting", "pilot_bandwidth": "pilot-bandwidth",
		"rep": "replications", "alpha-level": "alpha", "supt": "sup-t", "N": "n", "fd": "df",
		"m": "", "colour": "", "": "", strings.Repeat("alpha", 1000): "",
	} {
		if got := Nearest(word, options); got != want {
			t.Errorf("Nearest(%.20q) = %q, want %q", word, got, want)
		}
	}
}

func TestHint(t *testing.T) {
	options := []string{"tube", "dose\x1b[2J"}
	for word, want := range map[string]string{"tub": "; did you mean tube?", "dose": `; did you mean "dose\x1b[2J"?`, "z": ""} {
		if got := Hint(word, options); got != want {
			t.Errorf("Hint(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestCut(t *testing.T) {
	for s, want := range map[string]string{
		"σ": `"σ"`, "a\nb\x1b\xff\u202e": `"a\nb\x1b\xff\u202e"`,
		strings.Repeat("é", 63): `"` + strings.Repeat("é", 63) + `"`,
		strings.Repeat("é", 64): `"` + strings.Repeat("é", 60) + `..."`,
	} {
		if got := Cut(s); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
