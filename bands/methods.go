package bands

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

// Method describes a way of building a band.
type Method struct {
	Name, Summary string
	// Fits says which fits it takes.
	Fits string
}

// builder checks a band's options against the cell and readies the band.
type builder func(r *request) (procedure, error)

// method is one line of the table of methods: its builder for each family of
// fits, nil where it has no meaning.
type method struct {
	name, summary               string
	leastSquares, kernel, local builder
	// own builds a registered band, which makes its own fit.
	own builder
}

var (
	methodsLock sync.RWMutex
	methodTable = []method{
		{name: "pointwise", summary: "t intervals, each right on its own; shows what ignoring simultaneity loses", leastSquares: pointwise, local: localBand},
		{name: "bonferroni", summary: "t or normal intervals at level alpha/m, for m points or coefficients", leastSquares: bonferroni, kernel: kernelBand, local: localBand},
		{name: "scheffe", summary: "holds for every linear combination; Working-Hotelling for a line", leastSquares: scheffe},
		{name: "ellipsoid", summary: "the joint confidence set of the coefficients", leastSquares: ellipsoid},
		{name: "exact", summary: "exact under normal errors, for a line or three coefficients", leastSquares: exact},
		{name: "tube", summary: "the volume-of-tube bound; slightly conservative", leastSquares: tube, local: localBand},
		{name: "naiman", summary: "Naiman's conservative bound; never wider than tube", leastSquares: naiman},
		{name: "faraway-sun", summary: "the tube band, widened for estimated weights", leastSquares: farawaySun},
		{name: "bootstrap", summary: "Hall and Pittelkow's residual bootstrap, with a template of any shape", leastSquares: bootstrap},
		{name: "sup-t", summary: "the quantile of the studentised supremum under a normal law", leastSquares: supT},
		{name: "wild", summary: "the wild bootstrap, for unknown unequal variances", leastSquares: wild},
		{name: "bickel-rosenblatt", summary: "the asymptotic kernel band, which ignores bias", kernel: kernelBand},
		{name: "eubank-speckman", summary: "the bias-corrected kernel band", kernel: kernelBand},
	}
)

// methods returns the table, to which lines are only ever added.
func methods() []method {
	methodsLock.RLock()
	defer methodsLock.RUnlock()
	return methodTable
}

func methodNames() []string {
	var names []string
	for _, m := range methods() {
		names = append(names, m.name)
	}
	return names
}

// Methods describes every method, the registered ones last.
func Methods() []Method {
	var described []Method
	for _, m := range methods() {
		described = append(described, Method{m.name, m.summary, m.fits()})
	}
	return described
}

func (m method) fits() string {
	var fits []string
	for _, form := range Fits() {
		if name, _, _ := strings.Cut(form.Form, "("); m.builderFor(name) != nil {
			fits = append(fits, name)
		}
	}
	if m.own != nil {
		return "its own"
	}
	return strings.Join(fits, ", ")
}

func (m method) builderFor(fit string) builder {
	switch fit {
	case "periodic-kernel", "gasser-muller":
		return m.kernel
	case "local":
		return m.local
	}
	return m.leastSquares
}

// build readies one band.
func build(r *request) (procedure, error) {
	table := methods()
	i := slices.IndexFunc(table, func(m method) bool { return m.name == r.method() })
	if i < 0 {
		return nil, refuse(optMethod, "the band needs a method: one of %s", strings.Join(methodNames(), ", "))
	}
	m := table[i]
	newProcedure := m.own
	if newProcedure == nil {
		newProcedure = m.builderFor(r.word(optFit))
	}
	if newProcedure == nil {
		var others []string
		for _, other := range table {
			if other.builderFor(r.word(optFit)) != nil {
				others = append(others, other.name)
			}
		}
		return nil, refuse(optFit, "%s cannot take fit %s; give it one of the fits %s, or use one of the methods %s",
			m.name, r.value(optFit).text, m.fits(), strings.Join(others, ", "))
	}
	p, err := newProcedure(r)
	if err != nil {
		return nil, err
	}
	return p, r.unread()
}

func addMethod(m method) error {
	methodsLock.Lock()
	defer methodsLock.Unlock()
	if slices.ContainsFunc(methodTable, func(other method) bool { return other.name == m.name }) {
		return fmt.Errorf("there is already a method named %s", m.name)
	}
	methodTable = append(methodTable, m)
	return nil
}
