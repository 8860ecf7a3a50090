# Does the bootstrap repair a band when the errors are skewed, and how large must n be?
#
# The band that is exact for normal errors is the baseline, so the others come with
# their paired difference from it. In the CSV, above and below show on which side a
# band misses: skewness puts most misses on one side, even for the equal-tailed band.
title: Bands for a line under skewed errors
replications: 5000

n: [10, 30, 100]
errors:
  normal: normal
  exponential: exponential
  lognormal: lognormal(1)

alpha: 0.05
interval: [0, 1]
bands:
  normal-theory: {method: exact}
  symmetric: {method: bootstrap}
  equal-tailed: {method: bootstrap, scale: equal-tailed}
baseline: normal-theory

table: {blocks: [errors], rows: [n], columns: [band]}
