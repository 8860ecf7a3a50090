package rng

import (
	"crypto/sha256"
	"encoding/binary"
)

// Key names a family of streams. Keys are values: they may be copied, compared
// and shared between goroutines. The zero Key is as good as any other.
type Key struct{ words [4]uint64 }

// NewKey returns the key of a seed and of the texts that say what is drawn. The
// texts are kept apart, so ("ab", "c") and ("a", "bc") give unrelated keys.
func NewKey(seed uint64, content ...string) Key {
	message := binary.LittleEndian.AppendUint64([]byte("seed"), seed)
	for _, text := range content {
		message = binary.LittleEndian.AppendUint64(message, uint64(len(text)))
		message = append(message, text...)
	}
	return hashKey(message)
}

// Derive returns an unrelated key for one use, such as a resampling scheme.
func (k Key) Derive(label string) Key {
	message := append(make([]byte, 0, 128), "part"...)
	for _, word := range k.words {
		message = binary.LittleEndian.AppendUint64(message, word)
	}
	return hashKey(append(message, label...))
}

// At returns an unrelated key for one index, such as a replication that needs
// many streams of its own. Unlike [Key.Derive] it is cheap enough for a loop.
func (k Key) At(index uint64) Key {
	for j, word := range k.words {
		k.words[j] = mix(mix(word) + (index+1)*strides[j])
	}
	return k
}

func hashKey(message []byte) (k Key) {
	sum := sha256.Sum256(message)
	for j := range k.words {
		k.words[j] = binary.LittleEndian.Uint64(sum[8*j:])
	}
	return k
}

// strides step the four counters from which At mixes a key. They are the
// fractional parts of the golden ratio, √3, √11 and √19, made odd.
var strides = [4]uint64{golden, 0xbb67ae8584caa73b, 0x510e527fade682d1, 0x5be0cd19137e2179}

const golden = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64 (Steele, Lea and Flood, 2014), a
// bijection in which every bit of the result depends on every bit of z.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// spare is a SplitMix64 generator that finishes one rejected draw. It is seeded
// with the bits of that draw, so a rejection takes nothing more from the stream
// and the lanes stay in step.
type spare uint64

func (s *spare) word() uint64 {
	*s += golden
	return mix(uint64(*s))
}

// uniform lies strictly between 0 and 1.
func (s *spare) uniform() float64 { return float64((float64(int64(s.word()>>12)) + 0.5) * 0x1p-52) }
