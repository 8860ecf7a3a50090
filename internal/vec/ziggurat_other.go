//go:build !amd64

package vec

// zigguratAVX2 is never reached here, where the level is always Off.
func zigguratAVX2(dst Block, outside []Mask, words []Words, edges *Edges, exponent uint64, start float64) {
	zigguratGo(dst, outside, words, edges, exponent, start)
}
