#!/bin/sh
# Rewrites the README's table and its plot, docs/coverage.svg, from fresh runs of bin/simulate.
set -eu

cd -- "$(dirname -- "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

bin/simulate run starter --where n=20 --quiet >"$scratch/run.txt"
awk -v run="$scratch/run.txt" '
	/^<!-- table ends -->/ { inside = 0 }
	!inside { print }
	/^<!-- table begins/ {
		inside = 1
		print "```"
		print "$ simulate run starter --where n=20"
		while ((getline line < run) > 0) print line
		print "```"
	}
' README.md >"$scratch/README.md"
cp "$scratch/README.md" README.md

bin/simulate run eubank-speckman --where alpha=0.1 --where curve=mu1 --out "$scratch/study" --quiet >/dev/null
bin/simulate report "$scratch/study" --plots "$scratch/plots" >/dev/null 2>&1
cp "$scratch/plots/coverage.svg" docs/coverage.svg
