package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bandsim/bandsim/internal/escape"
	"github.com/bandsim/bandsim/internal/suggest"
)

// flagSynonyms holds, for a flag, what other programs call it.
var flagSynonyms = map[string][]string{
	"replications": {"reps", "nsim", "nsims", "nrep", "nreps", "sims"},
	"workers":      {"cores", "threads", "jobs", "cpus", "j"},
	"max-time":     {"timeout", "time"},
	"where":        {"filter", "subset"},
	"resamples":    {"b", "nboot"},
	"fit":          {"model", "degree"},
	"out":          {"o", "dir", "resume"},
	"output":       {"o"},
}

// explainFlagError says what to write in place of an unknown flag.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		typed := unknown.GetSpecifiedName()
		if word, _, _ := strings.Cut(unknown.GetSpecifiedShortnames(), "="); word != "" {
			typed = word // a long name after one dash
		}
		if advice := flagAdvice(cmd, strings.ToLower(typed)); advice != "" {
			err = fmt.Errorf("%w; %s", err, advice)
		}
	}
	return usageError(cmd, err)
}

func flagAdvice(cmd *cobra.Command, typed string) string {
	has := func(flag string) bool { return cmd.Flags().Lookup(flag) != nil }
	switch name := cmd.Name(); {
	case has("alpha") && (typed == "level" || strings.HasPrefix(typed, "conf")):
		return "give one less the level, as in --alpha 0.05"
	case name == "reproduce" && (typed == "format" || typed == "where"):
		return "simulate run STUDY takes it, and also prints the paper's values"
	case (name == "run" || name == "reproduce") && (typed == "plot" || typed == "plots"):
		return "save the results with --out DIR, then: simulate report DIR --plots FIGURES"
	case has("format") && !has("output") && (typed == "output" || !has("out") && (typed == "out" || typed == "o")):
		return "send the output to a file with > FILE"
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	near := suggest.Nearest(typed, names)
	if cmd.Name() == "slurm" {
		// The synonyms, and some near names, are sbatch's own: --time, --output.
		if near == "" {
			return "options for sbatch go after --"
		}
		return "did you mean --" + near + "? Options for sbatch go after --"
	}
	if i := slices.IndexFunc(names, func(name string) bool { return slices.Contains(flagSynonyms[name], typed) }); i >= 0 {
		near = names[i]
	}
	if near == "" {
		return ""
	}
	return "did you mean --" + near + "?"
}

// refuseFileAsDir refuses a new results directory with a name such as table.csv,
// where the user expects a file.
func refuseFileAsDir(out string) error {
	extensions := []string{".csv", ".json", ".html", ".md", ".tex", ".txt", ".pdf", ".svg", ".png"}
	if _, err := os.Stat(out); err == nil || !slices.Contains(extensions, strings.ToLower(filepath.Ext(out))) {
		return nil
	}
	return fmt.Errorf("--out takes a directory, and %s looks like a file; save with --out DIR, then: simulate report DIR --output FILE (or end the name with / to have such a directory)", suggest.Cut(out))
}

// refuseUnrun refuses a study where its results are needed.
func refuseUnrun(args ...string) error {
	for _, arg := range args {
		info, err := os.Stat(arg)
		extension := strings.ToLower(filepath.Ext(arg))
		if err != nil && isBuiltin(arg) || err == nil && !info.IsDir() && (extension == ".yaml" || extension == ".yml") {
			return fmt.Errorf("%s is a study, not a directory of results; first: simulate run %s --out DIR", arg, escape.Shell(arg))
		}
	}
	return nil
}

// suggestExtension adds to err the scenario file that arg names without its extension.
func suggestExtension(arg string, err error) error {
	if _, absent := os.Stat(arg); absent == nil {
		return err
	}
	for _, path := range []string{arg + ".yaml", arg + ".yml"} {
		if _, absent := os.Stat(path); absent == nil {
			return fmt.Errorf("%s is neither a file nor a built-in study; did you mean %s?", arg, path)
		}
	}
	return err
}
