package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the largest file that is read, in bytes.
const MaxSize = 512 << 20

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)

// ReadFile returns a file's bytes, or an error that names it. A file larger
// than [MaxSize] is refused unread.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, named(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, named(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s is a directory, not a file", path)
	case info.Size() > MaxSize:
		return nil, named(path, errTooLarge)
	}
	return read(path, file, int(info.Size()))
}

// Read is [ReadFile] for a stream.
func Read(name string, r io.Reader) ([]byte, error) { return read(name, r, 0) }

// read collects pieces and joins them at the end. One buffer that doubled as it
// filled would take four times the limit to find that a stream is past it.
func read(name string, r io.Reader, size int) ([]byte, error) {
	const shortestPiece, longestPiece = 4 << 10, 4 << 20
	var pieces [][]byte
	for total, next := 0, size+shortestPiece; ; next = min(total, longestPiece) {
		piece := bytes.NewBuffer(make([]byte, 0, next+bytes.MinRead))
		if _, err := piece.ReadFrom(io.LimitReader(r, int64(next))); err != nil {
			return nil, named(name, err)
		}
		if total += piece.Len(); total > MaxSize {
			return nil, named(name, errTooLarge)
		}
		switch pieces = append(pieces, piece.Bytes()); {
		case piece.Len() == next:
		case len(pieces) == 1:
			return pieces[0], nil
		default:
			return bytes.Join(pieces, nil), nil
		}
	}
}

func named(name string, err error) error {
	var withPath *fs.PathError
	if errors.As(err, &withPath) {
		err = withPath.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// otherFormats are the files that people give in place of text, by their first bytes.
var otherFormats = []struct{ start, advice string }{
	{"PK\x03\x04", "a spreadsheet or a zip archive, not text; save it as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook, not text; save it as CSV"},
	{"\x1f\x8b", "compressed (gzip, or R's own format), not text; unpack it, or save it as CSV"},
	{"PAR1\x15", "Parquet, not text; save it as CSV"},
	{"%PDF-", "a PDF, not text"},
	{`{\rtf`, "rich text; save it as plain text"},
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\ufeff", "")

// Decode returns a text file as UTF-8 with "\n" for every line end and no
// byte-order mark. It reads UTF-8, UTF-16 and UTF-32, and takes a line that is
// none of these as Windows-1252. Its errors do not name the file.
func Decode(raw []byte) (string, error) {
	if len(raw) > MaxSize {
		return "", errTooLarge
	}
	for _, format := range otherFormats {
		if bytes.HasPrefix(raw, []byte(format.start)) {
			return "", errors.New("the file is " + format.advice)
		}
	}
	if wide, unit := wideEncoding(raw); wide != nil {
		if len(raw)%unit != 0 {
			return "", fmt.Errorf("the file is UTF-%d, but ends inside a character", 8*unit)
		}
		var err error
		if raw, err = wide.NewDecoder().Bytes(raw); err != nil {
			return "", fmt.Errorf("the file is not valid UTF-%d: %w", 8*unit, err)
		}
	}
	raw = bytes.TrimRight(raw, "\x00\x1a") // padding, and DOS's end of file
	if at := bytes.IndexByte(raw, 0); at >= 0 {
		return "", fmt.Errorf("the file is not text: line %d has a zero byte", 1+strings.Count(lineEnds.Replace(string(raw[:at])), "\n"))
	}
	return lineEnds.Replace(toUTF8(raw)), nil
}

// wideEncoding recognises UTF-16 and UTF-32, and gives the bytes in their unit.
// Without a mark, UTF-16 shows by the zero half of each ASCII character.
func wideEncoding(raw []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	head := raw[:min(len(raw), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2
	case zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), 2
	}
	return nil, 1
}

// toUTF8 decides line by line, since files get pasted together from two sources.
func toUTF8(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	var text strings.Builder
	text.Grow(len(raw))
	for line := range bytes.Lines(bytes.TrimPrefix(raw, []byte("\ufeff"))) {
		keep := mostlyUTF8(line)
		for len(line) > 0 {
			r, size := utf8.DecodeRune(line)
			if size == 1 || !keep {
				r, size = charmap.Windows1252.DecodeByte(line[0]), 1
			}
			text.WriteRune(r)
			line = line[size:]
		}
	}
	return text.String()
}

// mostlyUTF8 tells UTF-8 with a stray byte from Windows-1252 in which two
// letters happen to form a UTF-8 character.
func mostlyUTF8(line []byte) bool {
	balance := 0
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		line = line[size:]
	}
	return balance > 0
}
