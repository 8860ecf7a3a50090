package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/slurm"
)

func init() { commands = append(commands, newSlurmCommand) }

type slurmFlags struct {
	studyFlags
	shards, maxRunning wholeNumber
	out                string
	wait, dryRun       bool
}

func newSlurmCommand() *cobra.Command {
	f := slurmFlags{
		shards:     wholeNumber{least: 1, most: slurm.MaxShards},
		maxRunning: wholeNumber{least: 1, most: slurm.MaxShards},
	}
	cmd := &cobra.Command{
		Use:   "slurm STUDY --shards M --out DIR [flags] [-- SBATCH-OPTION...]",
		Short: "Run a study as a Slurm job array",
		Long: `Submit a job array with one task for each shard, and a job that then merges them.
DIR ends up with the same results as after "simulate run STUDY --out DIR". The
nodes must be able to write to it; the logs are in DIR/slurm/logs.

If a task is cancelled, preempted or out of time, give the same command again. It
submits only the shards that are neither finished nor in the queue, and each
continues from its last save.

Options after -- go to sbatch, for both jobs. A task uses the processors that it
is given.`,
		Example: `  simulate slurm study.yaml --shards 20 --out saved --dry-run
  simulate slurm study.yaml --shards 100 --replications 1e8 --out saved
  simulate slurm study.yaml --shards 8 --out saved --wait -- --cpus-per-task=16 --time=2:00:00`,
		Args: func(cmd *cobra.Command, args []string) error {
			own, _ := splitAtDashes(cmd, args)
			return wantArgs(1, 1, "STUDY")(cmd, own)
		},
		ValidArgsFunction: completeStudy,
		RunE: func(cmd *cobra.Command, args []string) error {
			_, options := splitAtDashes(cmd, args)
			return f.run(cmd, args[0], options)
		},
	}
	f.addReplications(cmd)
	f.addSeed(cmd)
	f.addWhere(cmd)
	flags := cmd.Flags()
	flags.Var(&f.shards, "shards", "tasks to share each cell's replications among")
	flags.Var(&f.maxRunning, "max-running", "most tasks to run at one time (default: no limit)")
	flags.StringVar(&f.out, "out", "", "leave the results in `DIR`")
	flags.BoolVar(&f.wait, "wait", false, "wait for the jobs, and exit 2 if the study is then unfinished")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the scripts, and submit and write nothing")
	completeFlag(cmd, "shards")
	completeFlag(cmd, "max-running")
	mustRegister(cmd.MarkFlagDirname("out"))
	return cmd
}

func splitAtDashes(cmd *cobra.Command, args []string) (before, after []string) {
	if at := cmd.ArgsLenAtDash(); at >= 0 {
		return args[:at], args[at:]
	}
	return args, nil
}

func (f *slurmFlags) run(cmd *cobra.Command, arg string, options []string) error {
	switch {
	case !f.shards.given:
		return usageError(cmd, errors.New("--shards is missing"))
	case f.out == "":
		return usageError(cmd, errors.New("--out is missing"))
	}
	if err := refuseFileAsDir(f.out); err != nil {
		return err
	}
	study, err := f.load(cmd, arg)
	if err != nil {
		return err
	}
	plan := slurm.Plan{Dir: f.out, Shards: int(f.shards.value), MaxRunning: int(f.maxRunning.value), Options: options}
	if plan.Study, err = engine.Describe(study, f.options()); err != nil {
		return err
	}
	if f.dryRun {
		return plan.DryRun(cmd.OutOrStdout())
	}
	if plan.Program, err = os.Executable(); err != nil {
		return fmt.Errorf("cannot find this program to copy it for the jobs: %w", err)
	}

	ctx, release := stopOnSignal(cmd.Context())
	defer release()
	// execute reports a failed write to standard output.
	say := func(text string) { _, _ = fmt.Fprintln(cmd.OutOrStdout(), escape.Terminal(text)) }
	if err = plan.Submit(ctx, say); err == nil && f.wait {
		if err = plan.Wait(ctx); err == nil {
			say("Done. To see the results: simulate report " + escape.Shell(f.out))
		}
	}
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("%w: %w; submitted jobs carry on, and the same command finds them again", errStopped, context.Cause(ctx))
	}
	return err
}
