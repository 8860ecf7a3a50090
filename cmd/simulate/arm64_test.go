//go:build tools

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// It needs qemu-aarch64, from Debian's qemu-user.
func TestArm64PrintsTheSameCSV(t *testing.T) {
	program := filepath.Join(t.TempDir(), "simulate")
	build := exec.CommandContext(t.Context(), "go", "build", "-o", program, ".")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, args := range platformRuns(t) {
		t.Run(args[1], func(t *testing.T) {
			var stderr strings.Builder
			emulated := exec.CommandContext(t.Context(), "qemu-aarch64", append([]string{program}, args...)...)
			emulated.Stderr = &stderr
			got, err := emulated.Output()
			if err != nil {
				t.Fatalf("%v\n%s", err, stderr.String())
			}
			sameLines(t, string(got), outputAtLevel(t, "", args))
		})
	}
}
