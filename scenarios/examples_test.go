package scenarios_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/bandsim/bandsim/engine"
	"github.com/bandsim/bandsim/results"
	"github.com/bandsim/bandsim/scenarios"
)

func runBuiltin(t *testing.T, name string, replications int64) *results.Record {
	t.Helper()
	study, err := scenarios.LoadBuiltin(name)
	if err != nil {
		t.Fatal(err)
	}
	study.Replications = replications
	record, err := engine.Run(t.Context(), study, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func TestExamplesRunWithoutFailures(t *testing.T) {
	for _, b := range scenarios.Builtins() {
		if b.Published {
			continue
		}
		for _, row := range runBuiltin(t, b.Name, 48).Rows {
			if width, _, ok := row.MeanWidth(); row.Replications() != 48 || row.Failed() > 0 || !ok || width <= 0 {
				t.Errorf("%s, %v: %d replications, width %g, failures %v", b.Name, row.Labels, row.Replications(), width, row.Failures)
			}
		}
	}
}

func ExampleParse() {
	study, err := scenarios.Parse("study.yaml", []byte(`
n: [20, 50]
errors: {normal: normal, heavy: t(3)}
exclude: [{n: 20, errors: heavy}]
bands: {tube: {method: tube}}
`), nil)
	if err != nil {
		log.Fatal(err)
	}
	for row := range study.Rows() {
		labels := study.Labels(row)
		fmt.Println(labels[scenarios.N], labels[scenarios.Errors])
	}
	// Output:
	// 20 normal
	// 50 normal
	// 50 heavy
}
