package scenarios

// Limits on a scenario. Past one it is refused before anything of that size is built.
const (
	// maxN is the most observations in a data set.
	maxN = 1_000_000
	// maxRows is the most rows in a study, before any are excluded.
	maxRows = 1_000_000
	// MaxReplications is the most replications of a cell.
	MaxReplications = 1_000_000_000_000

	maxScenarioBytes = 1 << 20
	// maxExpandedBytes bounds the scenario with its aliases written out.
	maxExpandedBytes = 4 << 20
	maxNesting       = 20
	// maxFileBytes bounds the files that a scenario reads, together: each record stores them.
	maxFileBytes = 64 << 20
	maxValues    = 20_000 // of one factor
	maxBands     = 1_000
	maxEntries   = 1_000 // of exclude, and of expect
	// maxCellBytes bounds what one worker needs for one cell.
	maxCellBytes = 4 << 30
)
