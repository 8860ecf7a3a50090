// Package contract has only tests. They hold what other people's programs and
// scripts rely on: the exported Go API, the commands and their flags, the
// scenario keys and band options, and the CSV columns. Each is listed in a file
// of testdata, one promise to a line. They also hold the direction of imports.
//
// After adding to any of these, list the additions with
//
//	go test ./internal/contract -update
//
// That never takes a line away. A removal or a change breaks users, so it needs
// the line deleted by hand, where a reviewer sees it.
package contract
