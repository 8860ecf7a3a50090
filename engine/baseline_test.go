package engine_test

import (
	"strings"
	"testing"

	"github.com/bandsim/bandsim/engine"
)

const paired = `
replications: 500
n: 10
alpha: [0.2, 0.05]
interval: {two: "points(0, 1)", all: range}
baseline: wide
bands: {narrow: {method: pointwise}, wide: {method: scheffe}}
`

func TestANarrowerBandOnlyLosesToItsBaseline(t *testing.T) {
	rows := run(t, parse(t, paired, "interval=all", "alpha=0.2"), engine.Options{}).Rows
	if narrow, wide := rows[0], rows[1]; narrow.Wins != 0 || narrow.Losses == 0 || narrow.Losses != wide.Covered-narrow.Covered {
		t.Errorf("got %+v against %+v", narrow.Tally, wide.Tally)
	}
}

func TestADifferenceNeedsNoRowOfTheBaseline(t *testing.T) {
	whole := csvOf(t, run(t, parse(t, paired), engine.Options{}))
	for _, part := range []string{
		csvOf(t, run(t, parse(t, paired, "band=narrow"), engine.Options{PerReplication: new(strings.Builder)})),
		csvOf(t, run(t, parse(t, paired+"exclude: [{band: wide, interval: all, alpha: 0.2}]"), engine.Options{})),
	} {
		for line := range strings.Lines(part) {
			if !strings.Contains(whole, line) {
				t.Errorf("the whole study has no line %s", line)
			}
		}
	}
}

func TestABaselineThatCannotBeBuiltIsRefused(t *testing.T) {
	study := parse(t, edited(t, paired, "scheffe", "bonferroni")+"exclude: [{band: wide, interval: all}]")
	if _, err := engine.Describe(study, engine.Options{}); err == nil || !strings.Contains(err.Error(), "cannot be built at n=10 interval=all") {
		t.Errorf("got %v", err)
	}
}
