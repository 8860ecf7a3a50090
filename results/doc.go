// Package results holds what a study measured, and knows nothing of how the
// numbers were made.
//
// A [Record] is everything that a report needs: the scenario, its factors, and
// one [Row] for each cell, interval, band and level. [Read] gives a stored one.
// It is made and used in five steps.
//
//  1. The engine describes a study as a Record whose rows are empty.
//  2. [Open] locks a directory, and [Store.Resume] fills the rows with what the
//     directory already holds.
//  3. [Record.Goal] and [Ranges.Missing] say which replications each row lacks.
//     The engine counts them in a [Tally], adds that to the row, and saves.
//  4. [Merge] joins records that hold different replications of one study.
//  5. [Record.Judge] holds a record against its paper, [Record.Expectations]
//     against its own statements, and [Compare] against another record.
//
// Every sum in a Tally is an integer, so no result depends on the order in
// which replications were counted or on how they were split.
package results
