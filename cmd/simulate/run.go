package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newRunCommand) }

type runFlags struct {
	studyFlags
	format, out, shard, maxTime, perReplication string
	quiet                                       bool
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run STUDY",
		Short: "Simulate a study and print its table",
		Long: `Simulate a study and print its table. STUDY is a scenario file, the name of a
built-in study, or a results directory.

With --out the results are saved as they come. Running again continues them, or
adds only the replications, cells and bands that are missing. The numbers are the
same for any number of workers, shards or interruptions.

SIGINT, SIGTERM and --max-time stop the run, save, print what there is and exit 3.`,
		Example: `  simulate run faraway-sun-1 --where n=25
  simulate run study.yaml --replications 1e6 --out saved --max-time 2h
  simulate run study.yaml --format csv > table.csv`,
		Args:              wantArgs(1, 1, "STUDY"),
		ValidArgsFunction: completeStudy,
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addReplications(cmd)
	f.addSeed(cmd)
	f.addWorkers(cmd)
	f.addWhere(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.format, "format", "text", "`FORMAT` of the table: text, csv, json, markdown, latex or html")
	flags.StringVar(&f.out, "out", "", "save the results in `DIR`, and continue those that are there")
	flags.StringVar(&f.shard, "shard", "", "run only share `K/M` of each cell's replications, K from 1")
	flags.StringVar(&f.maxTime, "max-time", "", "stop after this `TIME`, such as 90s, 45m or 2h30m")
	flags.StringVar(&f.perReplication, "per-replication", "", "also write each replication's verdict and width to the CSV `FILE`")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress and no notes, only warnings and errors")
	completeFlag(cmd, "format", report.Formats()...)
	completeFlag(cmd, "shard")
	completeFlag(cmd, "max-time")
	mustRegister(cmd.MarkFlagDirname("out"))
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, arg string) error {
	if err := refuseEmpty(cmd, "out", "shard", "max-time", "per-replication"); err != nil {
		return err
	}
	if err := refuseFileAsDir(f.out); err != nil {
		return err
	}
	format, err := report.ParseFormat(f.format)
	if err != nil {
		return err
	}
	options := f.options()
	options.Dir = f.out
	if f.shard != "" {
		if options.Shard, err = results.ParseShard(f.shard); err != nil {
			return err
		}
	}
	ctx, release := stopOnSignal(cmd.Context())
	defer release()
	if f.maxTime != "" {
		limit, err := time.ParseDuration(f.maxTime)
		if err != nil || limit <= 0 {
			return fmt.Errorf("--max-time is %s; give a positive time with its unit, such as 90s, 45m or 2h30m", suggest.Cut(f.maxTime))
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("--max-time %s has passed", f.maxTime))
		defer cancel()
	}
	study, err := f.load(cmd, arg)
	if err != nil {
		return err
	}
	if f.shard != "" && f.out == "" {
		printWarnings(cmd.ErrOrStderr(), []string{"without --out this shard is not saved, so it cannot be merged"})
	}
	listing := &lateFile{path: f.perReplication}
	if f.perReplication != "" {
		if err := refuseOverwrite("--per-replication", f.perReplication, study, arg, f.out); err != nil {
			return err
		}
		options.PerReplication = listing
	}

	record, stopped := simulate(ctx, cmd, study, options, f.quiet)
	if err := listing.close(); err != nil {
		return fmt.Errorf("cannot write the per-replication file: %w", err)
	}
	if record == nil {
		return stopped
	}
	layout := reportOptions(cmd.OutOrStdout())
	layout.Study = arg
	if err := report.Write(cmd.OutOrStdout(), record, format, layout); err != nil {
		return err
	}
	printWarnings(cmd.ErrOrStderr(), report.Warnings(record, format, layout))
	return stopped
}

// simulate is engine.Run with its progress and notes shown. The error wraps
// errStopped if, and only if, it comes with a record.
func simulate(ctx context.Context, cmd *cobra.Command, study *scenarios.Study, options engine.Options, quiet bool) (*results.Record, error) {
	if !quiet {
		meter := newProgressMeter(cmd.ErrOrStderr(), study.Name)
		defer meter.clear()
		options.Progress = meter.update
		options.Note = func(note string) { printMessage(cmd.ErrOrStderr(), "note: "+note) }
	}
	record, err := engine.Run(ctx, study, options)
	if errors.Is(err, engine.ErrStopped) {
		err = fmt.Errorf("%w: %w", errStopped, context.Cause(ctx))
	}
	return record, err
}
