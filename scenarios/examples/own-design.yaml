# Does a band hold its level on my own design, with errors like those of my pilot study?
#
# own-design.csv is a made-up dose-response pilot: many low doses and a few high ones,
# with skewed residuals. Put the path and the columns of your own file in its place.
title: A band on a design and errors from a file
replications: 20000

design: file(own-design.csv, dose)   # this also sets n
curve: 2 + 0.1 * x
weights:
  equal: 1
  spread-grows: 1 / (1 + x / 20)^2
errors:
  normal: normal
  pilot: empirical(own-design.csv, residual)

alpha: 0.05
interval: range   # from the lowest dose to the highest
bands:
  ordinary: {method: tube, weighting: none}
  sandwich: {method: tube, weighting: none, covariance: hc3}
  known-weights: {method: tube, weighting: known}

table: {rows: [weights, errors], columns: [band]}
