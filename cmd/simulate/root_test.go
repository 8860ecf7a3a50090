package main

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAFailedWriteToStdoutExits2(t *testing.T) {
	for _, line := range []string{
		"--help", "--version", "list", "new", "completion zsh", "check starter --replications 16", "reproduce naiman",
		"run starter --replications 16", "run starter --replications 16 --format csv",
		"replay faraway-sun-1 --where n=25 --where weights=linear --replication 1",
	} {
		var stderr strings.Builder
		code := execute(strings.Fields(line), nil, brokenWriter{}, &stderr)
		if code != exitError || !strings.Contains(stderr.String(), "cannot write to standard output: no space left") {
			t.Errorf("simulate %s: exit code %d with %q", line, code, stderr.String())
		}
	}
}

func TestErrorsCarryNoTerminalEscapes(t *testing.T) {
	for _, args := range [][]string{{"run", "\x1b[2Jx.yaml"}, {"run", "--\x1b[2J"}, {"run", "starter", "--where", "n=\x1b[2J"}} {
		var stdout, stderr strings.Builder
		if code := execute(args, nil, &stdout, &stderr); code != exitError || strings.Contains(stderr.String(), "\x1b") {
			t.Errorf("%q: exit code %d with %q", args, code, stderr.String())
		}
	}
}

// A band's options are flags of fit, and are described with the scenario format.
func TestEveryCommandHasAnExampleAndIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range newRootCommand().Commands() {
		if !strings.Contains(cmd.Example, "simulate "+cmd.Name()) || cmd.Long == "" {
			t.Errorf("%s has no example or no description", cmd.Name())
		}
		_, section, found := strings.Cut(string(manual), "\n## "+cmd.Name()+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		if !found {
			t.Errorf("the manual has no section on %s", cmd.Name())
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if cmd.Name() != "fit" && !strings.Contains(section, "`--"+f.Name) {
				t.Errorf("the manual leaves out %s --%s", cmd.Name(), f.Name)
			}
		})
	}
}

func TestEveryShellHasAnExample(t *testing.T) {
	for _, shell := range []string{"bash", "fish", "powershell", "zsh"} {
		var help strings.Builder
		execute([]string{"completion", shell, "--help"}, nil, &help, &help)
		if _, example, _ := strings.Cut(help.String(), "Examples:"); !strings.Contains(example, "simulate completion "+shell) {
			t.Errorf("completion %s has no example", shell)
		}
	}
}

func TestWholeNumber(t *testing.T) {
	for text, want := range map[string]uint64{"010": 10, "1e6": 1e6, "2.5E3": 2500, "1_000": 1000, " 7 ": 7, "18446744073709551615": 1<<64 - 1} {
		if w := (wholeNumber{most: 1<<64 - 1}); w.Set(text) != nil || w.value != want {
			t.Errorf("%q is read as %d, want %d", text, w.value, want)
		}
	}
	for _, text := range []string{"", "-1", "1.5", "100.000", "1,000", "0x10", "1.25e1", "1e99", "18446744073709551616", "6/2"} {
		if w := (wholeNumber{most: 1<<64 - 1}); w.Set(text) == nil {
			t.Errorf("%q is read as %d", text, w.value)
		}
	}
}
