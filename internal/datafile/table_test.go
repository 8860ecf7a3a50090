package datafile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func complete(text string, names ...string) ([][]float64, []string, error) {
	table, err := Parse("d.csv", []byte(text))
	if err != nil {
		return nil, nil, err
	}
	return table.Complete(names...)
}

// forms all hold x = 1.5, 2, 3.25 and y = -4, 50, 0.6.
var forms = map[string]string{
	"plain":                     "x,y\n1.5,-4\n2,50\n3.25,0.6\n",
	"no last line end":          "x,y\n1.5,-4\n2,50\n3.25,.6",
	"semicolons":                "x;y\n1.5;-4\n2;50\n3.25;0.6\n",
	"tabs":                      "x\ty\n1.5\t-4\n2\t50\n3.25\t0.6\n",
	"tabs that align":           "x\t\ty\n1.5\t\t-4\n2.00000000\t50\n3.25\t\t0.6\n",
	"spaces":                    "   x    y\n 1.5   -4\n   2   50 \n3.25  0.6\n",
	"aligned names":             "first name  x  y\nA b   1.5  -4\nC   2  50\nD e f   3.25  0.6\n",
	"markdown":                  "| x | y |\n|---|--:|\n| 1.5 | -4 |\n| 2 | 50 |\n| 3.25 | 0.6 |\n",
	"fenced":                    "```csv\nx,y\n1.5,-4\n2,50\n3.25,0.6\n```\n",
	"decimal commas":            "x;y\n1,5;-4\n2;50\n3,25;0,6\n",
	"decimal commas, spaces":    "x y\n1,5 -4,0\n2,0 50,0\n3,25 0,6\n",
	"decimal commas, tabs":      "x\ty\n1,5\t-4,0\n2,0\t50,0\n3,25\t0,6\n",
	"decimal commas, quoted":    "x,y\n\"1,5\",-4\n2,50\n\"3,25\",\"0,6\"\n",
	"three decimals":            "x;y\n1,500;-4,000\n2,000;50,000\n3,250;0,600\n",
	"declared separator":        "sep=;\nx;y\n1,5;-4\n2;50\n3,25;0,6\n",
	"write.csv":                 "\"\",\"x\",\"y\"\n\"1\",1.5,-4\n\"2\",2,50\n\"3\",3.25,0.6\n",
	"write.csv2":                "\"\";\"x\";\"y\"\n\"1\";1,5;-4\n\"2\";2;50\n\"3\";3,25;0,6\n",
	"write.table":               "\"x\" \"y\"\n\"1\" 1.5 -4\n\"2\" 2 50\n\"3\" 3.25 0.6\n",
	"write.table, commas":       "\"x\",\"y\"\n\"a\",1.5,-4\n\"b\",2,50\n\"c\",3.25,0.6\n",
	"write.table, no quotes":    "x\ty\n7\t1.5\t-4\n2\t2\t50\n9\t3.25\t0.6\n",
	"write.table, with text":    "\"g\" \"x\" \"y\"\n\"1\" \"a \\\"b\\\" c\" 1.5 -4\n\"2\" \"d\" 2 50\n\"3\" \"e\" 3.25 0.6\n",
	"numpy":                     "# x y\n1.5e+00 -4.0e+00\n2.0e+00 5.0E+01\n3.25e+00 6.0e-01\n",
	"title":                     "My data\n\nx,y\n1.5,-4\n2,50\n3.25,0.6\n",
	"title, padded":             "My data,\n,\nx,y\n1.5,-4\n2,50\n3.25,0.6\n",
	"title as wide as a row":    "Assay, second run\nx,y\n1.5,-4\n2,50\n3.25,0.6\n",
	"title with a number":       "Assay 2024\nx y\n1.5 -4\n2 50\n3.25 0.6\n",
	"title that is a number":    "2024\nx,y\n1.5,-4\n2,50\n3.25,0.6\n",
	"title over row names":      "The assay of May\nx y\n1 1.5 -4\n2 2 50\n3 3.25 0.6\n",
	"settings above":            "Operator;Ann\nRuns;3\n\nx;y\n1,5;-4\n2;50\n3,25;0,6\n",
	"units":                     "x,y\n(mg),[s]\n1.5,-4\n2,50\n3.25,0.6\n",
	"comments":                  "# made, by hand\nx,y\n1.5,-4\n# 9,9\n2,50\n3.25,0.6\n",
	"empty rows":                "\n\nx,y\n\n1.5,-4\n,\n2,50\n  \n3.25,0.6\n,\n\n",
	"empty columns":             ",x,,y,,\n,1.5,,-4,,\n,2,,50,,\n,3.25,,0.6,,\n",
	"separator after each row":  "x,y\n1.5,-4,\n2,50,\n3.25,0.6,\n",
	"case and spaces":           " X , Y\u00a0\n 1.5 , -4\n 2, +50\n3.25 , \"0.6\" \n",
	"typeset numbers":           "x,y\n１.５,−4\n'2,=\"50\"\n3.25,6D-1\n",
	"text in another column":    "x,y,note\n1.5,-4,\"a, \"\"b\"\"\nc\"\n2,50,5\" disk\n3.25,0.6\n",
	"doubt in another column":   "x,y,z,z\n1.5,-4,\"1,234\",1\n2,50,5%,2\n3.25,0.6,Inf,3\n",
	"semicolons in text":        "id,x,y\na;b,1.5,-4\nc;d,2,50\ne;f,3.25,0.6\n",
	"number as a name":          "x,y,2020\n1.5,-4,1\n2,50,1\n3.25,0.6,1\n",
	"numbered rows":             "#,x,y\n#1,1.5,-4\n#2,2,50\n#3,3.25,0.6\n",
	"footnote":                  "x,y\n1.5,-4\n2,50\n3.25,0.6\n\nSource: the lab\n",
	"footnote, spaces":          "x y\n1.5 -4\n2 50\n3.25 0.6\nSource: the lab\n",
	"missing values":            "x,y\nNA,NA\n7,\n1.5,-4\n#N/A,1\n2,50\n.,NaN\n3.25,0.6\n8\n",
	"missing values, with text": "g,x,y\na,NA,NA\nb,1.5,-4\nc,2,50\nd,3.25,0.6\n",
}

func TestFormsGiveTheSameNumbers(t *testing.T) {
	want := [][]float64{{1.5, 2, 3.25}, {-4, 50, .6}}
	for name, text := range forms {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			got, _, err := complete(strings.ReplaceAll(text, "\n", end), "x", "y")
			if err != nil || !cmp.Equal(got, want) {
				t.Errorf("%s: got %v, %v", name, got, err)
				break
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "Größe,µ€\n1,2\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		raw, err := e.NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(raw); err != nil || got != text {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestMixedEncodings(t *testing.T) {
	const raw, want = "Zürich,São Paulo,\xe9\nGr\xf6\xdfe,Fu\xdf\xb2\n", "Zürich,São Paulo,é\nGröße,Fuß²\n"
	if got, err := Decode([]byte(raw)); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOneColumn(t *testing.T) {
	for _, text := range []string{
		"e\n1.5\n2.25\n3.5\n", "e\n1,5\n2,25\n3,5\n", "My errors\ne\n1.5\n2.25\n3.5\n", "\"e\"\n\"1\" 1.5\n\"2\" 2.25\n\"3\" 3.5\n",
		"\"\",\"e\"\n\"1\",1.5\n\"2\",2.25\n\"3\",3.5\n", "e\n1,1.5\n2,2.25\n3,3.5\n", "# e\n1.5\n2.25\n3.5\n",
	} {
		if got, _, err := complete(text, "e"); err != nil || !slices.Equal(got[0], []float64{1.5, 2.25, 3.5}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestThousands(t *testing.T) {
	for text, want := range map[string][]float64{
		"x,y\n1,1.234\n2,987\n":             {1.234, 987},
		"x,y\n1,\"1,234\"\n2,\"2,000.5\"\n": {1234, 2000.5},
		"x,y\n0.5,\"1,234\"\n2,987\n":       {1234, 987},
		"x;y\n0,5;1.234\n2;987\n":           {1234, 987},
		"x;y\n1;1.234\n2;1.234.567\n":       {1234, 1234567},
		"x;y\n1;1.234\n2;0.5\n":             {1.234, .5},
		"x;y\n1;1 234,5\n2;1'000\n":         {1234.5, 1000},
		"x y\n1 234\n2 567\n":               {234, 567},
	} {
		if got, _, err := complete(text, "y"); err != nil || !slices.Equal(got[0], want) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

var refusals = map[string]string{
	"":                                    "is empty",
	"x,y\n":                               "no rows",
	"PK\x03\x04abc":                       "save it as CSV",
	"x,y\n1,\x002\n":                      "not text",
	"\xff\xfex\x00,":                      "ends inside a character",
	"x,y\n1,2\n\n3,abc\n4,5\n":            `d.csv:4: column "y" has "abc"`,
	"x,y\nabc,2\n3,4\n4,5\n":              `d.csv:2: column "x" has "abc"`,
	"x,y\nlow,low\n3,4\n4,5\n":            `d.csv:2: column "x" has "low"`,
	"x,y\n1,2\nsecond day\n4,5\n":         `d.csv:3: column "x" has "second day"`,
	"x,y\n1,2\n3,<0.5\n":                  `"<0.5"`,
	"x,y\n1,2\n3,Inf\n":                   "not a finite number",
	"x,y\n1,2\n3,1e999\n":                 `"1e999"`,
	"x,y\n1,2\n3,#DIV/0!\n":               "spreadsheet's error",
	"x,y\n1,2\n3,(4.5)\n":                 "may be a negative number",
	"x,y\n1,\n3,NA\n":                     `column "y" has no numbers`,
	"x,y\n1,2\n3,0x10\n":                  `"0x10"`,
	"x,y\n1,2\n3,5%\n":                    "percentage",
	"x,y\n1,2\n3,2024-01-02\n":            "dates",
	"x,y\n1,2\n3,1.2.3\n":                 `"1.2.3"`,
	"x;y\n1;2\n3;1,234\n":                 `d.csv:3: column "y" has "1,234", which could be 1.234 or 1234`,
	"x;y\n1;987\n3;1.234\n":               "could be 1.234 or 1234",
	"x\ty\n1\t987\n3\t1.234\n":            "could be 1.234 or 1234",
	"x,y\n1,2.5\n3,\"1,234\"\n":           "could be 1.234 or 1234",
	"x,y\n1,5,2,5\n2,5,3,5\n":             "decimal comma",
	"x,y\n1,5,2\n2,5,3\n7,1,4\n":          "decimal comma",
	"x,y\n1.5,2,7\n2.5,3,8\n":             "3 cells where 2",
	"x,y\n1,2\n3,4,5\n6,7\n":              "d.csv:3: the row has 3 cells",
	"x y z\n1 2 3\n4 5\n6 7 8\n":          "d.csv:3: the row has 2 cells",
	"x,y\n1,2\n3,\"4\n":                   "not closed",
	"x,y,n\n1,2,a\n3,4,\"\n5,6,\"\n":      "d.csv:3: a quotation mark",
	"x,y,y\n1,2,3\n":                      "column 2 or column 3",
	"x,z\n1,2\n":                          `no column "y"; its columns are "x", "z"`,
	"x,y\nmg,s\n1,2\n3,4\n":               "line 1 has that name",
	"x,y\n1,NA\n,2\n":                     "every row has a missing value",
	"id,x,y\na,1,2\nb,3,5\nTotal,4,7\n":   "d.csv:4",
	"id,x,y\na,1,2\nb,3,5\nMean,2,3.5\n":  "total or mean",
	"x,y\n1,2\n3,4\n\nx,y\n5,6\n7,8\n9,1": `d.csv:5: column "x" has "x"`,
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if got, _, err := complete(text, "x", "y"); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "d.csv") {
			t.Errorf("%q: got %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ text, column, want string }{
		{"x,y\n1,\n2,3\nNA,4\n,5\n", "x", "d.csv: dropped 2 rows of 4 for missing values (lines 4, 5)"},
		{forms["write.table, no quotes"], "x", "d.csv:2: the rows have one cell more than the header"},
		{"1,2\n3,4\n", "v2", "d.csv:1: there is no header"},
		{forms["footnote"], "x", `d.csv:6: the text below the table is left out: "Source: the lab"`},
	} {
		if _, got, err := complete(c.text, c.column); err != nil || len(got) != 1 || !strings.HasPrefix(got[0], c.want) {
			t.Errorf("%q: got %q, %v", c.text, got, err)
		}
	}
}

func TestLabelsAndPrintedDigits(t *testing.T) {
	table, err := Parse("d.csv", []byte("Table 1\ninterval,Band_Name,coverage,note\n\"[0.25, 0.75]\",none,0.950,\n\"[-1, 2]\",NA,9.5e-1,\"a, b\"\n"))
	if err != nil {
		t.Fatal(err)
	}
	band, err := table.Column(" band name")
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%s|%q|%d %d|%s|%d", table.Text(0, 0), table.Labels(band), table.Decimals(0, 2), table.Decimals(1, 2), table.Text(1, 3), table.Line(1))
	if want := `[0.25, 0.75]|["none" ""]|3 2|a, b|4`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Whatever the form and the numbers, a table is read rightly or refused as
// ambiguous. It is never read as other numbers.
func TestRandomTablesAreNeverMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for range 1500 {
		sep := []string{",", ";", "\t", " "}[random.IntN(4)]
		commas, rowNames := sep != "," && random.IntN(2) == 0, random.IntN(3) == 0
		names := []string{"a", "b", "c", "d"}[:1+random.IntN(4)]
		text := []string{"", "Title\n", "A title, with words; and more\n\n"}[random.IntN(3)] + strings.Join(names, sep) + "\n"
		want, decimals, scale := make([][]float64, len(names)), random.IntN(5), math.Pow10(random.IntN(5))
		for i := range 3 + random.IntN(6) {
			var cells []string
			if rowNames {
				cells = append(cells, strconv.Quote(strconv.Itoa(i+1)))
			}
			for j := range names {
				cell := strconv.FormatFloat(scale*random.NormFloat64(), 'f', decimals, 64)
				value, _ := strconv.ParseFloat(cell, 64)
				if want[j] = append(want[j], value); commas {
					cell = strings.ReplaceAll(cell, ".", ",")
				}
				cells = append(cells, cell)
			}
			text += strings.Join(cells, sep) + "\n"
		}
		got, _, err := complete(text, names...)
		if err != nil && decimals == 3 && strings.Contains(err.Error(), "could be") {
			continue
		}
		if err != nil || !cmp.Equal(got, want) {
			t.Fatalf("%s\ngot %v, %v", text, got, err)
		}
	}
}

func TestLimits(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a file past the size limit: %v", err)
	}
	wide := strings.Repeat("a,", MaxColumns) + "a\n" + strings.Repeat("1,", MaxColumns) + "1\n"
	if _, err := Parse("d.csv", []byte(wide)); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a file past the limit of columns: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range forms {
		f.Add([]byte(text))
	}
	for text := range refusals {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		table, err := Parse("d.csv", raw)
		if err != nil {
			return
		}
		for j, name := range table.Names()[:min(10, len(table.Names()))] {
			if _, err := table.Column(name + "?"); err != nil && err.Error() == "" {
				t.Fatal("an error has no text")
			}
			values, err := table.Numbers(j)
			if err == nil && (len(values) != len(table.Labels(j)) || slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) })) {
				t.Fatalf("column %d is %v", j, values)
			}
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	raw := []byte("x,y\n")
	for range 1_000_000 {
		raw = fmt.Appendf(raw, "%.15g,%.15g\n", random.Float64(), random.NormFloat64())
	}
	text := string(raw)
	for b.Loop() {
		if _, _, err := complete(text, "x", "y"); err != nil {
			b.Fatal(err)
		}
	}
}
