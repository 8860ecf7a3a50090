package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/suggest"
)

// An Error is one fault in a scenario or in a file that it reads.
type Error struct {
	File string
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line int
	// Key is the path to the value, such as bands.tube.df, or "".
	Key     string
	Message string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprint(":", e.Line)
	}
	if e.Key != "" {
		place += ": " + e.Key
	}
	return place + ": " + e.Message
}

// An ErrorList is the faults of one scenario, in the order of its lines. Its text
// gives the first twenty.
type ErrorList []*Error

const errorsShown = 20

func (list ErrorList) Error() string {
	lines := make([]string, 0, errorsShown+1)
	for _, e := range list[:min(len(list), errorsShown)] {
		lines = append(lines, e.Error())
	}
	if len(list) > errorsShown {
		lines = append(lines, fmt.Sprintf("and %d more", len(list)-errorsShown))
	}
	return strings.Join(lines, "\n")
}

// A place is where a value stands in the scenario.
type place struct {
	line int
	key  string
}

// log gathers a scenario's faults and warnings.
type log struct {
	file     string
	faults   ErrorList
	warnings []string
	seen     map[Error]bool
}

func (l *log) fail(at place, format string, args ...any) {
	l.add(Error{File: l.file, Line: at.line, Key: at.key, Message: fmt.Sprintf(format, args...)})
}

func (l *log) add(fault Error) {
	// A value that is reached through several aliases is reported once.
	same := Error{File: fault.File, Line: fault.Line, Message: fault.Message}
	if l.seen[same] {
		return
	}
	if l.seen == nil {
		l.seen = map[Error]bool{}
	}
	l.seen[same] = true
	l.faults = append(l.faults, &fault)
}

func (l *log) warn(at place, format string, args ...any) {
	text := (&Error{File: l.file, Line: at.line, Key: at.key, Message: fmt.Sprintf(format, args...)}).Error()
	if len(l.warnings) < errorsShown && !slices.Contains(l.warnings, text) {
		l.warnings = append(l.warnings, text)
	}
}

// err returns the faults, those of the scenario before those of its files, or nil.
func (l *log) err() error {
	if len(l.faults) == 0 {
		return nil
	}
	foreign := func(e *Error) int {
		if e.File == l.file {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(l.faults, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(foreign(a), foreign(b)), cmp.Compare(a.Line, b.Line))
	})
	return l.faults
}

// plain returns a user's name as it is, or quoted and cut if it is long or unprintable.
func plain(name string) string {
	if quoted := suggest.Cut(name); name == "" || quoted != `"`+name+`"` {
		return quoted
	}
	return name
}

// listed joins names for a message, leaving out the end of a long list.
func listed(names []string) string {
	const most = 25
	shown := make([]string, 0, most)
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, plain(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(names)-most)
	}
	return strings.Join(shown, ", ")
}

// hint is suggest.Hint for options that may be a user's own text.
func hint(word string, options []string) string {
	const mostSearched = 200
	if near := suggest.Nearest(word, options[:min(len(options), mostSearched)]); near != "" {
		return "; did you mean " + plain(near) + "?"
	}
	return ""
}
