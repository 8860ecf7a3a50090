#!/bin/sh
# Builds an archive of the program and its manual for each platform, with checksums.
#
#   scripts/dist.sh VERSION [DIR]      DIR defaults to dist/ in the checkout
#
#   PLATFORMS  a list such as "linux/amd64 darwin/arm64" (default: all five)
set -eu

version=$1
checkout=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
mkdir -p -- "${2:-$checkout/dist}"
out=$(CDPATH='' cd -- "${2:-$checkout/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

: >"$out/SHA256SUMS"
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
	os=${platform%/*} arch=${platform#*/}
	name=bandsim-$version-$os-$arch
	mkdir "$stage/$name"
	GOOS=$os GOARCH=$arch CGO_ENABLED=0 go build -C "$checkout" -trimpath \
		-ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/simulate
	cp -R "$checkout/README.md" "$checkout/docs" "$stage/$name/"
	tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
	(cd "$out" && { sha256sum "$name.tar.gz" 2>/dev/null || shasum -a 256 "$name.tar.gz"; }) >>"$out/SHA256SUMS"
	echo "$out/$name.tar.gz"
done
