package datafile

import (
	"bytes"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestAStreamIsReadWholeWhereverItsPiecesEnd(t *testing.T) {
	content := make([]byte, 13<<20)
	if _, err := rand.NewChaCha8([32]byte{}).Read(content); err != nil {
		t.Fatal(err)
	}
	for _, size := range []int{0, 1, 4095, 4096, 4097, 8192, 8 << 20, len(content)} {
		got, err := Read("stream", iotest.HalfReader(bytes.NewReader(content[:size])))
		if err != nil || !bytes.Equal(got, content[:size]) {
			t.Errorf("read %d bytes of %d (%v)", len(got), size, err)
		}
	}
}

func TestAStreamThatBreaksIsNotTakenAsEnded(t *testing.T) {
	broken := io.MultiReader(strings.NewReader("x,y\n1,2\n"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := Read("stream", broken); err == nil {
		t.Error("half a stream was accepted")
	}
}
