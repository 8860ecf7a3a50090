package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/results"
)

func init() { commands = append(commands, newMergeCommand) }

func newMergeCommand() *cobra.Command {
	var out string
	var partial bool
	cmd := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Join the shards of a study",
		Long: `Join the results of "simulate run --shard K/M" into the results that one run would
have given, byte for byte. The shards are left as they are. Each DIR is a shard,
or a directory of shards.

Shards that overlap or belong to different studies are refused. So are gaps, with
the command that runs each missing shard, unless --partial is given.`,
		Example: `  simulate run study.yaml --shard 1/2 --out shards/1
  simulate run study.yaml --shard 2/2 --out shards/2
  simulate merge shards/* --out saved`,
		Args:              wantArgs(1, -1, "DIR"),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if out == "" {
				return usageError(cmd, errors.New("--out is missing"))
			}
			if err := refuseFileAsDir(out); err != nil {
				return err
			}
			return merge(cmd, shardDirs(dirs, out), out, partial)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "save the joined results in `DIR`")
	cmd.Flags().BoolVar(&partial, "partial", false, "accept gaps, and give each row its true count")
	mustRegister(cmd.MarkFlagDirname("out"))
	return cmd
}

// shardDirs replaces each directory of shards with its shards, of which out is not one.
func shardDirs(args []string, out string) (dirs []string) {
	for _, arg := range args {
		found, below := recordDirs(arg)
		if below && len(found) > 1 {
			found = slices.DeleteFunc(found, func(dir string) bool { return sameFile(dir, out) })
		}
		dirs = append(dirs, found...)
	}
	return dirs
}

func merge(cmd *cobra.Command, dirs []string, out string, partial bool) (err error) {
	store, err := results.Open(out)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	record, err := results.Merge(dirs, partial)
	if err != nil {
		return err
	}
	notes, err := store.Resume(record)
	if err != nil {
		return err
	}
	if err := store.Save(record); err != nil {
		return err
	}
	for _, note := range notes {
		printMessage(cmd.ErrOrStderr(), "note: "+note)
	}
	printWarnings(cmd.ErrOrStderr(), report.Warnings(record, report.CSV, report.Options{Study: out}))
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Merged %s. To see the results: simulate report %s\n",
		phrase.Counted(len(dirs), "record"), escape.Terminal(escape.Shell(out)))
	return err
}
