package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newNewCommand) }

func newNewCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new [STUDY]",
		Short: "Print a commented scenario to start from",
		Long: `New prints a commented scenario that runs as it is. Given a STUDY, it prints a
copy of that one to edit, with the data files that it reads written in at the
end, so that the copy runs in any directory.`,
		Example: `  simulate new > study.yaml
  simulate new robust-bands > mine.yaml`,
		Args:              wantArgs(0, 1, "STUDY"),
		ValidArgsFunction: completeStudy,
		RunE: func(cmd *cobra.Command, args []string) error {
			study, err := studyToCopy(args)
			if err != nil {
				return err
			}
			text, err := study.Standalone()
			if err != nil {
				return err
			}
			copied, err := scenarios.Parse(study.Name, []byte(text), nil)
			if err != nil {
				return fmt.Errorf("the copy would not run: %w", err)
			}
			if flags := flagsToMatch(study, copied); flags != "" {
				printMessage(cmd.ErrOrStderr(), "note: these results were made with "+flags+", which the scenario itself does not say")
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
}

func studyToCopy(args []string) (*scenarios.Study, error) {
	if len(args) == 0 {
		return scenarios.LoadBuiltin("starter")
	}
	return loadStudy(args[0])
}

// flagsToMatch returns the flags that a stored study was run with and its text lacks.
func flagsToMatch(stored, copied *scenarios.Study) string {
	var flags []string
	if stored.Seed != copied.Seed {
		flags = append(flags, fmt.Sprint("--seed ", stored.Seed))
	}
	if stored.Replications != copied.Replications {
		flags = append(flags, fmt.Sprint("--replications ", stored.Replications))
	}
	for _, filter := range stored.Filters {
		flags = append(flags, "--where "+filter)
	}
	return strings.Join(flags, " ")
}
