package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/internal/plot"
	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newReplayCommand) }

var replayFormats = []string{"text", "csv", "json", "markdown", "latex"}

type replayFlags struct {
	studyFlags
	replication  wholeNumber
	format, plot string
}

func newReplayCommand() *cobra.Command {
	var f replayFlags
	cmd := &cobra.Command{
		Use:   "replay STUDY --replication R",
		Short: "Show one replication's data, bands and verdicts",
		Long: `Show one replication of one cell: its data, the true curve, and each band with
the verdict that run counted. Any replication is as quick to reach as the first.

--where chooses the cell, if the study has several, and may also narrow the bands,
intervals and levels. --format csv gives run's rows for this replication alone;
--format json has the data and each band's limits along x.`,
		Example: `  simulate replay study.yaml --replication 17 --plot miss.svg
  simulate replay hall-pittelkow --where n=10 --where errors=normal --replication 1e9`,
		Args:              wantArgs(1, 1, "STUDY"),
		ValidArgsFunction: completeStudy,
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addSeed(cmd)
	f.addWhere(cmd)
	f.replication.least, f.replication.most = 1, scenarios.MaxReplications
	cmd.Flags().Var(&f.replication, "replication", "which replication, counted from 1 (required)")
	cmd.Flags().StringVar(&f.format, "format", "text", "`FORMAT` of the output: "+strings.Join(replayFormats, ", "))
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the data, the truth and the bands in `FILE` (.svg or .png)")
	completeFlag(cmd, "replication")
	completeFlag(cmd, "format", replayFormats...)
	mustRegister(cmd.MarkFlagFilename("plot", "svg", "png"))
	return cmd
}

func (f *replayFlags) run(cmd *cobra.Command, arg string) error {
	if !f.replication.given {
		return usageError(cmd, errors.New("--replication is missing"))
	}
	format := report.Format(strings.ToLower(f.format))
	if !slices.Contains(replayFormats, string(format)) {
		return fmt.Errorf("--format is %s; allowed: %s%s", suggest.Cut(f.format), strings.Join(replayFormats, ", "), suggest.Hint(f.format, replayFormats))
	}
	drawing := cmd.Flags().Changed("plot")
	if drawing {
		if err := plot.CheckPath(f.plot); err != nil {
			return err
		}
	}
	study, err := f.load(cmd, arg)
	if err != nil {
		return err
	}
	replication, err := engine.Replay(study, int64(f.replication.value)-1)
	if err != nil {
		return err
	}
	r := newReplayed(study, replication, int64(f.replication.value))
	if drawing {
		if err := r.savePlot(f.plot); err != nil {
			return err
		}
	}
	out := cmd.OutOrStdout()
	switch format {
	case report.CSV:
		return replication.Record.WriteCSV(out)
	case report.JSON:
		return r.writeJSON(out)
	}
	if err := r.verdictSheet().Write(out, format, reportOptions(out)); err != nil {
		return err
	}
	if _, err := io.WriteString(out, "\n"); err != nil {
		return err
	}
	return r.dataSheet().Write(out, format, reportOptions(out))
}

// replayed is a replication as it is shown.
type replayed struct {
	*engine.Replication
	number          int64 // from 1
	title, subtitle string
	truth           []float64   // at the observations
	traces          []plot.Band // one for each row; without points where there is no curve to draw
}

func newReplayed(study *scenarios.Study, replication *engine.Replication, number int64) *replayed {
	r := &replayed{Replication: replication, number: number, title: cmp.Or(study.Title, study.Name)}
	r.subtitle = fmt.Sprintf("Replication %d, seed %d", number, study.Seed)
	for f := range results.Interval {
		if f == results.N || len(r.Record.Factors[f]) > 1 {
			r.subtitle += fmt.Sprintf(", %v = %s", f, r.Record.Rows[0].Labels[f])
		}
	}
	x := make([]float64, len(r.X))
	for i := range r.Y {
		for j := range x {
			x[j] = r.X[j][i]
		}
		r.truth = append(r.truth, r.Curve(x))
	}
	for _, band := range r.Bands {
		r.traces = append(r.traces, trace(band))
	}
	return r
}

// trace evaluates a band at its points, with a NaN between the pieces of its region.
func trace(band engine.ReplayedBand) plot.Band {
	t := plot.Band{Discrete: band.Region.Discrete()}
	if band.At == nil {
		return t
	}
	add := func(x, fit, lower, upper, target float64) {
		t.X, t.Fit, t.Target = append(t.X, x), append(t.Fit, fit), append(t.Target, target)
		t.Lower, t.Upper = append(t.Lower, lower), append(t.Upper, upper)
	}
	for piece, points := range band.Points {
		if gap := math.NaN(); piece > 0 && !t.Discrete {
			add(gap, gap, gap, gap, gap)
		}
		for k, x := range points {
			fit, lower, upper := band.At(points[k : k+1])
			add(x, fit, lower, upper, band.Target(points[k:k+1]))
		}
	}
	return t
}

func verdict(t *results.Tally) string {
	switch {
	case t.Covered > 0:
		return "covered"
	case t.Failed() > 0:
		return "failed"
	case t.Above > 0 && t.Below > 0:
		return "missed: truth above and below"
	case t.Above > 0:
		return "missed: truth above"
	case t.Below > 0:
		return "missed: truth below"
	}
	return "missed"
}

// worstMiss says at which of its points the target is furthest outside a band.
func worstMiss(t *plot.Band) string {
	worst, where := 0.0, ""
	for k, x := range t.X {
		if by := max(t.Target[k]-t.Upper[k], t.Lower[k]-t.Target[k]); by > worst {
			worst, where = by, fmt.Sprintf("%.3g at x = %.4g", by, x)
		}
	}
	return where
}

func sixDigits(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

func (r *replayed) verdictSheet() report.Sheet {
	columns := [][]string{{"band"}, {"interval"}, {"alpha"}, {"verdict"}, {"furthest out"}, {"width"}, {"constant"}, {"bandwidth"}}
	sheet := report.Sheet{Title: r.title, Subtitle: r.subtitle, Rows: make([][]string, len(r.Bands))}
	for i, band := range r.Bands {
		row := &r.Record.Rows[i]
		var miss, width, constant, bandwidth string
		if row.Covered == 0 {
			miss = worstMiss(&r.traces[i])
		}
		if mean, _, ok := row.MeanWidth(); ok {
			width = sixDigits(mean)
		}
		if band.Constant != 0 {
			constant = sixDigits(band.Constant)
		}
		if row.Bandwidth.Chosen.Count() > 0 {
			bandwidth = sixDigits(row.Bandwidth.Chosen.Mean())
		}
		labels := row.Labels
		for c, text := range []string{labels[results.Band], labels[results.Interval], labels[results.Alpha], verdict(&row.Tally), miss, width, constant, bandwidth} {
			columns[c] = append(columns[c], text)
		}
		for _, failure := range row.Failures {
			if note := fmt.Sprintf("Band %s failed: %s.", labels[results.Band], failure.Cause); !slices.Contains(sheet.Notes, note) {
				sheet.Notes = append(sheet.Notes, note)
			}
		}
	}
	for _, column := range columns {
		if strings.Join(column[1:], "") != "" {
			sheet.Header = append(sheet.Header, column[0])
			for i, text := range column[1:] {
				sheet.Rows[i] = append(sheet.Rows[i], text)
			}
		}
	}
	return sheet
}

// A dataColumn is one variable of the replication's data.
type dataColumn struct {
	name   string
	values []float64
}

func (r *replayed) data() []dataColumn {
	var columns []dataColumn
	for j, x := range r.X {
		columns = append(columns, dataColumn{fmt.Sprint("x", j+1), x})
	}
	if len(columns) == 1 {
		columns[0].name = "x"
	}
	columns = append(columns, dataColumn{"y", r.Y}, dataColumn{"truth", r.truth})
	if r.Weights != nil {
		columns = append(columns, dataColumn{"weight", r.Weights})
	}
	return columns
}

func (r *replayed) dataSheet() report.Sheet {
	const maxShown = 1000
	sheet := report.Sheet{Title: "Data", Header: []string{"i"}, Rows: make([][]string, min(len(r.Y), maxShown))}
	for i := range sheet.Rows {
		sheet.Rows[i] = []string{strconv.Itoa(i + 1)}
	}
	for _, column := range r.data() {
		sheet.Header = append(sheet.Header, column.name)
		for i := range sheet.Rows {
			sheet.Rows[i] = append(sheet.Rows[i], sixDigits(column.values[i]))
		}
	}
	if more := len(r.Y) - maxShown; more > 0 {
		sheet.Notes = []string{fmt.Sprintf("And %s; --format json has them all.", phrase.Counted(more, "more observation"))}
	}
	return sheet
}
