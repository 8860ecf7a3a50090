#!/usr/bin/env bash
# Breaks the statistics in one place at a time, and fails if the tests of `make test` miss
# one. The checkout is not changed: go test reads each broken file from an overlay.
set -euo pipefail

cd -- "$(dirname -- "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
missed=0

# mutant FAULT PACKAGE FILE OLD NEW breaks FILE and runs the tests of PACKAGE.
mutant() {
	local text
	text=$(<"$3")
	[[ $text == *"$4"* ]] || { echo "$3 no longer has: $4" >&2; exit 2; }
	printf '%s\n' "${text/"$4"/"$5"}" >"$scratch/broken.go"
	printf '{"Replace": {"%s": "%s"}}' "$PWD/$3" "$scratch/broken.go" >"$scratch/overlay.json"
	go test -overlay "$scratch/overlay.json" -failfast "./$2" >"$scratch/log" 2>&1 || true
	if grep -q 'build failed' "$scratch/log"; then
		cat "$scratch/log" >&2
		exit 2
	elif test=$(grep -m1 -o '^--- FAIL: [A-Za-z0-9]*' "$scratch/log"); then
		echo "caught: $1, by ${test##* }"
	else
		echo "MISSED: $1"
		missed=1
	fi
}

mutant "a degree of freedom too many" estimators estimators/leastsquares.go 'float64(m.N - ls.k))' 'float64(m.N - ls.k + 1))'
mutant "a weight not squared in the sandwich" estimators estimators/sandwich.go 'vec.Mul(s.factor, w, w)' 'copy(s.factor, w)'
mutant "a weight not squared in the trace" estimators estimators/projection.go '(w * a[i]) * (w * b[i])' '(w * a[i]) * b[i]'
mutant "the wrong factor in the raw variances" estimators estimators/smoothed.go '1.0/6' '1.0/4'
mutant "a bootstrap rank off by one" bands bands/resampled.go '(1+1e-12))-1, count-1)' '(1+1e-12)), count-1)'
mutant "resampling stopped one too soon" bands bands/trial.go 't.beyond[over] > t.mostSpare) && (!t.sides[under] || t.beyond[under] > t.mostSpare)' 't.beyond[over] >= t.mostSpare) && (!t.sides[under] || t.beyond[under] >= t.mostSpare)'
mutant "weighted residuals resampled without centring" bands bands/bootstrap.go '-vec.Sum(s.residuals)/' '0*vec.Sum(s.residuals)/'
mutant "wild residuals inflated by g, not its root" bands bands/wild.go 'r * math.Sqrt(covariance' 'r * math.Abs(covariance'
mutant "the two sides of a line's error swapped" bands bands/gauge_line.go '&g.sups[under], &g.sups[over]' '&g.sups[over], &g.sups[under]'
mutant "a sign in kappa" bands bands/gauge_line.go '1+a*b' '1-a*b'
mutant "Faraway and Sun's bias subtracted" bands bands/farawaysun.go 'p.bias + max(' '-p.bias + max('
mutant "the pilot bandwidth at a half" bands bands/farawaysun.go 'smoothing.Bandwidth * 2 / 3' 'smoothing.Bandwidth / 2'
mutant "a new observation's weight taken for its variance" bands bands/ruler.go '1/r.weightAt(x, lane)' 'r.weightAt(x, lane)'
mutant "sup-t with a sandwich at finite degrees of freedom" bands bands/supt.go '!z.region.Discrete(), z.sandwich()' '!z.region.Discrete(), false'
mutant "half widths reported as widths" bands bands/zone.go '0, 2*c)' '0, c)'
mutant "errors divided by the weight, not its root" engine engine/sampler.go '/= math.Sqrt(m.Weights[i])' '/= math.Abs(m.Weights[i])'
mutant "the same on a random design" engine engine/sampler.go 'vec.Sqrt(s.root, d.W)' 'vec.Abs(s.root, d.W)'
mutant "failed replications counted as covered" engine engine/runner.go '= built&^verdict.Missed' '= r.data.Active&^verdict.Missed'
exit "$missed"
