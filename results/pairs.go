package results

import (
	"fmt"
	"path/filepath"
	"slices"
)

// A Pair is two records of one study. Either is nil if that side lacks the study.
type Pair struct {
	Name     string
	Old, New *Record
}

// ReadPairs reads two results directories, or two directories of them, whose studies it matches by name.
func ReadPairs(oldDir, newDir string) ([]Pair, error) {
	oldNames, err := studiesIn(oldDir)
	if err != nil {
		return nil, err
	}
	newNames, err := studiesIn(newDir)
	if err != nil {
		return nil, err
	}
	if (oldNames[0] == "") != (newNames[0] == "") {
		one, many, example := oldDir, newDir, newNames[0]
		if newNames[0] == "" {
			one, many, example = newDir, oldDir, oldNames[0]
		}
		return nil, fmt.Errorf("%s is one study but %s is a directory of studies; name one of them, such as %s", one, many, filepath.Join(many, example))
	}
	var pairs []Pair
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(oldNames, newNames)))) {
		pair := Pair{Name: name}
		if slices.Contains(oldNames, name) {
			if pair.Old, err = Read(filepath.Join(oldDir, name)); err != nil {
				return nil, err
			}
		}
		if slices.Contains(newNames, name) {
			if pair.New, err = Read(filepath.Join(newDir, name)); err != nil {
				return nil, err
			}
		}
		if name == "" {
			pair.Name = filepath.Base(pair.New.Scenario.Name)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// studiesIn returns the paths of the studies relative to dir: only "" if dir is one itself.
func studiesIn(dir string) ([]string, error) {
	if !Exists(dir) {
		if names, err := Studies(dir); err == nil && len(names) > 0 {
			return names, nil
		}
		_, err := Read(dir)
		return []string{""}, err
	}
	return []string{""}, nil
}
