package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/naiman"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/rng"
	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newListCommand) }

var listKinds = []string{"studies", "methods", "fits", "errors"}

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list [studies|methods|fits|errors]",
		Short: "List the built-in studies, methods, fits and error laws",
		Long: `List the built-in studies, and the methods, fits and error laws that a scenario
can name, or those of one kind.`,
		Example:    "  simulate list\n  simulate list methods",
		SuggestFor: append([]string{"bands", "examples"}, listKinds...),
		Args:       wantArgs(0, 1, ""),
		ValidArgs:  listKinds,
		RunE: func(cmd *cobra.Command, args []string) error {
			sections := catalogue(textWidth(cmd.OutOrStdout()))
			if len(args) > 0 {
				i := slices.Index(listKinds, strings.ToLower(args[0]))
				if i < 0 {
					return fmt.Errorf("cannot list %s; the kinds are %s%s", suggest.Cut(args[0]), strings.Join(listKinds, ", "), suggest.Hint(args[0], listKinds))
				}
				sections = sections[i : i+1]
			}
			_, err := io.WriteString(cmd.OutOrStdout(), strings.Join(sections, "\n"))
			return err
		},
	}
}

// An entry is a name and a line about it.
type entry struct{ name, about string }

// catalogue returns a section for each of listKinds.
func catalogue(width int) []string {
	var published, examples, methods, fits, laws []entry
	for _, b := range scenarios.Builtins() {
		if b.Published {
			published = append(published, entry{b.Name, b.Title})
		} else {
			examples = append(examples, entry{b.Name, b.Title})
		}
	}
	published = append(published, entry{naiman.Name, naiman.Title + " (reproduce only)"})
	for _, m := range bands.Methods() {
		methods = append(methods, entry{m.Name, m.Summary})
	}
	for _, f := range bands.Fits() {
		fits = append(fits, entry{f.Form, f.Summary})
	}
	for _, law := range rng.Laws() {
		laws = append(laws, entry{law.Usage(), law.Summary})
	}

	return []string{
		"Published studies (simulate reproduce NAME)\n" + entryLines(published, width) +
			"\nExamples (simulate run NAME; simulate new NAME prints a copy to edit)\n" + entryLines(examples, width),
		"Methods (method: NAME)\n" + entryLines(methods, width),
		"Fits (fit: NAME)\n" + entryLines(fits, width),
		"Error laws (errors: NAME)\n" + entryLines(laws, width),
	}
}

// textWidth is the number of columns that prose written to w may fill.
func textWidth(w io.Writer) int {
	if columns := terminalWidth(w); columns > 0 {
		return columns
	}
	return 100
}

// entryLines sets entries in two indented columns, wrapping the second.
func entryLines(entries []entry, width int) string {
	longest := 0
	for _, e := range entries {
		longest = max(longest, len(e.name))
	}
	columns := func(s string) float64 { return float64(uniseg.StringWidth(s)) }
	var b strings.Builder
	for _, e := range entries {
		name := e.name
		for _, line := range escape.Wrap(escape.Terminal(e.about), float64(max(width-longest-4, 30)), columns) {
			b.WriteString("  " + name + strings.Repeat(" ", longest+2-len(name)) + line + "\n")
			name = ""
		}
	}
	return b.String()
}
