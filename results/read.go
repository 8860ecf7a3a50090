package results

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

const (
	recordName = "results.json"
	csvName    = "results.csv"
)

// maxRecordBytes is about ten times what a study of the most rows takes without a profile.
const maxRecordBytes = 2 << 30

// Exists reports whether dir holds a record, whole or not.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, recordName))
	return err == nil || errors.Is(err, fs.ErrPermission)
}

// Studies returns, in order, the names of dir's subdirectories that hold a record.
func Studies(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stagingPrefix) && Exists(filepath.Join(dir, entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

// Read returns the record in dir. It takes no lock and writes nothing, so it may be used while a run is saving.
func Read(dir string) (*Record, error) {
	path := filepath.Join(dir, recordName)
	if info, err := os.Stat(path); err == nil && info.Size() > maxRecordBytes {
		return nil, fmt.Errorf("%s has %d bytes, over the limit of %d GiB for a record; %s", path, info.Size(), maxRecordBytes>>30, afterDamage)
	}
	data, err := robustio.ReadFile(path) // on Windows, it waits out a rename
	if err != nil {
		return nil, explainAbsence(dir, err)
	}
	record, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	return record, nil
}

func explainAbsence(dir string, cause error) error {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: no such directory", dir)
	case err == nil && !info.IsDir():
		return fmt.Errorf("%s is a file; give the directory that holds %s", dir, recordName)
	case errors.Is(cause, fs.ErrNotExist):
		return fmt.Errorf("%s holds no %s; simulate run --out writes one", dir, recordName)
	}
	return cause
}

// decode reads results.json. Its errors are predicates of the file's name.
func decode(data []byte) (*Record, error) {
	// A checkout on Windows may have changed the line ends. JSON's strings hold no bare CR.
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	}
	var file struct {
		Format int `json:"format"`
		Record
		Kept shelf `json:"kept"`
	}
	err := json.Unmarshal(data, &file)
	var syntax *json.SyntaxError
	switch {
	case file.Format > formatVersion:
		return nil, fmt.Errorf("has format %d, but this program reads up to %d; use a newer release", file.Format, formatVersion)
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("is cut short or damaged (%w); %s", err, afterDamage)
	case file.Format < 1:
		return nil, errors.New("is not a record of simulate: it has no format version")
	case !checksumHolds(data):
		return nil, errors.New("has been edited or damaged: its checksum does not match; " + afterDamage)
	}
	record := &file.Record
	record.shelf = file.Kept
	if err == nil {
		err = record.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("is damaged (%w); %s", err, afterDamage)
	}
	return record, nil
}

const afterDamage = "restore it from a copy, or run the study into another directory"

func checksumHolds(data []byte) bool {
	data = bytes.TrimRight(data, "\n")
	last := bytes.LastIndexByte(data, '\n') + 1
	return string(data[last:]) == fmt.Sprintf("%s%x\"}", checksumPrefix, sha256.Sum256(data[:last]))
}
