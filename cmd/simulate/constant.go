package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/internal/critical"
	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

func init() { commands = append(commands, newConstantCommand) }

// constantMethod is a method whose constant follows from a few numbers.
type constantMethod struct {
	name string
	tail critical.Tail
	// needs and takes are its required and optional flags, besides those of every method.
	needs, takes []string
}

var constantMethods = []constantMethod{
	{"pointwise", critical.Pointwise, nil, []string{"side"}},
	{"bonferroni", critical.Bonferroni, []string{"k"}, []string{"side"}},
	{"scheffe", critical.Scheffe, nil, []string{"k", "side"}},
	{"ellipsoid", critical.Scheffe, nil, []string{"k"}},
	{"exact", critical.ExactLine, []string{"length"}, []string{"k", "side"}},
	{"tube", critical.Tube, []string{"length"}, []string{"pieces", "side"}},
	{"naiman", critical.Naiman, []string{"k", "length"}, []string{"pieces", "side"}},
}

var constantSides = []string{"both", "upper", "lower"}

// constantFlags holds the flags as typed, since each number may be a formula.
type constantFlags struct{ method, k, df, length, pieces, alpha, side string }

func newConstantCommand() *cobra.Command {
	var flags constantFlags
	cmd := &cobra.Command{
		Use:   "constant",
		Short: "Print one critical constant",
		Long: `Constant prints the c of the band fit ± c·se(x), to ten digits, and nothing else.

Every method needs --df and takes --alpha. Besides those:

  pointwise   takes --side
  bonferroni  needs --k, the number of points or coefficients; takes --side
  scheffe     takes --k and --side; the constant is the same for one side
  ellipsoid   takes --k; the constant is the ellipsoid's radius, as for scheffe
  exact       needs --length; takes --side; for a line, so --k must be 2
  tube        needs --length; takes --pieces and --side
  naiman      needs --k and --length; takes --pieces and --side

The length is that of the path which the fit's unit weight vector traces over
the region; for a line it is at most pi. Numbers may be formulas. Any other
constant depends on the data or the design, and 'simulate fit' prints it.`,
		Example: `  simulate constant --method scheffe --k 3 --df 10
  simulate constant --method exact --length 2.092221879 --df 8 --side upper
  simulate constant --method naiman --k 3 --length '2*pi' --df inf --alpha 0.01`,
		Args:              wantArgs(0, 0, ""),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c, err := flags.constant(cmd.Flags().Changed)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.TrimSuffix(fmt.Sprintf("%#.10g", c), "."))
			return err
		},
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.StringVar(&flags.method, "method", "tube", "the band's `method`")
	set.StringVar(&flags.k, "k", "2", "the `number` of coefficients")
	set.StringVar(&flags.df, "df", "", "the `number` of degrees of freedom of the variance; inf if it is known")
	set.StringVar(&flags.length, "length", "", "the length of the path, in `radians`")
	set.StringVar(&flags.pieces, "pieces", "1", "the `number` of separate pieces and points of the region")
	set.StringVar(&flags.alpha, "alpha", "0.05", "the `chance` that the band misses")
	set.StringVar(&flags.side, "side", "both", "the band's `side`: both, upper or lower")
	completeFlag(cmd, "method", constantMethodNames()...)
	completeFlag(cmd, "side", constantSides...)
	return cmd
}

func constantMethodNames() (names []string) {
	for _, m := range constantMethods {
		names = append(names, m.name)
	}
	return names
}

// chooseConstantWord finds a flag's value among the words that it allows.
func chooseConstantWord(flag, value string, words []string) (int, error) {
	if at := slices.Index(words, strings.ToLower(strings.TrimSpace(value))); at >= 0 {
		return at, nil
	}
	return 0, fmt.Errorf("--%s is %s; constant takes one of %s%s", flag, suggest.Cut(value), strings.Join(words, ", "), suggest.Hint(value, words))
}

func (f *constantFlags) constant(given func(flag string) bool) (float64, error) {
	at, err := chooseConstantWord("method", f.method, constantMethodNames())
	if err != nil {
		return 0, err
	}
	side, err := chooseConstantWord("side", f.side, constantSides)
	if err != nil {
		return 0, err
	}
	method, oneSided := constantMethods[at], constantSides[side] != "both"
	// Every band can be two-sided, so only another side counts as a request.
	if err := method.check(func(flag string) bool { return given(flag) && (flag != "side" || oneSided) }); err != nil {
		return 0, err
	}
	shape, alpha, err := f.numbers(method.name)
	if err != nil {
		return 0, err
	}
	shape.OneSided = oneSided
	return critical.Root(method.tail, &shape, alpha)
}

// check refuses a flag that the method does not use, and the lack of one that it needs.
func (m constantMethod) check(given func(flag string) bool) error {
	used := slices.Concat([]string{"df", "alpha"}, m.needs, m.takes)
	for _, flag := range []string{"k", "length", "pieces", "side"} {
		if given(flag) && !slices.Contains(used, flag) {
			return fmt.Errorf("the constant of %s does not depend on --%s; it takes --%s", m.name, flag, strings.Join(used, ", --"))
		}
	}
	for _, flag := range append([]string{"df"}, m.needs...) {
		if !given(flag) {
			return fmt.Errorf("%s needs --%s\nSee 'simulate constant --help'", m.name, flag)
		}
	}
	return nil
}

func (f *constantFlags) numbers(method string) (shape critical.Shape, alpha float64, err error) {
	read := func(flag, text, allowed string, valid func(float64) bool) float64 {
		if err != nil {
			return 0
		}
		value, cause := formula.Constant(text)
		if cause != nil {
			err = fmt.Errorf("--%s: %w", flag, cause)
		} else if !valid(value) {
			err = fmt.Errorf("--%s is %s; it must be %s", flag, suggest.Cut(text), allowed)
		}
		return value
	}
	count := func(flag, text string, least, most float64) int {
		allowed := fmt.Sprintf("a whole number from %.0f to %.0f", least, most)
		return int(read(flag, text, allowed, func(v float64) bool { return v >= least && v <= most && v == math.Floor(v) }))
	}
	// Nearer to 0 or 1, a float64 tail no longer holds the digits that are printed.
	alpha = read("alpha", f.alpha, "from 1e-300 to 0.99, such as 0.05 for a 95% band", func(v float64) bool { return v >= 1e-300 && v <= 0.99 })
	shape.DF = read("df", f.df, "positive, or inf", func(v float64) bool { return v > 0 })
	shape.Pieces = count("pieces", f.pieces, 1, 1e9)
	switch method {
	case "bonferroni":
		shape.Pieces = count("k", f.k, 1, 1e9)
	case "scheffe", "ellipsoid":
		shape.K = count("k", f.k, 1, 1000)
	case "exact":
		read("k", f.k, "2 for exact. With three coefficients the constant depends on the whole path, and 'simulate fit' finds it; naiman bounds it from the length",
			func(v float64) bool { return v == 2 })
		const roundedPi = 3.1416
		shape.Length = read("length", f.length, "from 0 to pi for a line", func(v float64) bool { return v >= 0 && v <= roundedPi })
	case "naiman":
		shape.K = count("k", f.k, 2, 1000)
		fallthrough
	case "tube":
		shape.Length = read("length", f.length, "from 0 to 1e9", func(v float64) bool { return v >= 0 && v <= 1e9 })
	}
	return shape, alpha, err
}
