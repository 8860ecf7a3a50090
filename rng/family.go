package rng

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/bandsim/bandsim/internal/formula"
	"github.com/bandsim/bandsim/internal/suggest"
)

// Family is a named family of error laws, as scenarios write it.
type Family struct {
	Name       string   // lower-case letters, digits and hyphens
	Parameters []string // their names, in order
	Summary    string   // one line for a listing

	// New returns the law for one number for each parameter, or an error that
	// says what is allowed. The numbers may be infinite.
	New func(parameters []float64) (Law, error)
}

// Usage returns the family as it is written, such as "contaminated(p, scale)".
func (f Family) Usage() string { return callText(f.Name, f.Parameters) }

var registry = struct {
	sync.RWMutex
	families []Family
}{families: builtIn()}

// Laws returns the built-in families, and then the registered ones.
func Laws() []Family {
	registry.RLock()
	defer registry.RUnlock()
	families := slices.Clone(registry.families)
	for i := range families {
		families[i].Parameters = slices.Clone(families[i].Parameters)
	}
	return families
}

var familyName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

// Register adds a family to those that [ParseLaw], and so every scenario, knows.
func Register(f Family) error {
	if !familyName.MatchString(f.Name) {
		return fmt.Errorf("%s cannot name an error law; use lower-case letters, digits and hyphens", suggest.Cut(f.Name))
	}
	if f.New == nil {
		return fmt.Errorf("the error law %s has no New function", f.Name)
	}
	registry.Lock()
	defer registry.Unlock()
	if slices.ContainsFunc(registry.families, func(other Family) bool { return other.Name == f.Name }) {
		return fmt.Errorf("there is already an error law named %s", f.Name)
	}
	f.Parameters = slices.Clone(f.Parameters)
	registry.families = append(registry.families, f)
	return nil
}

// ParseLaw reads a law such as "normal" or "contaminated(1/3, 3)". A parameter
// may be any constant formula. It reads no files: see [Empirical].
func ParseLaw(text string) (Law, error) {
	name, args, err := formula.Call(text)
	if err != nil {
		return nil, fmt.Errorf("%w; an error law is written like normal or t(5)", err)
	}
	families := Laws()
	at := slices.IndexFunc(families, func(f Family) bool { return f.Name == name })
	if at < 0 {
		return nil, unknownLaw(name, families)
	}
	if name == empiricalName {
		return nil, errNeedsFile
	}
	family := families[at]
	_, parameters, err := parseParameters(name, family.Parameters, args)
	if err != nil {
		return nil, err
	}
	law, err := family.New(parameters)
	if err == nil && law == nil {
		err = errors.New("its New function returned no law")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", family.Usage(), err)
	}
	return law, nil
}

func unknownLaw(name string, families []Family) error {
	var names, usages []string
	for _, f := range families {
		names, usages = append(names, f.Name), append(usages, f.Usage())
	}
	return fmt.Errorf("unknown error law %s (the laws are %s)%s",
		suggest.Cut(name), strings.Join(usages, ", "), suggest.Hint(name, names))
}

// parameterDigits is the precision to which a computed parameter is rounded. A
// formula such as exp(1) differs in its last bit between processors, and must not
// key another stream there.
const parameterDigits = 12

// parseParameters returns the parameters as computed, and as rounded for a key.
func parseParameters(name string, names, args []string) (exact, rounded []float64, err error) {
	if len(args) != len(names) {
		takes := fmt.Sprintf("%d parameters", len(names))
		switch len(names) {
		case 0:
			takes = "no parameters"
		case 1:
			takes = "1 parameter"
		}
		return nil, nil, fmt.Errorf("%s takes %s but was given %d; write %s", name, takes, len(args), callText(name, names))
	}
	for i, arg := range args {
		value, err := formula.Constant(arg)
		if value == 0 {
			value = 0 // and not −0
		}
		exact = append(exact, value)
		if _, notPlain := strconv.ParseFloat(arg, 64); err == nil && notPlain != nil {
			value, err = strconv.ParseFloat(strconv.FormatFloat(value, 'g', parameterDigits, 64), 64)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %s: %w", callText(name, names), names[i], err)
		}
		rounded = append(rounded, value)
	}
	return exact, rounded, nil
}

func callText(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// canonicalText is the String of a built-in law or design.
func canonicalText(name string, parameters []float64) string {
	args := make([]string, len(parameters))
	for i, p := range parameters {
		args[i] = strconv.FormatFloat(p, 'g', -1, 64)
	}
	return callText(name, args)
}
