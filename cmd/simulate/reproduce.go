package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/naiman"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newReproduceCommand) }

type reproduceFlags struct {
	studyFlags
	out   string
	quiet bool
}

func newReproduceCommand() *cobra.Command {
	var f reproduceFlags
	cmd := &cobra.Command{
		Use:   "reproduce [STUDY...]",
		Short: "Rerun published studies and judge them against their papers",
		Long: `Compute every published study afresh, or those named, and judge each cell against
its paper. A scenario of your own can be named if it has a published table or
expect statements. With no STUDY, a very large table is cut to its summary.

A cell agrees (within sampling error), is close (within the study's tolerance for
a setting that the paper omits), is noted (a known discrepancy) or differs. The
exit code is 1 if a cell differs or a statement fails.

For a part of a table, or for CSV or LaTeX, use "simulate run STUDY".`,
		Example: `  simulate reproduce
  simulate reproduce faraway-sun-1 hall-pittelkow --seed 7 --out tonight`,
		ValidArgsFunction: completePublished,
		RunE:              f.run,
	}
	f.addReplications(cmd)
	f.addSeed(cmd)
	f.addWorkers(cmd)
	cmd.Flags().StringVar(&f.out, "out", "", "save each study's results in `DIR`/STUDY, replacing an earlier run of it")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	mustRegister(cmd.MarkFlagDirname("out"))
	return cmd
}

func publishedNames() []string {
	var names []string
	for _, b := range scenarios.Builtins() {
		if b.Published {
			names = append(names, b.Name)
		}
	}
	return append(names, naiman.Name)
}

func completePublished(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return slices.DeleteFunc(publishedNames(), func(name string) bool {
		return !strings.HasPrefix(name, typed) || slices.Contains(args, name)
	}), cobra.ShellCompDirectiveDefault
}

// A reproduction is one study to rerun.
type reproduction struct {
	arg, name string           // as typed, and as its directory and the summary call it
	study     *scenarios.Study // nil for Naiman's table, which is not a simulation
}

func (f *reproduceFlags) run(cmd *cobra.Command, args []string) error {
	if err := refuseEmpty(cmd, "out"); err != nil {
		return err
	}
	if err := refuseFileAsDir(f.out); err != nil {
		return err
	}
	ctx, release := stopOnSignal(cmd.Context())
	defer release()
	list, err := f.choose(cmd, args)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	layout := reportOptions(out)
	layout.Brief = len(args) == 0
	var findings []finding
	for _, r := range list {
		var found finding
		if r.study == nil {
			found, err = reproduceNaiman(out)
		} else {
			found, err = f.reproduce(ctx, cmd, r, layout)
		}
		if err != nil {
			return err
		}
		findings = append(findings, found)
		if _, err := io.WriteString(out, "\n"); err != nil {
			return err
		}
	}
	sheet, differing := summarise(findings)
	if err := sheet.Write(out, report.Text, layout); err != nil {
		return err
	}
	if len(differing) > 0 {
		return fmt.Errorf("%w from what is published or expected in %s", errDiffers, strings.Join(differing, ", "))
	}
	return nil
}

// choose loads and checks every study before any is run.
func (f *reproduceFlags) choose(cmd *cobra.Command, args []string) ([]reproduction, error) {
	named := len(args) > 0
	if !named {
		args = publishedNames()
	}
	var list []reproduction
	for _, arg := range args {
		r := reproduction{arg: arg, name: arg}
		var err error
		switch {
		case !named && arg != naiman.Name:
			r.study, err = scenarios.LoadBuiltin(arg) // whatever files are called that here
		case strings.EqualFold(arg, naiman.Name):
			r.name = naiman.Name
		default:
			r.study, err = loadStudy(arg)
			r.name = shortName(arg, r.study)
		}
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(list, func(other reproduction) bool { return other.name == r.name }); i >= 0 {
			return nil, fmt.Errorf("%s and %s are both called %s; name each study once", list[i].arg, arg, r.name)
		}
		if r.study != nil {
			if r.study.Published == nil && len(r.study.Expect) == 0 {
				return nil, fmt.Errorf("%s has no published table and no expect statements to be judged against; simulate run prints its results", arg)
			}
			f.adjust(r.study)
			if _, err := engine.Describe(r.study, f.options()); err != nil {
				return nil, err
			}
			printWarnings(cmd.ErrOrStderr(), r.study.Warnings)
		}
		list = append(list, r)
	}
	if len(list) == 1 && list[0].study == nil {
		if f.out != "" {
			return nil, fmt.Errorf("%s is a table of constants, with no record for --out to save", naiman.Name)
		}
		if f.seed.given || f.replications.given || f.workers.given {
			printWarnings(cmd.ErrOrStderr(), []string{naiman.Name + " is a table of constants: no seed, replications or workers apply to it"})
		}
	}
	return list, nil
}

// shortName is a built-in study's name, a directory's, or a file's without its extension.
func shortName(arg string, study *scenarios.Study) string {
	info, err := os.Stat(arg)
	if err != nil && study != nil {
		return study.Name
	}
	if abs, err := filepath.Abs(arg); err == nil {
		arg = abs
	}
	name := filepath.Base(arg)
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); err == nil && !info.IsDir() && strings.Trim(stem, ".") != "" {
		return stem
	}
	return name
}

// A finding is one study's line in the summary.
type finding struct {
	name                          string
	agrees, close, noted, differs int
	largest                       float64 // the greatest distance from the print
	statements, failing           int
}

func (f *reproduceFlags) reproduce(ctx context.Context, cmd *cobra.Command, r reproduction, layout report.Options) (finding, error) {
	options := f.options()
	if f.out != "" {
		options.Dir, options.Afresh = filepath.Join(f.out, r.name), true
	}
	record, stopped := simulate(ctx, cmd, r.study, options, f.quiet)
	if record == nil {
		return finding{}, stopped
	}
	layout.Study = r.arg
	if err := report.Write(cmd.OutOrStdout(), record, report.Text, layout); err != nil {
		return finding{}, err
	}
	printWarnings(cmd.ErrOrStderr(), report.Warnings(record, report.Text, layout))
	if stopped != nil {
		return finding{}, stopped
	}
	return judge(r.name, record)
}

func judge(name string, record *results.Record) (finding, error) {
	found := finding{name: name}
	if j := record.Judge(); j != nil && j.Largest >= 0 {
		found.agrees, found.close, found.noted, found.differs = j.Agrees, j.Close, j.Noted, j.Differs
		found.largest = math.Abs(j.Rows[j.Largest].Difference)
	}
	for _, outcome := range record.Expectations() {
		if len(outcome.Rows) > 0 {
			found.statements++
		}
		if !outcome.Holds() {
			found.failing++
		}
	}
	if found.cells()+found.statements == 0 {
		return found, errors.New(name + " has no row that its published table or its statements speak of")
	}
	return found, nil
}

func (f finding) cells() int { return f.agrees + f.close + f.noted + f.differs }

func reproduceNaiman(out io.Writer) (finding, error) {
	table, err := naiman.Compute()
	if err != nil {
		return finding{}, err
	}
	return finding{
		name: naiman.Name, largest: table.LargestDifference(),
		agrees: table.Count(naiman.Agrees), noted: table.Count(naiman.Noted), differs: table.Count(naiman.Differs),
	}, table.WriteText(out)
}

// summarise returns the closing table, and the names of the studies that differ.
func summarise(findings []finding) (sheet report.Sheet, differing []string) {
	sheet = report.Sheet{Title: "Summary", Header: []string{"study", "agree", "close", "noted", "differ", "largest difference"}}
	stated := slices.ContainsFunc(findings, func(f finding) bool { return f.statements > 0 })
	if stated {
		sheet.Header = append(sheet.Header, "statements that hold")
	}
	for _, f := range findings {
		line := make([]string, len(sheet.Header))
		line[0] = f.name
		if f.cells() > 0 {
			for i, count := range []int{f.agrees, f.close, f.noted, f.differs} {
				line[1+i] = strconv.Itoa(count)
			}
			line[5] = fmt.Sprintf("%.4f", f.largest)
		}
		if f.statements > 0 {
			line[6] = fmt.Sprintf("%d of %d", f.statements-f.failing, f.statements)
		}
		sheet.Rows = append(sheet.Rows, line)
		if f.differs+f.failing > 0 {
			differing = append(differing, f.name)
		}
	}
	sheet.Notes = []string{"Reproduced: every cell agrees, is close or is noted, and every statement holds."}
	if len(differing) > 0 {
		sheet.Notes = []string{"Not reproduced: " + strings.Join(differing, ", ") + "."}
	}
	return sheet, differing
}
