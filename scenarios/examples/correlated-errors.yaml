# How much serial correlation does a band for a trend survive?
#
# Every band here assumes independent errors, the sandwich and the bootstrap too.
# Compare the two sample sizes: more data do not repair the loss.
title: A trend line under autocorrelated errors
replications: 5000

n: [30, 120]
design: i / n
curve: x
# Labels that are numbers put the factor on a plot's axis. These are the correlations.
errors:
  -0.3: ar1(-0.3)
  0: normal
  0.1: ar1(0.1)
  0.3: ar1(0.3)
  0.6: ar1(0.6)

alpha: 0.05
bands:
  exact: {method: exact}
  sandwich: {method: sup-t, covariance: hc3}
  bootstrap: {method: bootstrap, resamples: 199}

table: {blocks: [n], rows: [errors], columns: [band]}
