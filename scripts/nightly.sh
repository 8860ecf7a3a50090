#!/bin/sh
# Reruns every published study, judges it against its paper, and compares it with the
# reference results. Leaves a dated directory under DIR (default: nightly/ in the checkout).
#
#   scripts/nightly.sh [DIR]
#
#   SEED       another seed, compared by statistical tests (default: the studies' own, compared exactly)
#   SIMULATE   the program (default: built from this checkout)
#   REFERENCE  the results to compare with (default: results/reference in the checkout)
#
# Exits as simulate does: 0 nothing changed, 1 a difference, 2 an error, 3 stopped.
set -u

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd) || exit 2
reference=${REFERENCE:-$checkout/results/reference}
parent=${1:-$checkout/nightly}

[ -d "$reference" ] || { echo "$reference is missing; make reference writes it" >&2; exit 2; }

scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
trap 'exit 3' INT TERM
if [ -z "${SIMULATE:-}" ]; then
	SIMULATE=$scratch/simulate
	go build -C "$checkout" -o "$SIMULATE" ./cmd/simulate || exit 2
fi

night=$parent/$(date -u +%Y-%m-%dT%H%M%SZ)
[ ! -e "$night" ] || night=$night-$$
mkdir -p -- "$parent" && mkdir -- "$night" || exit 2

# step NAME ARGUMENT... runs simulate into NAME.txt, and keeps the worst exit code.
worst=0
step() {
	name=$1
	shift
	"$SIMULATE" "$@" >"$night/$name.txt" 2>"$scratch/errors"
	code=$?
	cat "$scratch/errors" >>"$night/log.txt"
	case $code in
	0) echo "$name: passed" ;;
	1) echo "$name: found a difference; see $night/$name.txt" ;;
	*)
		echo "$name: failed with exit code $code" >&2
		tail -n 20 "$scratch/errors" >&2
		[ "$code" -eq 3 ] || code=2
		;;
	esac
	[ "$code" -le "$worst" ] || worst=$code
}

if [ -n "${SEED:-}" ]; then
	step reproduce reproduce --out "$night/results" --seed "$SEED"
	step compare compare "$reference" "$night/results" --junit "$night/junit.xml"
else
	step reproduce reproduce --out "$night/results"
	step compare compare "$reference" "$night/results" --junit "$night/junit.xml" --exact
fi
step report report "$night/results" --format html --output "$night/report.html"
[ -s "$night/report.txt" ] || rm -f -- "$night/report.txt"

echo "The results are in $night"
exit "$worst"
