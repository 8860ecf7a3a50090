package vec

//go:noescape
func zigguratAVX2(dst Block, outside []Mask, words []Words, edges *Edges, exponent uint64, start float64)
