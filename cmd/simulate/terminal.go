package main

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/report"
)

// checkedWriter remembers the first failed write, so that no command can lose
// its output and still exit 0.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	if c.err != nil {
		return 0, c.err
	}
	n, err := c.w.Write(p)
	c.err = err
	return n, err
}

// terminalWidth returns the number of columns of the terminal that w writes
// to, or 0 if it writes elsewhere.
func terminalWidth(w io.Writer) int {
	if checked, ok := w.(*checkedWriter); ok {
		w = checked.w
	}
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// printMessage writes an error, warning or note, which may quote a user's
// text, with its control characters escaped. A message that cannot be written
// has nowhere else to go, so that failure is dropped.
func printMessage(stderr io.Writer, text string) {
	_, _ = io.WriteString(stderr, escape.Lines(strings.TrimRight(text, "\n"))+"\n")
}

func printWarnings(stderr io.Writer, warnings []string) {
	for _, warning := range warnings {
		printMessage(stderr, "warning: "+escape.Terminal(warning))
	}
}

// reportOptions fits a report to where w writes: a terminal's width, and its
// colours unless NO_COLOR is set.
func reportOptions(w io.Writer) report.Options {
	width := terminalWidth(w)
	return report.Options{Width: width, Color: width > 0 && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}
