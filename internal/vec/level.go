package vec

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// InstructionSet is a path that the operations can take.
type InstructionSet int

// The paths, slowest first.
const (
	Off InstructionSet = iota // plain Go
	AVX2
	AVX512
)

var setNames = []string{"off", "avx2", "avx512"}

func (s InstructionSet) String() string { return setNames[s] }

var level = Best()

// Best returns the fastest path that this processor has.
func Best() InstructionSet {
	switch {
	case runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2:
		return Off
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}

// Level returns the path in use.
func Level() InstructionSet { return level }

// Configure caps the path at off, avx2 or avx512; "" lifts the cap. No operation
// may be running meanwhile.
func Configure(limit string) error {
	most := AVX512
	if name := strings.ToLower(strings.TrimSpace(limit)); name != "" {
		if most = InstructionSet(slices.Index(setNames, name)); most < 0 {
			return fmt.Errorf("found %q; allowed: %s", limit, strings.Join(setNames, ", "))
		}
	}
	if chosen := min(most, Best()); chosen != level {
		level = chosen
	}
	return nil
}
