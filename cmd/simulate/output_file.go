package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/bandsim/bandsim/scenarios"
)

// A lateFile is created by its first write, so that a run that is refused leaves
// an earlier file of that name as it was.
type lateFile struct {
	path string
	file *os.File
}

func (f *lateFile) Write(p []byte) (int, error) {
	if f.file == nil {
		file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
		if err != nil {
			return 0, err
		}
		f.file = file
	}
	return f.file.Write(p)
}

func (f *lateFile) close() error {
	if f.file == nil {
		return nil
	}
	return f.file.Close()
}

// refuseOverwrite refuses an output path that is the study's scenario, a file
// that it reads, or one of its records.
func refuseOverwrite(flag, path string, study *scenarios.Study, arg, out string) error {
	if path == "-" {
		return fmt.Errorf("%s needs a file name: standard output carries the table", flag)
	}
	inUse := []string{arg}
	for name := range study.Files {
		inUse = append(inUse, name, filepath.Join(filepath.Dir(arg), name))
	}
	for _, dir := range []string{arg, out} {
		if dir != "" {
			inUse = append(inUse, filepath.Join(dir, "results.json"), filepath.Join(dir, "results.csv"))
		}
	}
	for _, other := range inUse {
		if sameFile(path, other) {
			return fmt.Errorf("%s %s would overwrite a file that the run needs; choose another name", flag, path)
		}
	}
	return nil
}

// sameFile also knows two paths to a file that does not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}
