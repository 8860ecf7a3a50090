package results

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestARecordIsReadAsItWasSaved(t *testing.T) {
	want := richRecord(t)
	dir := saved(t, want)
	got, err := Read(dir)
	must(t, err)
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(Record{})); diff != "" || len(got.shelf.Rows) != 1 {
		t.Errorf("%d kept rows; %s", len(got.shelf.Rows), diff)
	}
	table, err := os.ReadFile(filepath.Join(dir, csvName))
	must(t, err)
	if string(table) != csvOf(t, got) {
		t.Errorf("results.csv is\n%s", table)
	}
}

func TestRowsAreEncodedAsTheStandardLibraryWould(t *testing.T) {
	var encoder rowEncoder
	for _, row := range append(richRecord(t).Rows, Row{}) {
		want, err := json.Marshal(&row)
		must(t, err)
		if got := append(encoder.appendRow(nil, &row), '}'); !bytes.Equal(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// sealed gives a record's text a right checksum.
func sealed(data []byte) []byte {
	body := data[:bytes.LastIndexByte(bytes.TrimRight(data, "\n"), '\n')+1]
	return fmt.Appendf(nil, "%s%s%x\"}\n", body, checksumPrefix, sha256.Sum256(body))
}

func TestEveryCutAndEveryChangedByteIsRefused(t *testing.T) {
	r := newStudy(10, 1, "a")
	finish(t, r)
	data := encoded(t, r)
	for i := range len(data) - 1 {
		_, err := decode(data[:i])
		wantError(t, err, "cut short")
		changed := bytes.Clone(data)
		changed[i] ^= 1
		if _, err := decode(changed); err == nil {
			t.Errorf("a change of byte %d passes", i)
		}
	}
	_, err := decode(bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")))
	must(t, err)
}

func TestBadRecordsAreRefusedAndLeftAlone(t *testing.T) {
	good := encoded(t, richRecord(t))
	edit := func(from, to string) []byte { return bytes.Replace(good, []byte(from), []byte(to), 1) }
	for want, data := range map[string][]byte{
		"cut short":               good[:len(good)/2],
		"checksum does not match": edit(`"Title"`, `"Other"`),
		"has format 2, but":       []byte(`{"format": 2, "rows": "of another shape"}`),
		"not a record":            []byte(`{"accuracy": 0.9}`),
		"do not fit":              sealed(edit(`"covered":`, `"covered":9`)),
		"has no level":            sealed(edit(`{"labels":["2"`, `{"labels":["3"`)),
		"out of order":            sealed(edit(`"from":50`, `"from":30`)),
		"negative variance":       sealed(edit(`"width":"40 `, `"width":"2 `)),
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, recordName)
		must(t, os.WriteFile(path, data, 0o666))
		for range 2 { // a refusal must not keep the lock
			_, err := Open(dir)
			wantError(t, err, path, want)
		}
		if after, err := os.ReadFile(path); err != nil || !bytes.Equal(after, data) {
			t.Errorf("%s: the file changed (%v)", want, err)
		}
	}
}

func TestADirectoryInUseIsRefused(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	first, err := Open(dir)
	must(t, err)
	for range 2 { // before and after the first save
		_, err = Open(dir)
		wantError(t, err, dir, "in use")
		must(t, first.Save(newStudy(10, 1, "a")))
	}
	_, err = Read(dir)
	must(t, err)
	must(t, first.Close())
	wantError(t, first.Save(newStudy(10, 1, "a")), "closed")
	second, err := Open(dir)
	must(t, err)
	must(t, second.Close())
}

func TestAForeignDirectoryIsRefusedUntouched(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, csvName), []byte("mine"), 0o666))
	_, err := Open(dir)
	wantError(t, err, "holds something else", csvName)
	_, err = Open(filepath.Join(dir, csvName))
	wantError(t, err, "is a file")
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Errorf("the directory now holds %v (%v)", entries, err)
	}
}

func TestAKillDuringTheFirstSaveLeavesNoDirectory(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows makes the directory at once")
	}
	parent := t.TempDir()
	dir := filepath.Join(parent, "out")
	killed, err := Open(dir)
	must(t, err)
	must(t, os.WriteFile(filepath.Join(killed.location(), temporaryName), []byte(`{"form`), 0o666))
	must(t, killed.lock.Unlock())
	if !absent(dir) {
		t.Error("the directory exists without a record")
	}
	runInto(t, dir, newStudy(10, 1, "a"))

	unused, err := Open(filepath.Join(parent, "unused"))
	must(t, err)
	must(t, unused.Close())
	if entries, err := os.ReadDir(parent); err != nil || len(entries) != 1 {
		t.Errorf("left behind: %v (%v)", entries, err)
	}
}

func TestAFullDiskLeavesTheRecordWhole(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	r := newStudy(10, 1, "a")
	dir := saved(t, r)
	before := csvOf(t, r)
	store, err := Open(dir)
	must(t, err)
	must(t, os.Symlink("/dev/full", filepath.Join(dir, temporaryName)))
	finish(t, r)
	wantError(t, store.Save(r), recordName, "no space left")
	after, err := Read(dir)
	must(t, err)
	if csvOf(t, after) != before {
		t.Error("the record changed")
	}
	must(t, store.Save(r))
	must(t, store.Close())
}

// FuzzRecord seals each input, so that the fuzzer gets past the checksum.
func FuzzRecord(f *testing.F) {
	f.Add(encoded(f, richRecord(f)))
	shard := newStudy(30, 2, "a")
	shard.Shard = Shard{2, 3}
	finish(f, shard)
	f.Add(encoded(f, shard))
	precise := newStudy(1200, 1, "a")
	precise.Precision = 0.01
	f.Add(encoded(f, precise))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decode(sealed(data))
		if err != nil {
			return
		}
		again, err := decode(encoded(t, r))
		must(t, err)
		if csvOf(t, again) != csvOf(t, r) || Compare([]Pair{{Old: r, New: again}}, false).WriteJUnit(io.Discard) != nil {
			t.Error("the record changed on being saved")
		}
		r.Differs()
		var m merger
		must(t, m.add("a", again))
		if m.add("b", r) == nil && r.span().Count() > 0 {
			t.Error("the record merges with itself")
		}
		_ = m.explainGaps()
	})
}

func BenchmarkSave(b *testing.B) {
	for _, rows := range []int{1000, 60_000} {
		r := newStudy(20, rows/5, "a", "b", "c", "d", "e")
		finish(b, r)
		store, err := Open(b.TempDir())
		must(b, err)
		for name, save := range map[string]func(*Record) error{"checkpoint": store.Checkpoint, "final": store.Save} {
			b.Run(fmt.Sprintf("%s/rows=%d", name, rows), func(b *testing.B) {
				for b.Loop() {
					must(b, save(r))
				}
			})
		}
		must(b, store.Close())
	}
}
