# The adjusted band, when the weights are known to be (1 + eta * i)^-2 and eta is estimated.
title: Parametrically estimated weights
source: Faraway and Sun (1995), Table 2
seed: 1995
replications: 100000
measures: [coverage]

n: [25, 50]
design: (i - 0.5) / n
weights:
  eta-0: 1
  eta-1: (1 + i)^-2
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
    weighting: parametric
    df: trace
    # The paper gives none of these four.
    iterations: 3
    eta-min: 0
    eta-max: 1.5
    pilot-bandwidth: 1/3

table: {blocks: [n, errors], rows: [alpha], columns: [weights, interval]}
published:
  file: faraway-sun-2.csv
  tolerance: 0.02
  reason: >-
    The paper omits the number of iterations, the bounds on eta and the pilot bandwidth.
    3, [0, 1.5] and 1/3 were chosen by comparison with its table.
