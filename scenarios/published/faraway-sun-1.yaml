# The tube band around a weighted least-squares line, when the weights are known.
title: Known weights
source: Faraway and Sun (1995), Table 1
seed: 1995
replications: 100000
measures: [coverage]

n: [25, 50]
design: (i - 0.5) / n
weights:
  constant: 1
  linear: i
  quadratic: i^2
  valley: abs((n + 1) / 2 - i) + 0.5
errors:
  normal: normal
  contaminated: contaminated(1/3, 3)
exclude:
  - {n: 25, errors: contaminated}

alpha: [0.1, 0.05, 0.01]
interval: [[0.25, 0.75], [-1, 2]]
bands:
  # The paper's trace degrees of freedom are why quadratic weights under-cover.
  # Without df: trace they are n - 2, and those cells hold their level.
  tube: {method: tube, weighting: known, df: trace}

table: {blocks: [n, errors], rows: [alpha], columns: [weights, interval]}
published: {file: faraway-sun-1.csv}
