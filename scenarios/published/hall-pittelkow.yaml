# Four bootstrap bands for a line, beside the band that is exact for normal errors.
title: Bootstrap bands under skewed errors
source: Hall and Pittelkow (1990), Table 1
seed: 1990
replications: 10000 # the paper used 1,000
measures: [coverage] # like the paper; add width to see what narrowest saves

n: [10, 15, 20]
design: i / n
curve: x
errors:
  normal: normal
  abs-normal: abs-normal(1)
  normal-squared: abs-normal(2)
  uniform-squared: abs-uniform(2)

alpha: 0.05
# The paper does not state the interval. [1/n, 1] moves no cell by more than 0.004.
interval: [0, 1]
bands:
  # The paper calls hyperbolic "constant probability" and narrowest "minimum width".
  # Like it, these use 499 balanced resamples, which is the default.
  hyperbolic-symmetric: {method: bootstrap, template: hyperbolic, scale: symmetric}
  hyperbolic-narrowest: {method: bootstrap, template: hyperbolic, scale: narrowest}
  constant-symmetric: {method: bootstrap, template: constant, scale: symmetric}
  constant-narrowest: {method: bootstrap, template: constant, scale: narrowest}
  wynn-bloomfield: {method: exact}

table: {blocks: [n], rows: [errors], columns: [band]}
published: {file: hall-pittelkow.csv}
