package scenarios

// A Factor is one of the nine things that tell a study's rows apart.
type Factor int

// The factors, in the order of the CSV's columns. Rows are ordered by them,
// the last varying fastest. The first six, N to Errors, make a cell.
const (
	N Factor = iota
	Design
	Curve
	Sigma
	Weights
	Errors
	Interval
	Band
	Alpha

	// NumFactors is the number of factors.
	NumFactors = 9
)

var factorNames = [NumFactors]string{"n", "design", "curve", "sigma", "weights", "errors", "interval", "band", "alpha"}

// String returns the factor's name in scenario files and CSV headers.
func (f Factor) String() string { return factorNames[f] }

// A Value is one value of a factor.
type Value struct {
	// Label is the user's name for the value. It is unique within its factor.
	Label string
	// Meaning is the value in canonical form: spacing, letter case and the
	// names of data files do not show in it, and the numbers in those files do.
	Meaning string
	// Number is the value of n, sigma or alpha, and otherwise the label where
	// that is a plain number. It is set only if Numeric is.
	Number  float64
	Numeric bool
}

// A Row is one line of results: for each Factor, an index into Study.Values.
type Row [NumFactors]int
