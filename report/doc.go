// Package report turns a record into something to read: text for a terminal,
// Markdown, LaTeX, CSV, JSON, a web page and plots.
//
// Everything is made from the record alone, in three steps.
//
//  1. The record is judged once: against the nominal level, its paper and its own statements.
//  2. One projection arranges its rows in blocks, rows and columns. The tables
//     and the sentences around them make a document that has no format yet.
//  3. A writer for each format sets that document. Only here are users' titles
//     and labels escaped.
package report
