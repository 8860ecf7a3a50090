package report

import (
	"io"
	"strconv"
	"testing"

	"github.com/bandsim/bandsim/results"
)

// BenchmarkWrite reports 10,000 cells of six rows, whose text is a serial part of such a run.
func BenchmarkWrite(b *testing.B) {
	var hundred []string
	for i := range 100 {
		hundred = append(hundred, strconv.Itoa(10+i))
	}
	record := crossed(1000, levels{results.N: hundred, results.Sigma: hundred, results.Band: {"a", "b"}, results.Alpha: {"0.1", "0.05", "0.01"}})
	for i := range record.Rows {
		record.Rows[i].Covered -= int64(i % 23)
		setWidth(record, &record.Rows[i], 1+float64(i%101))
	}
	for _, format := range Formats() {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, record, Format(format), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
