# Which band can be trusted when the variances are unequal and unknown?
#
# The 24 settings of Faraway and Sun's Table 3, at a nominal 90%. Their band is set
# against three that use a sandwich covariance, each around an ordinary fit and around
# a fit with smoothed weights. Look for coverage near 0.90 everywhere, then for width.
title: Which band to trust under unknown, unequal variances
replications: 4000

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

alpha: 0.1
interval: [[0.25, 0.75], [-1, 2]]
bands:
  faraway-sun:
    <<: &smoothed
      weighting: smoothed
      bandwidth: ifelse(n <= 25, 0.7, 0.5)
    method: faraway-sun
    df: trace
  sup-t: {method: sup-t, covariance: hc3, weighting: none}
  sup-t-weighted: {<<: *smoothed, method: sup-t, covariance: hc3}
  tube: {method: tube, covariance: hc3, weighting: none}
  tube-weighted: {<<: *smoothed, method: tube, covariance: hc3}
  wild: {method: wild, resamples: 199, weighting: none}
  wild-weighted: {<<: *smoothed, method: wild, resamples: 199}

table: {blocks: [n, errors], rows: [weights, interval], columns: [band]}
