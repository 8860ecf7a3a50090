package vec

// Columns sets lane l of the block to columns[l].
func (b Block) Columns(columns *[Lanes][]float64) {
	// Eight lanes at a time fill whole cache lines from eight streams.
	for l := 0; l < Lanes; l += 8 {
		c0, c1, c2, c3 := columns[l][:len(b)], columns[l+1][:len(b)], columns[l+2][:len(b)], columns[l+3][:len(b)]
		c4, c5, c6, c7 := columns[l+4][:len(b)], columns[l+5][:len(b)], columns[l+6][:len(b)], columns[l+7][:len(b)]
		for i := range b {
			half := (*[8]float64)(b[i][l&8:])
			half[0], half[1], half[2], half[3] = c0[i], c1[i], c2[i], c3[i]
			half[4], half[5], half[6], half[7] = c4[i], c5[i], c6[i], c7[i]
		}
	}
}
