package fit

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/bandsim/bandsim/internal/suggest"
)

const maxGroups = 1000

// A group is the rows that get one band.
type group struct {
	label      string
	firstRow   int
	x          [][]float64
	y, weights []float64
	alpha      float64
}

// split returns the groups in the order of their labels, with the warnings about the data.
func (d *data) split(alpha float64) ([]group, []string, error) {
	if d.labels == nil {
		return []group{d.group("", d.rows, alpha)}, d.warnings, nil
	}
	rows := make(map[string][]int)
	for _, i := range d.rows {
		label := norm.NFC.String(d.labels[i])
		if rows[label] = append(rows[label], i); len(rows) > maxGroups {
			return nil, nil, fmt.Errorf("--group: column %s has more than the limit of %d different values", suggest.Cut(d.groupBy), maxGroups)
		}
	}
	var groups []group
	warnings := d.warnings
	for _, label := range slices.SortedFunc(maps.Keys(rows), compareLabels) {
		if n := len(groups); n > 0 && compareLoosely(groups[n-1].label, label) == 0 {
			warnings = append(warnings, fmt.Sprintf("%s and %s are taken as different groups; spell them alike if they are one",
				suggest.Cut(groups[n-1].label), suggest.Cut(label)))
		}
		share := float64(len(rows[label])) / float64(len(d.rows))
		groups = append(groups, d.group(label, rows[label], groupAlpha(alpha, share, len(rows))))
	}
	return groups, warnings, nil
}

// groupAlpha gives a group the level (1-alpha)^share, so that the levels of
// independent groups multiply to 1-alpha. The share is the group's share of the
// rows; of two groups each takes the other's, as in Hall and Pittelkow (1990),
// so that the smaller group gets the lower level and the widths even out.
func groupAlpha(alpha, share float64, groups int) float64 {
	switch groups {
	case 1:
		return alpha
	case 2:
		share = 1 - share
	}
	return -math.Expm1(share * math.Log1p(-alpha))
}

func (d *data) group(label string, rows []int, alpha float64) group {
	g := group{label: label, firstRow: rows[0], y: d.y.at(rows), weights: d.weights.at(rows), alpha: alpha}
	for _, x := range d.x {
		g.x = append(g.x, x.at(rows))
	}
	return g
}

func compareLabels(a, b string) int { return cmp.Or(compareLoosely(a, b), cmp.Compare(a, b)) }

// compareLoosely puts numbers first, by value, and then words, whatever their case.
func compareLoosely(a, b string) int {
	x, aIsWord := strconv.ParseFloat(a, 64)
	y, bIsWord := strconv.ParseFloat(b, 64)
	switch {
	case aIsWord == nil && bIsWord == nil:
		return cmp.Compare(x, y)
	case aIsWord == nil:
		return -1
	case bIsWord == nil:
		return 1
	}
	return cmp.Compare(strings.ToLower(a), strings.ToLower(b))
}
