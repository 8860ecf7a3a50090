package escape

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestEscapes(t *testing.T) {
	tests := []struct {
		name   string
		escape func(string) string
		cases  map[string]string
	}{
		{"Terminal", Terminal, map[string]string{
			"α ≤ 中 \ufffd":         "α ≤ 中 \ufffd",
			"\x1b[31mred\a\x7f":    `\x1b[31mred\x07\x7f`,
			"a\r\nb\tc":            "a  b c",
			"\u009b\u202eab\u2028": `\u009b\u202eab\u2028`,
			"cut\xce":              `cut\xce`,
		}},
		{"Lines", Lines, map[string]string{"a\r\nb\x1b\nc\rd": "a\nb\\x1b\nc d"}},
		{"CSV", CSV, map[string]string{
			"=1+2": "'=1+2", "+A1": "'+A1", "@SUM(A1)": "'@SUM(A1)", "-x^2": "'-x^2", "-inf": "'-inf",
			"\t=1": "' =1", "-1.5e3": "-1.5e3", "a=b": "a=b", "": "",
		}},
		{"Markdown", Markdown, map[string]string{
			"a|b_c*d": `a\|b\_c\*d`, "<b>&amp;": `\<b\>\&amp;`, "[x](y)": `\[x\](y)`, "\\`": "\\\\\\`",
			"- item": `\- item`, "1. item": `1\. item`, "# h": `\# h`, "-0.5": "-0.5", "0.5 - x": "0.5 - x",
		}},
		{"LaTeX", LaTeX, map[string]string{
			`50% a_b & #$`: `50\% a\_b \& \#\$`, `\input{x}`: `\textbackslash{}input\{x\}`, "^^5c": `\^{}\^{}5c`,
			"[a]": "{[}a{]}", "--seed": "-{}-seed", "a<b|c": "a$<$b$|$c",
			"αςωΩ": `$\alpha$$\varsigma$$\omega$$\Omega$`, "µ": `$\mu$`, "σ²≤ₙ": `$\sigma$$^2$$\leq$$_n$`,
			"Rücker": `R\"{u}cker`, "e\u0301ç": `\'{e}\c{c}`, "a–b\u00a0ß": `a--b~\ss{}`, "中": "{[}U+4E2D{]}",
		}},
		{"Shell", Shell, map[string]string{
			"n=25": "n=25", "": "''", "t(3)": "'t(3)'", "it's $HOME": `'it'\''s $HOME'`, "~": "'~'", "=ls": "'=ls'",
		}},
	}
	for _, test := range tests {
		for given, want := range test.cases {
			if got := test.escape(given); got != want {
				t.Errorf("%s(%q) = %q, want %q", test.name, given, got, want)
			}
		}
	}
}

func TestEveryCharacterIsSafe(t *testing.T) {
	for r := range rune(0x3400) {
		if text := Terminal(string(r)); strings.ContainsFunc(text, unicode.IsControl) || !utf8.ValidString(text) {
			t.Fatalf("Terminal(%q) = %q", r, text)
		}
		text := LaTeX(string(r))
		bare := strings.NewReplacer(`\{`, "", `\}`, "", `\$`, "", `\%`, "").Replace(text)
		if text == "" || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) ||
			strings.Count(bare, "{") != strings.Count(bare, "}") || strings.Count(bare, "$")%2 == 1 || strings.Contains(bare, "%") {
			t.Fatalf("LaTeX(%q) = %q", r, text)
		}
	}
}

func TestWrap(t *testing.T) {
	letters := func(s string) float64 { return float64(utf8.RuneCountInString(s)) }
	for text, want := range map[string][]string{
		"":                      {""},
		"exactly 10":            {"exactly 10"},
		"one two three":         {"one two", "three"},
		"seen at n = 25":        {"seen at", "n = 25"},
		"within [0, 1]":         {"within", "[0, 1]"},
		"[0.25, 0.75]":          {"[0.25,", "0.75]"},
		"hyperbolic-v":          {"hyperbolic", "-v"},
		"equal-tailed":          {"equal-", "tailed"},
		"tube[df=trace]":        {"tube[df=", "trace]"},
		"abcdefghijklmnopqrstu": {"abcdefghij", "klmnopqrst", "u"},
	} {
		if got := Wrap(text, 10, letters); !slices.Equal(got, want) {
			t.Errorf("Wrap(%q) = %q, want %q", text, got, want)
		}
	}
	if got := Wrap("ab", 0, letters); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("with no room, Wrap gave %q", got)
	}
}
