// Package engine runs a study: it draws each cell's data sets, has package
// bands judge them, and counts the verdicts. It knows no particular band.
//
//  1. [Describe] writes the study down as a record with empty rows, and a
//     results directory, if there is one, fills in what it holds (record.go).
//  2. What each cell's rows still lack is cut into segments (segment.go).
//  3. Workers join cells and claim chunks of a few milliseconds from them
//     (pool.go, cell.go).
//  4. For each block of sixteen replications in its chunk, a worker draws the
//     data (sampler.go), judges the bands and counts (runner.go). That loop takes
//     no lock and allocates nothing.
//  5. It then adds the chunk's counts to the record's rows. Meanwhile [Run]
//     reports progress and saves.
//
// A replication's data depend only on the seed, the cell's content and its
// number, and all sums are exact. So who ran which chunk, and in what order,
// never shows in a result, and [Replay] can go straight to any replication.
package engine
