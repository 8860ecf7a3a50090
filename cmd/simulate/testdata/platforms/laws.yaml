title: Every error law on every kind of design in one predictor
replications: 500
n: 17
design: [(i / n)^1.5, "uniform(0, 1)", "normal(0.5, 0.2)"]
curve: 1 + x + sin(3 * x) / 10
weights: exp(x)
errors:
  - normal
  - contaminated(0.1, 3)
  - t(1.5)
  - t(5)
  - laplace
  - logistic
  - uniform
  - exponential
  - gamma(0.4)
  - gamma(3)
  - lognormal(0.8)
  - abs-normal(1.5)
  - abs-uniform(2)
  - ar1(0.4)
  - empirical(sample.csv, e)
interval: [range, [0, 1]]
alpha: 0.2
bands:
  tube: {method: tube, weighting: known}
