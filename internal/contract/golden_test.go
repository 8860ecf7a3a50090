package contract

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add what is new to the lists in testdata")

// hold compares what exists today with the promises in a file of testdata.
func hold(t *testing.T, name string, today []string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	text, err := os.ReadFile(path)
	if err != nil && (!*update || !errors.Is(err, fs.ErrNotExist)) {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	broken, added := absentFrom(today, promised), absentFrom(promised, today)
	if len(broken) > 0 {
		t.Errorf("%s promises these, and they have been removed or changed. Users rely on them: restore them, and add the new form beside the old.\n  %s",
			path, strings.Join(broken, "\n  "))
	}
	switch {
	case len(added) == 0:
	case *update:
		all := slices.Sorted(slices.Values(slices.Concat(promised, added)))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("these are not yet in %s. If they are here to stay, run: go test ./internal/contract -update\n  %s",
			path, strings.Join(added, "\n  "))
	}
}

// absentFrom returns, sorted and once each, the lines that are not in the list.
func absentFrom(list, lines []string) []string {
	absent := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(list, line) })
	slices.Sort(absent)
	return slices.Compact(absent)
}
