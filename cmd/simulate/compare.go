package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/results"
)

func init() { commands = append(commands, newCompareCommand) }

func newCompareCommand() *cobra.Command {
	var exact bool
	var junit string
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Say whether results have changed",
		Long: `Compare two results directories, or two directories of them, on rows matched by
their labels. Exit 1 if they differ.

Coverage and width are tested, so the seeds and replications may differ. When
nothing has changed, the chance of any false alarm is at most 0.1%. The output
says how small a shift the tests could have seen. With --exact, every number of
the CSV must be the same.

A row that one side lacks, an unfinished NEW and new failures are differences.`,
		Example: `  simulate compare results/reference tonight --junit junit.xml
  simulate compare laptop cluster --exact`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return wantArgs(2, 2, "OLD")(cmd, args)
			}
			return wantArgs(2, 2, "NEW")(cmd, args)
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseEmpty(cmd, "junit"); err != nil {
				return err
			}
			if err := refuseUnrun(args...); err != nil {
				return err
			}
			pairs, err := results.ReadPairs(args[0], args[1])
			if err != nil {
				return err
			}
			comparison := results.Compare(pairs, exact)
			if err := comparison.WriteText(cmd.OutOrStdout()); err != nil {
				return err
			}
			if junit != "" {
				if err := writeJUnit(junit, comparison); err != nil {
					return err
				}
			}
			if comparison.Differs() {
				return errDiffers
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&exact, "exact", false, "demand the same numbers")
	cmd.Flags().StringVar(&junit, "junit", "", "also write JUnit XML, with a test case for each row, to `FILE`")
	return cmd
}

func writeJUnit(path string, comparison *results.Comparison) error {
	switch name := filepath.Base(path); {
	case path == "-":
		return errors.New("--junit needs a file name: standard output carries the comparison")
	case (name == "results.json" || name == "results.csv") && results.Exists(filepath.Dir(path)):
		return fmt.Errorf("--junit %s would overwrite stored results; choose another name", path)
	}
	file := &lateFile{path: path}
	if err := errors.Join(comparison.WriteJUnit(file), file.close()); err != nil {
		return fmt.Errorf("cannot write the JUnit file: %w", err)
	}
	return nil
}
