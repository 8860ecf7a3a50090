package results

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"

	"github.com/gofrs/flock"
	"github.com/rogpeppe/go-internal/robustio"

	"github.com/bandsim/bandsim/internal/suggest"
)

const (
	lockName      = ".lock"
	temporaryName = ".saving"
	stagingPrefix = ".simulate-new-"
)

// harmless lists what a directory without a record may hold and still be taken
// as empty: our own files, those of a submitted job, and the system's.
var harmless = []string{lockName, temporaryName, "slurm", ".gitkeep", ".gitignore", ".DS_Store", "Thumbs.db", "desktop.ini", "lost+found"}

// A Store is a results directory, locked for writing. It is not safe for concurrent use.
type Store struct {
	dir string
	// A new directory is built under another name until its first save, so that
	// a kill never leaves it without a record.
	staging string
	lock    *flock.Flock
	stored  *Record
}

// Open locks dir and reads its record, if it has one. It refuses a directory
// that is in use or holds something else. A new one appears at the first save.
func Open(dir string) (*Store, error) {
	if dir == "" {
		return nil, errors.New("the name of the results directory is empty")
	}
	s := &Store{dir: filepath.Clean(dir)}
	// Windows cannot rename a directory that holds an open lock.
	if absent(s.dir) && runtime.GOOS != "windows" {
		name := sha256.Sum256([]byte(filepath.Base(s.dir)))
		s.staging = filepath.Join(filepath.Dir(s.dir), fmt.Sprintf("%s%x", stagingPrefix, name[:8]))
		err := s.acquire()
		if absent(s.dir) {
			if err != nil {
				return nil, err
			}
			return s, nil
		}
		// Another process has just made the directory.
		if err := s.Close(); err != nil {
			return nil, err
		}
	}
	if err := refuseForeign(s.dir); err != nil {
		return nil, err
	}
	if err := s.acquire(); err != nil {
		return nil, err
	}
	if Exists(s.dir) {
		var err error
		if s.stored, err = Read(s.dir); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	return s, nil
}

func absent(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func refuseForeign(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; results need a directory", dir)
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use %s: %w", dir, reason(err))
	}
	if Exists(dir) {
		return nil
	}
	for _, entry := range entries {
		if !slices.Contains(harmless, entry.Name()) {
			return fmt.Errorf("%s holds something else (%s) and no %s; choose a new or empty directory",
				dir, suggest.Cut(entry.Name()), recordName)
		}
	}
	return nil
}

// location returns the directory that files are written to.
func (s *Store) location() string {
	if s.staging != "" {
		return s.staging
	}
	return s.dir
}

func (s *Store) acquire() error {
	if err := os.MkdirAll(s.location(), 0o777); err != nil {
		return fmt.Errorf("cannot create %s: %w", s.dir, reason(err))
	}
	// NFS grants an exclusive lock only on a file that is open for writing. The
	// file is never removed: two processes could then each lock a different one.
	lock := flock.New(filepath.Join(s.location(), lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		return fmt.Errorf("cannot lock %s: its file system grants no locks (%w); choose a directory on another, or have it mounted with flock", s.dir, reason(err))
	case err != nil:
		return fmt.Errorf("cannot lock %s for writing: %w", s.dir, reason(err))
	case !locked:
		return fmt.Errorf("%s is in use by another run; wait for it to end, or choose another directory", s.dir)
	}
	s.lock = lock
	return nil
}

// Checkpoint replaces results.json. Whatever happens, the file is either the old record or the new one.
func (s *Store) Checkpoint(r *Record) error {
	if s.lock == nil {
		return fmt.Errorf("cannot save to %s: the store is closed", s.dir)
	}
	if err := s.replace(recordName, r.encode); err != nil {
		return err
	}
	syncDirectory(s.location())
	if s.staging != "" {
		if err := os.Rename(s.staging, s.dir); err != nil {
			return fmt.Errorf("cannot create %s: %w", s.dir, reason(err))
		}
		s.staging = ""
		syncDirectory(filepath.Dir(s.dir))
	}
	return nil
}

// Save replaces results.json, as [Store.Checkpoint] does, and then results.csv.
func (s *Store) Save(r *Record) error {
	if err := s.Checkpoint(r); err != nil {
		return err
	}
	return s.replace(csvName, r.WriteCSV)
}

// replace writes a file beside its destination, flushes it to the disk and
// renames it. Under the lock one temporary name will do, so kills leave no heap of them.
func (s *Store) replace(name string, write func(io.Writer) error) error {
	temporary := filepath.Join(s.location(), temporaryName)
	file, err := os.Create(temporary)
	if err == nil {
		if err = write(file); err == nil {
			err = file.Sync()
		}
		if info, statErr := file.Stat(); err == nil && statErr == nil && info.Size() > maxRecordBytes {
			err = fmt.Errorf("it would be over the limit of %d GiB, and could not be read again; split the study", maxRecordBytes>>30)
		}
		if closeErr := file.Close(); err == nil {
			err = closeErr
		}
	}
	if err == nil {
		// Windows refuses while a reader has the file open, so this tries for a while.
		err = robustio.Rename(temporary, filepath.Join(s.location(), name))
	}
	if err != nil {
		_ = os.Remove(temporary) // to free its space; the next save overwrites it in any case
		return fmt.Errorf("cannot write %s: %w; what was saved before is intact", filepath.Join(s.dir, name), reason(err))
	}
	return nil
}

// syncDirectory makes a rename last through a power cut. Windows and some
// network file systems cannot do it, and there the rename is still atomic.
func syncDirectory(dir string) {
	if file, err := os.Open(dir); err == nil {
		_ = file.Sync()
		_ = file.Close()
	}
}

// reason strips the path from a file error, as it may be a temporary one.
func reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Close releases the lock. It may be called more than once.
func (s *Store) Close() error {
	lock, staging := s.lock, s.staging
	s.lock, s.staging = nil, ""
	if lock == nil {
		return nil
	}
	if staging != "" {
		_ = os.RemoveAll(staging) // nothing was saved, and a later run reuses what is left
		// NFS keeps an open file under another name, and so its directory, until it is closed.
		defer func() { _ = os.Remove(staging) }()
	}
	return lock.Unlock()
}
