package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func (c caption) bounds() box {
	length, size := c.face.width(c.text), c.face.size()
	if c.upright {
		return box{c.at.x - size/2, c.at.y - length/2, size, length}
	}
	return box{c.at.x - c.align*length, c.at.y - size/2, length, size}
}

func overlap(a, b box) bool {
	return a.left < b.right() && b.left < a.right() && a.top < b.bottom() && b.top < a.bottom()
}

func randomChart(random *rand.Rand) *Chart {
	text := func() string {
		words := []string{"n = 25,", "α", "WWWW", "contaminated(0.1,", "equal-tailed", strings.Repeat("long", 12)}
		var chosen []string
		for range random.IntN(1 + random.IntN(9)) {
			chosen = append(chosen, words[random.IntN(len(words))])
		}
		return strings.Join(chosen, " ")
	}
	c := &Chart{Title: text(), Subtitle: text(),
		X: Axis{Label: text(), Free: random.IntN(2) == 0, Log: random.IntN(4) == 0},
		Y: Axis{Label: text(), Free: random.IntN(2) == 0, Log: random.IntN(4) == 0}}
	for i := range random.IntN(8) {
		c.Legend = append(c.Legend, Key{text(), Nth(i)})
	}
	switch random.IntN(4) {
	case 0:
		c.Y = Axis{Label: "band", Categories: []string{text(), text(), text()}}
	case 1:
		c.Loops = []Loop{{"n", []string{text(), text()}, []int{0, 1}}, {"errors", []string{text()}, []int{0, 0}}}
	}
	values := func() []float64 {
		centre, spread := math.Pow10(random.IntN(14)-6), math.Pow10(random.IntN(6)-4)
		return []float64{centre, centre * (1 + spread*random.Float64())}
	}
	for range 1 + random.IntN(9) {
		c.Panels = append(c.Panels, Panel{Title: text(), Series: []Series{{Style: Nth(0), X: values(), Y: values()}}})
	}
	return c
}

func TestNoTextIsCutOrCovered(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 150 {
		l, err := newLayout(randomChart(random), false)
		if err != nil {
			t.Fatal(err)
		}
		var taken []box
		for _, f := range l.frames {
			if f.width < 40 {
				t.Fatalf("chart %d: a panel is %.0f points wide", trial, f.width)
			}
			taken = append(taken, f.box)
		}
		taken = append(taken, l.loops...)
		for _, key := range l.keys {
			taken = append(taken, box{key.x, key.y - 4, keyWidth, 8})
		}
		for _, c := range l.captions {
			b := c.bounds()
			if b.left < 0 || b.top < 0 || b.right() > chartWidth || b.bottom() > l.height {
				t.Fatalf("chart %d: %q at %v runs off the chart", trial, c.text, b)
			}
			if i := slices.IndexFunc(taken, func(other box) bool { return overlap(b, other) }); i >= 0 {
				t.Fatalf("chart %d: %q at %v overlaps %v", trial, c.text, b, taken[i])
			}
			taken = append(taken, b)
		}
	}
}

func TestTicksSayWhereTheyAre(t *testing.T) {
	for _, e := range []extent{
		{0.9, 0.96, true}, {1990, 2020, true}, {-3e-9, 5e-9, true}, {1e9, 1e9 + 3, true},
		{0.95, 0.95, true}, {0, 0, true}, {-1e200, 1e200, true}, {0.02, 700, true}, {},
	} {
		for _, log := range []bool{false, e.low > 0} {
			s := newScale(&Axis{Log: log}, e)
			ticks := s.ticks(300, func(string) float64 { return 20 })
			if len(ticks) < 2 {
				t.Errorf("%v, log %v: ticks %v", e, log, ticks)
			}
			for _, tick := range ticks {
				if v, err := strconv.ParseFloat(tick.label, 64); err != nil || math.Abs(s.fraction(v)-tick.at) > 1e-4 {
					t.Errorf("%v, log %v: %q stands at %g of the axis, not %g", e, log, tick.label, tick.at, s.fraction(v))
				}
			}
		}
	}
}

func TestMissesAreMarkedWhereWorst(t *testing.T) {
	band := Band{
		X: []float64{0, 1, 2, 3, 4, 5}, Target: []float64{0, 1.5, 3, 1, -2, 0},
		Lower: []float64{-1, -1, -1, -1, -1, -1}, Upper: []float64{1, 1, 1, 1, 1, 1},
	}
	for _, test := range []struct {
		name   string
		change func()
		want   []float64
	}{
		{"two sides", func() {}, []float64{2, 4}},
		{"discrete", func() { band.Discrete = true }, []float64{1, 2, 4}},
		{"lower only", func() { band.Upper = nil }, []float64{4}},
		{"covering", func() { band.Lower[4] = math.Inf(-1) }, nil},
	} {
		test.change()
		var got []float64
		if misses := band.misses(); misses != nil {
			got = misses[1].X
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: crosses at %v, want %v", test.name, got, test.want)
		}
	}
}

func awkwardBands(label string) *Bands {
	inf, nan := math.Inf(1), math.NaN()
	return &Bands{
		Title: label, XLabel: label, YLabel: label,
		Data:  []Sample{{Group: label, X: []float64{0, 1, nan}, Y: []float64{0, 1, 2}}},
		Truth: Curve{X: []float64{0, 1}, Y: []float64{0, inf}},
		Bands: []Band{
			{Label: label, Group: label, X: []float64{-inf, 0, 1, nan, 2}, Fit: []float64{-inf, 0, 1, nan, 2},
				Lower: []float64{-inf, -1, 0, nan, 1}, Upper: []float64{inf, inf, inf, nan, inf}, Target: []float64{0, -2, 1, nan, 2}},
			{Label: "could not be built"},
		},
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	svg, err := awkwardBands("<script>α & \"x\"\x1b</text>").Chart().SVG()
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if want := `<script>α & "x"\x1b</text>`; !slices.Contains(texts, want) {
		t.Errorf("no text is %q", want)
	}
	for _, banned := range []string{"NaN", "Inf", "<script"} {
		if bytes.Contains(svg, []byte(banned)) {
			t.Errorf("the SVG has %s", banned)
		}
	}
	if !bytes.Contains(svg, []byte("sans-serif")) {
		t.Error("the SVG names no font to fall back on")
	}
}

func TestSaveGoesByExtension(t *testing.T) {
	dir, picture := t.TempDir(), awkwardBands("a")
	picture.Apart = true
	for _, name := range []string{"a.PNG", "a.svg", "a.pdf"} {
		err := picture.Save(filepath.Join(dir, name))
		data, _ := os.ReadFile(filepath.Join(dir, name))
		switch name {
		case "a.PNG":
			if image, decodeErr := png.Decode(bytes.NewReader(data)); decodeErr != nil || image.Bounds().Dx() != 2*chartWidth {
				t.Errorf("%s: %v, %v", name, err, decodeErr)
			}
		case "a.svg":
			if !bytes.Contains(data, []byte("<svg")) {
				t.Errorf("%s: %v", name, err)
			}
		default:
			if err == nil || data != nil {
				t.Errorf("%s was written", name)
			}
		}
	}
}

func TestBitmapSpellsOutWhatItsFontLacks(t *testing.T) {
	for bitmap, want := range map[bool]string{true: "α[U+4E2D]", false: "α中"} {
		l, err := newLayout(&Chart{Title: "α中", Panels: []Panel{{}}}, bitmap)
		if err != nil || l.captions[0].text != want {
			t.Errorf("bitmap %v: %q, %v; want %q", bitmap, l.captions[0].text, err, want)
		}
	}
}

func TestRepeatedPointsDoNotGrowTheFile(t *testing.T) {
	size := func(copies int) int {
		var sample Sample
		for i := range 2000 * copies {
			sample.X, sample.Y = append(sample.X, float64(i%2000)), append(sample.Y, float64(i%2000%37))
		}
		svg, err := (&Bands{Data: []Sample{sample}}).Chart().SVG()
		if err != nil {
			t.Fatal(err)
		}
		return len(svg)
	}
	if once, often := size(1), size(50); once != often {
		t.Errorf("%d bytes grew to %d", once, often)
	}
}

func TestStylesDifferInGrey(t *testing.T) {
	seen := map[string]int{}
	for i := range 24 {
		look := fmt.Sprint(Nth(i).Dashes, Nth(i).Marker)
		if before, ok := seen[look]; ok {
			t.Errorf("styles %d and %d differ in colour only", before, i)
		}
		seen[look] = i
	}
}
