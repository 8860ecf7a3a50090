package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2/maybe"
	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/internal/suggest"
	"github.com/bandsim/bandsim/report"
	"github.com/bandsim/bandsim/results"
)

func init() { commands = append(commands, newReportCommand) }

type reportFlags struct{ format, output, plots, plotFormat string }

func newReportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Make tables, plots or a web page from stored results",
		Long: `Report makes tables, plots or a web page from the results that run --out or
reproduce --out left in DIR. It simulates nothing, and works on a run that is
unfinished or still going. A directory of studies gets one report, with a summary
first. Whatever the verdicts, it exits 0.`,
		Example: `  simulate report results
  simulate report results --output report.html
  simulate report results --format latex > table.tex
  simulate report results --plots figures --plot-format png`,
		Args: wantArgs(1, 1, "DIR"),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.format, "format", "", "one of "+strings.Join(report.Formats(), ", ")+" (default: by the extension of --output, or text)")
	cmd.Flags().StringVar(&f.output, "output", "", "write the report to `FILE` and not to standard output")
	cmd.Flags().StringVar(&f.plots, "plots", "", "also draw the plots into `DIR`")
	cmd.Flags().StringVar(&f.plotFormat, "plot-format", string(report.SVG), "svg or png")
	completeFlag(cmd, "format", report.Formats()...)
	completeFlag(cmd, "plot-format", string(report.SVG), string(report.PNG))
	mustRegister(cmd.MarkFlagDirname("plots"))
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, dir string) error {
	if err := refuseEmpty(cmd, "format", "output", "plots", "plot-format"); err != nil {
		return err
	}
	format, err := f.chooseFormat()
	if err != nil {
		return err
	}
	image := report.ImageFormat(strings.ToLower(f.plotFormat))
	switch {
	case image != report.SVG && image != report.PNG:
		return fmt.Errorf("unknown --plot-format %s: use svg or png", suggest.Cut(f.plotFormat))
	case f.plots == "" && cmd.Flags().Changed("plot-format"):
		return errors.New("--plot-format needs --plots DIR")
	}
	if err := refuseUnrun(dir); err != nil {
		return err
	}
	studies, several, err := readForReport(dir)
	if err != nil {
		return err
	}
	if err := f.protect(studies); err != nil {
		return err
	}

	toFile := f.output != "" && f.output != "-"
	var text bytes.Buffer
	options := reportOptions(cmd.OutOrStdout())
	if toFile {
		options = reportOptions(&text)
	}
	if options.Study = dir; several {
		err = report.WriteAll(&text, studies, format, options)
	} else {
		err = report.Write(&text, studies[0].Record, format, options)
	}
	if err != nil {
		return err
	}
	if f.plots != "" {
		if err := f.drawPlots(cmd.ErrOrStderr(), studies, several, image); err != nil {
			return err
		}
	}
	if toFile {
		err = replaceReportFile(f.output, text.Bytes())
	} else {
		_, err = text.WriteTo(cmd.OutOrStdout())
	}
	for _, study := range studies {
		warnings := report.Warnings(study.Record, format, report.Options{Study: study.Dir})
		for i := 0; several && i < len(warnings); i++ {
			warnings[i] = filepath.Base(study.Dir) + ": " + warnings[i]
		}
		printWarnings(cmd.ErrOrStderr(), warnings)
	}
	return err
}

func (f *reportFlags) chooseFormat() (report.Format, error) {
	if f.format != "" {
		return report.ParseFormat(f.format)
	}
	switch extension := strings.ToLower(filepath.Ext(f.output)); extension {
	case ".csv", ".json", ".html", ".markdown":
		return report.Format(extension[1:]), nil
	case ".htm":
		return report.HTML, nil
	case ".md":
		return report.Markdown, nil
	case ".tex":
		return report.LaTeX, nil
	case ".svg", ".png":
		return "", fmt.Errorf("--output %s names an image; plots are drawn by --plots DIR", suggest.Cut(f.output))
	case ".pdf", ".docx", ".xlsx":
		return "", fmt.Errorf("there is no %s format; use one of %s", extension[1:], strings.Join(report.Formats(), ", "))
	}
	return report.Text, nil
}

// readForReport returns the study in dir, or else those in its subdirectories.
func readForReport(dir string) (studies []report.Stored, several bool, err error) {
	dirs, several := recordDirs(dir)
	for _, dir := range dirs {
		record, err := results.Read(dir)
		if err != nil {
			return nil, false, err
		}
		studies = append(studies, report.Stored{Dir: dir, Record: record})
	}
	return studies, several, nil
}

// recordDirs returns dir or, if only they hold records, its subdirectories.
func recordDirs(dir string) (dirs []string, below bool) {
	if !results.Exists(dir) {
		// If dir cannot be listed, reading it as one study says why.
		names, _ := results.Studies(dir)
		for _, name := range names {
			dirs = append(dirs, filepath.Join(dir, name))
		}
	}
	if len(dirs) == 0 {
		return []string{dir}, false
	}
	return dirs, true
}

// protect refuses an --output that is part of some stored results, under any name.
func (f *reportFlags) protect(studies []report.Stored) error {
	if f.output == "" {
		return nil
	}
	dirs := []string{filepath.Dir(f.output)}
	for _, study := range studies {
		dirs = append(dirs, study.Dir)
	}
	for _, dir := range dirs {
		for _, name := range []string{"results.json", "results.csv"} {
			if results.Exists(dir) && sameFile(filepath.Join(dir, name), f.output) {
				return fmt.Errorf("--output %s would overwrite stored results; choose another name", f.output)
			}
		}
	}
	return nil
}

func (f *reportFlags) drawPlots(stderr io.Writer, studies []report.Stored, several bool, image report.ImageFormat) error {
	for _, study := range studies {
		dir := f.plots
		if several {
			dir = filepath.Join(dir, filepath.Base(study.Dir))
		}
		paths, err := report.WritePlots(dir, study.Record, image)
		if err != nil {
			return fmt.Errorf("cannot write the plots: %w", err)
		}
		for i, path := range paths {
			paths[i] = filepath.Base(path)
		}
		if len(paths) == 0 {
			printMessage(stderr, "warning: "+study.Dir+" holds no replications yet, so there is nothing to plot")
		} else {
			printMessage(stderr, "plots in "+dir+": "+strings.Join(paths, " "))
		}
	}
	return nil
}

// replaceReportFile keeps the old file whole if the write fails, except on
// Windows. A link, a pipe or a device is written through, not replaced.
func replaceReportFile(path string, data []byte) error {
	write := maybe.WriteFile
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		write = os.WriteFile
	}
	err := write(path, data, 0o666)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // its path may be that of a temporary file
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
