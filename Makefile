# `make test` needs only Go. docs/contributing.md lists what the other targets need.
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
BUILD = CGO_ENABLED=0 go build -trimpath -ldflags "-X main.version=$(VERSION)"
PYTHON ?= /usr/bin/python3
FUZZTIME ?= 3m

.PHONY: build test test-all test-race lint generate fuzz mutants bench reference nightly readme dist

build:
	$(BUILD) -o bin/simulate ./cmd/simulate

test:
	go test ./...

test-all:
	go test -tags tools -timeout 15m ./...

test-race:
	go test -race -short ./engine ./scenarios ./results

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet -tags tools ./...
	go vet -C internal/vec/gen ./...
	go build ./...
	golangci-lint run ./...
	cd internal/vec/gen && golangci-lint run ./...

generate:
	go generate ./...

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

mutants:
	scripts/mutants.sh

bench: build
	go run ./bench -simulate bin/simulate -python $(PYTHON) $(SECTIONS)

reference: build
	rm -rf results/reference
	bin/simulate reproduce --out results/reference

nightly: build
	SIMULATE=bin/simulate scripts/nightly.sh

readme: build
	scripts/readme.sh

dist:
	scripts/dist.sh "$(VERSION)"
