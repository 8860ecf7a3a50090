#!/bin/sh
# Runs every fuzz target in turn, each for the given time (such as 3m). Go saves an
# input that fails under the package's testdata/fuzz/, where it becomes a test.
set -eu

cd -- "$(dirname -- "$0")/.."
grep -r --include='*_test.go' -o '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file target; do
	go test "$(dirname "$file")" -run '^$' -fuzz "^${target#func }\$" -fuzztime "$1"
done
