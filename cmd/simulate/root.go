package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/internal/vec"
)

// version is set for a release with -ldflags "-X main.version=...".
var version string

// commands holds a constructor for each command. A command's file adds its own.
var commands []func() *cobra.Command

// A command returns one of these, bare or wrapped with the details, to choose
// its exit code. A bare one prints nothing. Any other error exits with exitError.
var (
	errDiffers = errors.New("the results differ")
	errStopped = errors.New("stopped early")
)

const (
	exitDone    = 0
	exitDiffers = 1
	exitError   = 2
	exitStopped = 3
)

// execute runs the program and returns its exit code.
func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := &checkedWriter{w: stdout}
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	addCobraCommands(root)

	err := vec.Configure(os.Getenv("SIMULATE_VECTOR"))
	switch {
	case err != nil:
		err = fmt.Errorf("SIMULATE_VECTOR: %w", err)
	case len(args) > 0 && args[0] == "version":
		err = errors.New(`unknown command "version"; write simulate --version`)
	default:
		err = root.Execute()
	}
	if errors.Is(out.err, syscall.EPIPE) {
		return exitError // the reader has left, as head does, and wants no message
	}
	if out.err != nil {
		err = fmt.Errorf("cannot write to standard output: %w", out.err)
	}
	if err == nil {
		return exitDone
	}
	if text := err.Error(); text != errDiffers.Error() && text != errStopped.Error() {
		printMessage(stderr, "simulate: "+text)
	}
	switch {
	case errors.Is(err, errStopped):
		return exitStopped
	case errors.Is(err, errDiffers):
		return exitDiffers
	}
	return exitError
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "simulate",
		Short: "Measure how often confidence bands contain the true regression curve",
		Long: `Simulate measures how often a simultaneous confidence band really contains the
true regression curve, and draws the same bands on real data.

A STUDY is a scenario file, the name of a built-in study, or a results directory.
Results go to standard output; progress, warnings and errors to standard error.

Exit codes: 0 done; 1 a comparison found a difference; 2 bad usage, bad input or
a failed write; 3 stopped early by a signal or --max-time.`,
		Example: `  simulate reproduce                        # rerun the published studies
  simulate new > study.yaml                 # start a study of your own
  simulate run study.yaml --out saved       # run it, and keep the results
  simulate report saved --output page.html  # see them with plots
  simulate fit data.csv --x dose --y gain   # draw a band on data`,
		Version:       programVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("simulate {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}

var completionExamples = map[string]string{
	"bash":       "  source <(simulate completion bash)",
	"zsh":        "  source <(simulate completion zsh)",
	"fish":       "  simulate completion fish | source",
	"powershell": "  simulate completion powershell | Out-String | Invoke-Expression",
}

// addCobraCommands adds help and completion. As cobra makes them, they would
// answer an unknown topic or shell with exit code 0.
func addCobraCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  simulate help run"
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.Short = "Print a script that completes commands in your shell"
			cmd.Long = `Print a script that completes commands, flags, studies, labels and columns.
In bash it needs the bash-completion package. Each shell's help says how to keep it.`
			cmd.Example = completionExamples["bash"]
			for _, shell := range cmd.Commands() {
				shell.Example = completionExamples[shell.Name()]
			}
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return errors.New("name the shell to complete in: bash, fish, powershell or zsh")
			}
		}
	}
}

// programVersion returns the release's version, or else what the Go toolchain
// recorded about the build.
func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}
