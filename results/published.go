package results

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// FalseAlarmRate is the chance that a family of tests flags any of its members when nothing is wrong.
const FalseAlarmRate = 0.001

// zLimit returns the limit on |z| that holds a family of two-sided tests to
// [FalseAlarmRate], whatever their dependence (Bonferroni).
func zLimit(tests int) float64 {
	return -distuv.UnitNormal.Quantile(FalseAlarmRate / 2 / float64(max(tests, 1)))
}

// A Verdict says how a row stands against the paper. The zero value is none.
type Verdict string

// The verdicts, each given only where none before it applies.
const (
	Agrees  Verdict = "agrees"  // within the z limit
	Close   Verdict = "close"   // within the tolerance plus this run's sampling error
	Noted   Verdict = "noted"   // the published row explains the discrepancy
	Differs Verdict = "differs" // anything else
)

// A Judgement holds a record against its paper.
type Judgement struct {
	Rows                          []JudgedRow // one for each of the record's rows
	Limit                         float64     // on |z|
	Agrees, Close, Noted, Differs int
	Largest                       int // the row that is furthest from the paper, or -1
}

// A JudgedRow is a row beside its published value.
type JudgedRow struct {
	Published  *PublishedRow // nil if the paper has no such row
	Verdict    Verdict       // empty also if the row has no replications
	Difference float64       // ours less the paper's
	// Z is the difference, brought half a printed unit nearer to 0, over its
	// standard error at the two simulations' pooled proportion.
	Z float64
}

// Judge holds each row against the published table. It returns nil if there is none.
func (r *Record) Judge() *Judgement {
	if r.Published == nil {
		return nil
	}
	j := &Judgement{Rows: make([]JudgedRow, len(r.Rows)), Largest: -1}
	index := indexPublished(r.Published.Rows)
	matched := 0
	for i := range r.Rows {
		if j.Rows[i].Published = index.find(r.Rows[i].Labels); j.Rows[i].Published != nil {
			matched++
		}
	}
	// Counting the whole table keeps a row's verdict the same when only some rows are run.
	j.Limit = zLimit(max(matched, len(r.Published.Rows)))
	counts := map[Verdict]int{}
	for i := range r.Rows {
		judged := &j.Rows[i]
		if judged.Published == nil || r.Rows[i].Replications() == 0 {
			continue
		}
		judged.judge(&r.Rows[i].Tally, j.Limit, r.Published.Tolerance)
		counts[judged.Verdict]++
		if j.Largest < 0 || math.Abs(judged.Difference) > math.Abs(j.Rows[j.Largest].Difference) {
			j.Largest = i
		}
	}
	j.Agrees, j.Close, j.Noted, j.Differs = counts[Agrees], counts[Close], counts[Noted], counts[Differs]
	return j
}

func (j *JudgedRow) judge(t *Tally, limit, tolerance float64) {
	paper := j.Published
	ours, theirs := float64(t.Replications()), float64(paper.Replications)
	j.Difference = t.Coverage() - paper.Coverage
	excess := math.Abs(j.Difference) - float64(0.5*math.Pow10(-paper.Digits))
	if excess > 0 {
		pooled := (float64(t.Covered) + float64(paper.Coverage*theirs)) / (ours + theirs)
		j.Z = math.Copysign(excess, j.Difference) / math.Sqrt(pooled*(1-pooled)*(1/ours+1/theirs))
	}
	switch {
	case math.Abs(j.Z) <= limit:
		j.Verdict = Agrees
	case tolerance > 0 && math.Abs(j.Difference) <= tolerance+float64(limit*t.SE()):
		j.Verdict = Close
	case paper.Note != "":
		j.Verdict = Noted
	default:
		j.Verdict = Differs
	}
}

// publishedIndex finds published rows, which may leave out any factors.
type publishedIndex struct {
	rows     map[Labels]*PublishedRow
	patterns [][NumFactors]bool // the sets of factors that rows name
}

func indexPublished(rows []PublishedRow) publishedIndex {
	index := publishedIndex{rows: make(map[Labels]*PublishedRow, len(rows))}
	seen := map[[NumFactors]bool]bool{}
	for i := range rows {
		index.rows[rows[i].Labels] = &rows[i]
		var named [NumFactors]bool
		for f, label := range rows[i].Labels {
			named[f] = label != ""
		}
		if !seen[named] {
			seen[named] = true
			index.patterns = append(index.patterns, named)
		}
	}
	return index
}

func (index publishedIndex) find(labels Labels) *PublishedRow {
	for _, named := range index.patterns {
		var key Labels
		for f := range key {
			if named[f] {
				key[f] = labels[f]
			}
		}
		if row := index.rows[key]; row != nil {
			return row
		}
	}
	return nil
}
