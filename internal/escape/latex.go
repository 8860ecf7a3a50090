package escape

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// LaTeX returns s as ASCII text that pdflatex sets without any package. Greek
// letters and common mathematical signs become their commands, accented letters
// their accents, and a character that LaTeX has no glyph for its code point, as
// in [U+4E2D].
func LaTeX(s string) string {
	var b strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(Terminal(s)) {
		// TeX joins --, '', !` and their like into other glyphs.
		if r == previous && strings.ContainsRune("-',", r) {
			b.WriteString("{}")
		}
		b.WriteString(latexRune(r))
		previous = r
	}
	return b.String()
}

func latexRune(r rune) string {
	if command := latexSymbol(r); command != "" {
		return command
	}
	if r < utf8.RuneSelf {
		return string(r)
	}
	if name := latexMath(r); name != "" {
		return "$" + name + "$"
	}
	// A compatibility form is a letter with accents, or stands for plainer characters.
	parts := []rune(norm.NFKD.String(string(r)))
	if len(parts) == 1 && parts[0] == r {
		return fmt.Sprintf("{[}U+%04X{]}", r)
	}
	text := latexRune(parts[0])
	for _, part := range parts[1:] {
		if accent := latexAccent(part); accent != "" {
			text = `\` + accent + "{" + text + "}"
		} else {
			text += latexRune(part)
		}
	}
	return text
}

func latexSymbol(r rune) string {
	switch r {
	case '&', '%', '$', '#', '_', '{', '}':
		return `\` + string(r)
	case '[', ']', '*': // or a line break before them would take them as its argument
		return "{" + string(r) + "}"
	case '\\':
		return `\textbackslash{}`
	case '^':
		return `\^{}`
	case '~':
		return `$\sim$`
	case '<', '>', '|':
		return "$" + string(r) + "$"
	case '"':
		return `\texttt{\char34}`
	case '`':
		return "\\`{}"
	}
	return lookUp(r, "–—‘’“”…ßæÆœŒøØłŁı§†‡\u00a0",
		"-- --- {`} {'} {``} {''} "+`\ldots{} \ss{} \ae{} \AE{} \oe{} \OE{} \o{} \O{} \l{} \L{} \i{} \S{} \dag{} \ddag{} ~`)
}

func latexMath(r rune) string {
	if name := lookUp(r, "αβγδεζηθικλμνξοπρςστυφχψωϕϵϑ",
		`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho `+
			`\varsigma \sigma \tau \upsilon \varphi \chi \psi \omega \phi \epsilon \vartheta`); name != "" {
		return name
	}
	if name := lookUp(r, "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
		`\mathrm{A} \mathrm{B} \Gamma \Delta \mathrm{E} \mathrm{Z} \mathrm{H} \Theta \mathrm{I} \mathrm{K} \Lambda `+
			`\mathrm{M} \mathrm{N} \Xi \mathrm{O} \Pi \mathrm{P} \Sigma \mathrm{T} \Upsilon \Phi \mathrm{X} \Psi \Omega`); name != "" {
		return name
	}
	return lookUp(r, "−±×÷·≤≥≠≈∼∞√∑∫∂∈∪∩→←↑↓°′‖⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉₊₋ᵢₙ",
		`- \pm \times \div \cdot \leq \geq \neq \approx \sim \infty \surd \sum \int \partial \in \cup \cap `+
			`\rightarrow \leftarrow \uparrow \downarrow ^\circ ' \| ^0 ^1 ^2 ^3 ^4 ^5 ^6 ^7 ^8 ^9 ^- `+
			`_0 _1 _2 _3 _4 _5 _6 _7 _8 _9 _+ _- _i _n`)
}

func latexAccent(r rune) string {
	return lookUp(r, "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
		"` ' ^ ~ = u . \" r H v d c")
}

// lookUp returns the word of words whose position is that of r in runes, or "".
func lookUp(r rune, runes, words string) string {
	at := strings.IndexRune(runes, r)
	if at < 0 {
		return ""
	}
	return strings.Fields(words)[utf8.RuneCountInString(runes[:at])]
}
