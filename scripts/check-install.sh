#!/bin/sh
# Installs the committed tree as a user would, from a git URL with empty Go caches and
# from a release archive, and runs the published studies with each.
set -eu

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir empty

git clone --quiet "file://$checkout" clone
GOBIN=$scratch/bin GOCACHE=$scratch/cache GOMODCACHE=$scratch/modules go install -C clone ./cmd/simulate
(cd empty && ../bin/simulate reproduce >../from-git.txt)

platform=$(go env GOOS)/$(go env GOARCH)
PLATFORMS=$platform clone/scripts/dist.sh check archives >/dev/null
(cd archives && sha256sum --check --quiet SHA256SUMS)
tar -xzf archives/*.tar.gz
(cd empty && ../bandsim-check-*/simulate reproduce >../from-archive.txt)

cmp from-git.txt from-archive.txt
echo "Both installs reproduce the published studies."
