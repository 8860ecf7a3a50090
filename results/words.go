package results

import (
	"fmt"
	"strings"
)

// plural returns "1 row" or "2 rows".
func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// indented puts each item on a line of its own, below a heading.
func indented(items []string) string { return "\n  " + strings.Join(items, "\n  ") }
