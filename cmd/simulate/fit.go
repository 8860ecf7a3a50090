package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/bands"
	"github.com/bandsim/bandsim/internal/datafile"
	"github.com/bandsim/bandsim/internal/fit"
	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/report"
)

func init() { commands = append(commands, newFitCommand) }

var fitFormats = []string{"text", "csv", "json", "markdown", "latex"}

type fitFlags struct {
	request      fit.Request
	format, plot string
	seed         wholeNumber
}

func newFitCommand() *cobra.Command {
	flags := fitFlags{seed: wholeNumber{value: 1, most: math.MaxUint64}}
	cmd := &cobra.Command{
		Use:   "fit DATA --x COLUMN --y COLUMN",
		Short: "Draw a confidence band on your own data",
		Long: `Fit draws a band on the data in a file, with the code that the simulations use.
By default it fits a line and gives a 95% tube band over the range of x.

DATA is a table with a header, separated by commas, semicolons, tabs or spaces;
- reads standard input. --x, --y and --weights each take a column or a formula
in columns. Rows with a missing value in those columns are dropped and counted.

The flags from --method on are the options of a band in a scenario. A flag that
would have no effect is refused.`,
		Example: `  simulate fit data.csv --x dose --y gain --plot band.svg
  simulate fit data.csv --x "log(dose)" --y "after - before" --fit "polynomial(2)"
  simulate fit data.csv --x dose --y gain --method wild --weighting smoothed
  simulate fit data.csv --x dose,age --y gain --at "[1, 30],[2, 50]" --format csv`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 && slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(strings.TrimPrefix(arg, "~/"), "~") }) {
				return usageError(cmd, errors.New("in place of RESPONSE ~ PREDICTOR, write --y RESPONSE --x PREDICTOR"))
			}
			return wantArgs(1, 1, "DATA")(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	set, r := cmd.Flags(), &flags.request
	set.SortFlags = false
	once := func(to *string, name, usage string) { set.Var(&onceFlag{to}, name, usage) }
	// Cobra completes a flag of one letter only if that is its shorthand too.
	set.StringArrayVarP(&r.X, "x", "x", nil, "the predictor: a `column` or a formula; repeat it, or give a list, for several")
	set.VarP(&onceFlag{&r.Y}, "y", "y", "the response: a `column` or a formula")
	once(&r.Weights, "weights", "a `column` or a formula proportional to 1/variance; implies --weighting known")
	once(&r.Group, "group", "a `column` that splits the rows; the groups' bands hold together")
	once(&r.Alpha, "alpha", "one less the confidence level, a `number` (default 0.05)")
	once(&r.Interval, "interval", "the `region` where the band holds: [a, b], range, design, points(...), union(...) or box(...) (default range)")
	set.StringArrayVar(&r.At, "at", nil, "the `points` to print, as 1,2,3 or [1, 2],[3, 4] or design; the region stays as it is")
	once(&r.Sigma, "sigma", "the known standard deviation at weight 1, a `number`; implies --variance known")
	once(&r.NewWeight, "new-weight", "the weight of a new observation: a `number`, or a formula in the predictors")
	set.Var(&flags.seed, "seed", "the seed of a band that resamples")
	once(&flags.format, "format", "the output's `format`: "+strings.Join(fitFormats, ", ")+" (default text)")
	once(&flags.plot, "plot", "draw the data, the fit and the band in this .svg or .png `file`")
	completeFlag(cmd, "format", fitFormats...)
	completeFlag(cmd, "interval", "range", "design")
	for _, name := range []string{"alpha", "at", "sigma", "new-weight", "seed"} {
		completeFlag(cmd, name)
	}
	for _, name := range []string{"x", "y", "weights", "group"} {
		mustRegister(cmd.RegisterFlagCompletionFunc(name, completeColumn))
	}
	for _, option := range bands.Options() {
		once(new(string), option.Name, optionUsage(option))
		completeFlag(cmd, option.Name, option.Words...)
	}
	return cmd
}

// completeColumn offers the columns of the data file that has been typed.
func completeColumn(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	// A pipe or a large file would hold up the shell.
	if info, err := os.Stat(args[0]); err != nil || args[0] == "-" || !info.Mode().IsRegular() || info.Size() > 16<<20 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	table, err := readTable(cmd, args[0])
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var names []cobra.Completion
	for _, name := range table.Names() {
		if plainColumn.MatchString(name) && strings.HasPrefix(strings.ToLower(name), strings.ToLower(typed)) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// plainColumn matches a name with nothing in it that a shell would expand.
var plainColumn = regexp.MustCompile(`^[\pL\pN_.][\pL\pN_.-]*$`)

func optionUsage(option bands.Option) string {
	if option.Name == "method" {
		option.Default = "tube"
	}
	values := option.Words
	if option.Forms != "" {
		values = append(values, option.Forms)
	}
	usage := option.Help + ": " + strings.Join(values, ", ")
	if option.Default != "" {
		usage += " (default " + option.Default + ")"
	}
	return usage
}

// onceFlag is a flag that refuses to be empty or to be given twice, since a value would then be ignored.
type onceFlag struct{ text *string }

func (f *onceFlag) String() string { return *f.text }
func (f *onceFlag) Type() string   { return "value" }

func (f *onceFlag) Set(text string) error {
	switch {
	case *f.text != "":
		return fmt.Errorf("it was already given as %s", suggest.Cut(*f.text))
	case strings.TrimSpace(text) == "":
		return errors.New("it needs a value")
	}
	*f.text = text
	return nil
}

func (f *fitFlags) run(cmd *cobra.Command, path string) error {
	format, err := f.checkOutputs()
	if err != nil {
		return err
	}
	for _, option := range bands.Options() {
		if flag := cmd.Flags().Lookup(option.Name); flag.Changed {
			f.request.Options = append(f.request.Options, fit.Option{Name: option.Name, Value: flag.Value.String()})
		}
	}
	if f.seed.given {
		f.request.Seed = &f.seed.value
	}
	f.request.Plot, f.request.Brief = f.plot != "", format != report.CSV && format != report.JSON
	plan, err := fit.NewPlan(f.request)
	if err != nil {
		return err
	}
	table, err := readTable(cmd, path)
	if err != nil {
		return err
	}
	result, err := plan.Run(table)
	if err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		printMessage(cmd.ErrOrStderr(), "warning: "+warning)
	}
	if f.plot != "" {
		if err := result.Picture().Save(f.plot); err != nil {
			return fmt.Errorf("--plot: %w", err)
		}
	}
	return result.Write(cmd.OutOrStdout(), format, report.Options{Width: terminalWidth(cmd.OutOrStdout())})
}

func (f *fitFlags) checkOutputs() (report.Format, error) {
	format := strings.ToLower(strings.TrimSpace(f.format))
	if format == "" {
		format = "text"
	}
	if !slices.Contains(fitFormats, format) {
		return "", fmt.Errorf("--format is %s; use one of %s%s", suggest.Cut(f.format), strings.Join(fitFormats, ", "), suggest.Hint(format, fitFormats))
	}
	if f.plot == "" {
		return report.Format(format), nil
	}
	if err := plot.CheckPath(f.plot); err != nil {
		return "", fmt.Errorf("--plot: %w", err)
	}
	return report.Format(format), nil
}

func readTable(cmd *cobra.Command, path string) (*datafile.Table, error) {
	var raw []byte
	var err error
	if path == "-" {
		path = "standard input"
		raw, err = datafile.Read(path, cmd.InOrStdin())
	} else {
		raw, err = datafile.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	return datafile.Parse(path, raw)
}
