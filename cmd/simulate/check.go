package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newCheckCommand) }

const (
	maxCellsShown = 200
	checkTimeout  = 5 * time.Second
)

func newCheckCommand() *cobra.Command {
	var f studyFlags
	cmd := &cobra.Command{
		Use:   "check STUDY",
		Short: "Validate a study, list its cells and estimate its time",
		Long: `Validate a study, list its cells and estimate how long it would take. The estimate
comes from timing a few replications of the cells on this machine. Nothing is saved.`,
		Example: `  simulate check study.yaml
  simulate check eubank-speckman --replications 1e6 --workers 64`,
		Args:              wantArgs(1, 1, "STUDY"),
		ValidArgsFunction: completeStudy,
		RunE:              func(cmd *cobra.Command, args []string) error { return check(cmd, &f, args[0]) },
	}
	f.addReplications(cmd)
	f.addWorkers(cmd)
	f.addWhere(cmd)
	return cmd
}

func check(cmd *cobra.Command, f *studyFlags, arg string) error {
	study, err := f.load(cmd, arg)
	if err != nil {
		return err
	}
	record, err := engine.Describe(study, f.options())
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(cmd.Context(), checkTimeout)
	defer cancel()
	cost, err := engine.Estimate(ctx, study)
	if err != nil {
		return err
	}

	sheet := cellSheet(study)
	replications := phrase.Counted(study.Replications, "replication") + " a cell"
	if study.Precision > 0 {
		replications = fmt.Sprintf("up to %s (to an se of %g)", replications, study.Precision)
	}
	sheet.Subtitle = fmt.Sprintf("The study is valid: %s, %s, %s, seed %d.",
		phrase.Counted(len(study.Cells), "cell"), phrase.Counted(len(record.Rows), "row"), replications, study.Seed)
	sheet.Notes = append(sheet.Notes, describeCost(study, cost, cmp.Or(int(f.workers.value), engine.DefaultWorkers())))
	return sheet.Write(cmd.OutOrStdout(), report.Text, reportOptions(cmd.OutOrStdout()))
}

// cellSheet lists the cells by the factors that tell them apart, and then the other factors' labels.
func cellSheet(study *scenarios.Study) report.Sheet {
	var used [scenarios.NumFactors][]bool
	for f := range used {
		used[f] = make([]bool, len(study.Values[f]))
	}
	for row := range study.Rows() {
		for f, index := range row {
			used[f][index] = true
		}
	}
	sheet := report.Sheet{Title: cmp.Or(study.Title, study.Name), Header: []string{"cell"}}
	var columns []scenarios.Factor
	var fixed, judged []string
	for f := range scenarios.NumFactors {
		var labels []string
		for index, value := range study.Values[f] {
			if used[f][index] {
				labels = append(labels, value.Label)
			}
		}
		switch {
		case f >= scenarios.Interval:
			judged = append(judged, f.String()+": "+strings.Join(labels, ", "))
		case f == scenarios.N || len(labels) > 1:
			columns, sheet.Header = append(columns, f), append(sheet.Header, f.String())
		default:
			fixed = append(fixed, f.String()+": "+labels[0])
		}
	}
	sheet.Header = append(sheet.Header, "rows")
	for i := range study.Cells[:min(len(study.Cells), maxCellsShown)] {
		cell := &study.Cells[i]
		line := []string{strconv.Itoa(i + 1)}
		for _, f := range columns {
			line = append(line, study.Values[f][cell.Index[f]].Label)
		}
		sheet.Rows = append(sheet.Rows, append(line, strconv.Itoa(len(slices.Collect(cell.Rows())))))
	}
	if more := len(study.Cells) - maxCellsShown; more > 0 {
		sheet.Notes = append(sheet.Notes, fmt.Sprintf("And %s.", phrase.Counted(more, "more cell")))
	}
	if len(fixed) > 0 {
		sheet.Notes = append(sheet.Notes, "Every cell has "+strings.Join(fixed, "; "))
	}
	sheet.Notes = append(sheet.Notes, "The rows are by "+strings.Join(judged, "; "))
	return sheet
}

func describeCost(study *scenarios.Study, cost engine.Cost, workers int) string {
	bound, basis := "about", "from timing every cell"
	if study.Precision > 0 {
		bound = "at most about"
	}
	switch {
	case cost.Timed == 0:
		bound, basis = "probably more than", fmt.Sprintf("since the first few replications were not done in %v", checkTimeout)
	case cost.Timed < len(study.Cells):
		basis = fmt.Sprintf("from timing %s of the cells", phrase.Grouped(int64(cost.Timed)))
	}
	return fmt.Sprintf("Estimated time: %s %s on %s (%s of processor time, %s).",
		bound, roughly(cost.Seconds/float64(workers)), phrase.Counted(workers, "worker"), roughly(cost.Seconds), basis)
}
