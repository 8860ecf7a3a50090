package scenarios

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/datafile"
)

// A readFunc returns the bytes of a file, by its path as the scenario writes it.
type readFunc func(path string) ([]byte, error)

// A columnsFunc returns a file's named columns, without the rows that lack a value.
type columnsFunc func(path string, names []string) ([][]float64, error)

func fromMap(files map[string][]byte) readFunc {
	return func(path string) ([]byte, error) {
		if raw, ok := files[path]; ok {
			return raw, nil
		}
		return nil, fmt.Errorf("the file %s does not come with the scenario", plain(path))
	}
}

func fromDirectory(directory string) readFunc {
	return func(written string) ([]byte, error) {
		// A scenario written on Windows runs elsewhere too.
		path := filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
		if !filepath.IsAbs(path) {
			path = filepath.Join(directory, path)
		}
		info, err := os.Stat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf("there is no file %s (paths start from the scenario's directory)%s", plain(path), hint(filepath.Base(path), namesIn(filepath.Dir(path))))
		case err != nil:
			return nil, err
		case !info.Mode().IsRegular():
			return nil, fmt.Errorf("%s is not an ordinary file", plain(path))
		case info.Size() > maxFileBytes:
			return nil, errFilesTooLarge
		}
		return readAtMost(path, maxFileBytes)
	}
}

var errFilesTooLarge = fmt.Errorf("the files that the scenario reads are over the limit of %d MB together; keep only the columns that it uses", maxFileBytes>>20)

func namesIn(directory string) []string {
	entries, _ := os.ReadDir(directory) // only for a hint
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name()
	}
	return names
}

// readAtMost stops one byte past the limit, so that the caller sees that it was passed.
func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	raw, err := io.ReadAll(io.LimitReader(file, limit+1))
	return raw, errors.Join(err, file.Close())
}

// A fileSet reads each of a scenario's files once.
type fileSet struct {
	log  *log
	read readFunc
	// inline holds the files under the key files, and bytes those read from elsewhere.
	inline map[string]*node
	bytes  map[string][]byte
	size   int
	tables map[string]*datafile.Table
	asked  map[string]bool
}

func (p *parser) newFileSet(read readFunc) *fileSet {
	s := &fileSet{log: &p.log, read: read, inline: map[string]*node{}, tables: map[string]*datafile.Table{}, asked: map[string]bool{}}
	const allowed = "allowed: a path, then a colon and |, then the file's lines, indented"
	if n := p.keys["files"]; n != nil && p.want(n, mapping, allowed) {
		for _, e := range n.entries {
			if p.want(e.value, scalar, allowed) {
				s.inline[e.name] = e.value
			}
		}
	}
	return s
}

func (s *fileSet) table(path string) (*datafile.Table, error) {
	s.asked[path] = true
	if table := s.tables[path]; table != nil {
		return table, nil
	}
	raw, err := s.content(path)
	if err != nil {
		return nil, err
	}
	s.tables[path], err = datafile.Parse(plain(path), raw)
	return s.tables[path], err
}

func (s *fileSet) content(path string) ([]byte, error) {
	if n := s.inline[path]; n != nil {
		if _, err := s.read(path); err == nil {
			s.log.warn(n.place, "this text is used, and not the file of the same name beside the scenario")
		}
		return []byte(n.text), nil
	}
	if raw, ok := s.bytes[path]; ok {
		return raw, nil
	}
	if s.size > maxFileBytes {
		return nil, errFilesTooLarge
	}
	raw, err := s.read(path)
	if err != nil {
		return nil, err
	}
	if s.size += len(raw); s.size > maxFileBytes {
		return nil, errFilesTooLarge
	}
	if s.bytes == nil {
		s.bytes = map[string][]byte{}
	}
	s.bytes[path] = raw
	return raw, nil
}

// columnsAt returns a columnsFunc whose warnings name this place.
func (s *fileSet) columnsAt(at place) columnsFunc {
	return func(path string, names []string) ([][]float64, error) {
		table, err := s.table(path)
		if err != nil {
			return nil, err
		}
		columns, warnings, err := table.Complete(names...)
		for _, warning := range warnings {
			s.log.warn(at, "%s", warning)
		}
		return columns, err
	}
}

func (p *parser) warnOfUnusedFiles() {
	for _, path := range slices.Sorted(maps.Keys(p.files.inline)) {
		if !p.files.asked[path] {
			p.warn(p.files.inline[path].place, "nothing in the scenario reads this file")
		}
	}
}
