# A bandsim scenario. Check it with "simulate check FILE", run it with "simulate run FILE".
# "simulate list" names the methods and error laws; docs/scenarios.md describes every key.
title: Does my band hold its level?
seed: 1
replications: 5000   # a coverage near 0.95 then has a standard error of 0.003

# The data are y = curve(x) + sigma * error / sqrt(weight).
# Each of these keys takes one value, a list, or labels with values. Every combination is run.
n: [20, 50]
design: (i - 0.5) / n   # or uniform(0, 1); or, without n, points(0, 0, 1, 2, 4) or file(doses.csv, dose)
curve: 1 + 2 * x
sigma: 1
errors:
  normal: normal
  heavy-tailed: t(3)
  skewed: lognormal(1)
# For unequal variances, give weights. Each least-squares band must then say weighting: none, known, parametric or smoothed.
# weights: 1 / (1 + 3 * x)^2

# What is judged on each data set: every band, on every interval, at every level.
alpha: 0.05
interval: [0, 1]   # or range, design, points(0.2, 0.8), [-inf, inf]
bands:
  pointwise: {method: pointwise}
  tube: {method: tube}
  bootstrap: {method: bootstrap}
  # quadratic: {method: tube, fit: polynomial(2)}   # the others fit a line

table: {blocks: [n], rows: [errors], columns: [band]}

# More to try:
# baseline: tube                         # paired differences from this band
# precision: 0.005                       # stop each cell at this standard error
# measures: [coverage, width, profile]   # profile: where along x a band misses
# exclude: [{n: 20, errors: skewed}]
