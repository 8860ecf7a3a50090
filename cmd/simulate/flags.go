package main

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/internal/suggest"
)

// wantArgs accepts from least to most arguments, which the usage line calls name.
// A negative most sets no limit.
func wantArgs(least, most int, name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, fmt.Errorf("%s is missing", name))
		case most >= 0 && len(args) > most:
			return usageError(cmd, fmt.Errorf("unexpected argument %s", suggest.Cut(args[most])))
		}
		return nil
	}
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s; see '%s --help'", err, cmd.UseLine(), cmd.CommandPath())
}

// completeFlag makes the shell offer these values for a flag, and no file names.
func completeFlag(cmd *cobra.Command, flag string, values ...string) {
	mustRegister(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// mustRegister checks a call that fails only if it misspells a flag.
func mustRegister(err error) {
	if err != nil {
		panic(err)
	}
}

// A wholeNumber is a flag's value. Unlike pflag's integers it reads 010 as ten,
// and takes 1e6 and 1_000_000.
type wholeNumber struct {
	value, least, most uint64
	given              bool
}

var wholeNumberForm = regexp.MustCompile(`^\d[\d_]{0,40}(\.\d{1,20})?([eE]\+?\d{1,2})?$`)

func (w *wholeNumber) Set(text string) error {
	if text = strings.TrimSpace(text); wholeNumberForm.MatchString(text) {
		// 100.000 is a hundred to some users and a hundred thousand to others.
		ambiguous := strings.Contains(text, ".") && !strings.ContainsAny(text, "eE")
		exact, ok := new(big.Rat).SetString(strings.ReplaceAll(text, "_", ""))
		if ok && !ambiguous && exact.IsInt() && exact.Num().IsUint64() {
			if value := exact.Num().Uint64(); w.least <= value && value <= w.most {
				w.value, w.given = value, true
				return nil
			}
		}
	}
	return fmt.Errorf("it must be a whole number from %d to %d, without commas or points", w.least, w.most)
}

func (w *wholeNumber) String() string { return strconv.FormatUint(w.value, 10) }

func (*wholeNumber) Type() string { return "N" }

// refuseEmpty refuses flags that were given an empty value, as by an unset shell
// variable, and would otherwise count as not given.
func refuseEmpty(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	return nil
}
