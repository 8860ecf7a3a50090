package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/internal/naiman"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

// loadStudy resolves a STUDY argument: a scenario file, a built-in name, or a
// results directory, which gives its study the stored seed, replications and
// filters. Each filter in where replaces the stored ones for its factor.
func loadStudy(arg string, where ...string) (*scenarios.Study, error) {
	var study *scenarios.Study
	info, err := os.Stat(arg)
	switch isDir := err == nil && info.IsDir(); {
	case isDir && isBuiltin(arg): // as after "run NAME --out NAME"; ./NAME is the directory
		study, err = scenarios.LoadBuiltin(arg)
	case isDir:
		var stored []string
		study, stored, err = loadStored(arg)
		stored = slices.DeleteFunc(stored, func(old string) bool {
			return slices.ContainsFunc(where, func(given string) bool { return filteredFactor(given) == filteredFactor(old) })
		})
		where = append(stored, where...)
	case err != nil && strings.EqualFold(arg, naiman.Name):
		err = fmt.Errorf("%s is a table of constants, not a simulation; see it with: simulate reproduce %[1]s", naiman.Name)
	default:
		if study, err = scenarios.Load(arg); err != nil {
			err = suggestExtension(arg, err)
		}
	}
	if err != nil || len(where) == 0 {
		return study, err
	}
	return study.Where(where...)
}

func loadStored(dir string) (study *scenarios.Study, filters []string, err error) {
	record, err := results.Read(dir)
	if err != nil {
		return nil, nil, err
	}
	study, err = scenarios.Parse(record.Scenario.Name, []byte(record.Scenario.Text), record.Scenario.Files)
	if err != nil {
		return nil, nil, fmt.Errorf("the scenario stored in %s: %w", dir, err)
	}
	study.Seed, study.Replications = record.Seed, record.Replications
	return study, record.Scenario.Where, nil
}

func filteredFactor(filter string) string {
	name, _, _ := strings.Cut(filter, "=")
	return strings.ToLower(strings.TrimSpace(name))
}

func isBuiltin(name string) bool {
	return slices.ContainsFunc(scenarios.Builtins(), func(b scenarios.Builtin) bool { return b.Name == name })
}

// studyFlags are the flags that adjust a study. A command adds those that it takes.
type studyFlags struct {
	seed, replications, workers wholeNumber
	where                       []string
}

func (f *studyFlags) addSeed(cmd *cobra.Command) {
	f.seed.most = math.MaxUint64
	cmd.Flags().Var(&f.seed, "seed", "seed of the random numbers (default: the study's)")
	completeFlag(cmd, "seed")
}

func (f *studyFlags) addReplications(cmd *cobra.Command) {
	f.replications.least, f.replications.most = 1, scenarios.MaxReplications
	cmd.Flags().Var(&f.replications, "replications", "replications of each cell, such as 5000 or 1e6 (default: the study's)")
	completeFlag(cmd, "replications")
}

func (f *studyFlags) addWorkers(cmd *cobra.Command) {
	f.workers.least, f.workers.most = 1, engine.MaxWorkers
	cmd.Flags().Var(&f.workers, "workers", "threads to simulate on (default: the processors that this job may use)")
	completeFlag(cmd, "workers")
}

func (f *studyFlags) addWhere(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.where, "where", nil, "keep the rows with this `FACTOR=LABEL`, such as n=25; may be repeated")
	mustRegister(cmd.RegisterFlagCompletionFunc("where", completeWhere))
}

// load is loadStudy with the flags applied and the scenario's warnings printed.
func (f *studyFlags) load(cmd *cobra.Command, arg string) (*scenarios.Study, error) {
	study, err := loadStudy(arg, f.where...)
	if err != nil {
		return nil, err
	}
	f.adjust(study)
	printWarnings(cmd.ErrOrStderr(), study.Warnings)
	return study, nil
}

func (f *studyFlags) adjust(study *scenarios.Study) {
	if f.seed.given {
		study.Seed = f.seed.value
	}
	if f.replications.given {
		study.Replications = int64(f.replications.value)
	}
}

func (f *studyFlags) options() engine.Options {
	return engine.Options{Workers: int(f.workers.value), Program: programVersion()}
}

// completeStudy offers the built-in studies for a first argument. The shell adds
// file names where none of them fits.
func completeStudy(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var names []cobra.Completion
	for _, b := range scenarios.Builtins() {
		if strings.HasPrefix(b.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(b.Name, b.Title))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

// completeWhere offers the labels of the study that has been typed.
func completeWhere(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	study, err := loadStudy(args[0])
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var filters []cobra.Completion
	for f, values := range study.Values {
		for _, value := range values {
			if filter := scenarios.Factor(f).String() + "=" + value.Label; len(values) > 1 && strings.HasPrefix(filter, typed) {
				filters = append(filters, filter)
			}
		}
	}
	return filters, cobra.ShellCompDirectiveNoFileComp
}
