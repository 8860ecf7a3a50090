# The adjusted band, when the weights are estimated by smoothing local variances.
title: Nonparametrically estimated weights
source: Faraway and Sun (1995), Table 3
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
  adjusted:
    method: faraway-sun
    weighting: smoothed
    df: trace
    # The paper says only that it used one fairly large bandwidth for each n.
    bandwidth: ifelse(n <= 25, 0.7, 0.5)

table: {blocks: [n, errors], rows: [alpha], columns: [weights, interval]}
published:
  file: faraway-sun-3.csv
  tolerance: 0.012
  reason: >-
    The paper omits the kernel and its bandwidths. Epanechnikov's, with 0.7 for n = 25
    and 0.5 for n = 50, was chosen by comparison with its table.
