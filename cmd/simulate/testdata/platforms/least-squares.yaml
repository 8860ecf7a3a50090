title: Every kind of least-squares band
replications: 48
n: 23
design: [(i - 0.5) / n, "uniform(0, 1)"]
curve: {straight: x, bent: x + x^2 / 5}
weights: 1 / (1 + x)^2
interval: {line: [0, 1], points: "points(0.1, 0.5, 0.9)"}
alpha: [0.3, 0.1]
baseline: pointwise
exclude:
  - {interval: line, band: [bonferroni, prediction]}
  - {interval: points, band: [exact, constant, quadratic, naiman]}
  - {curve: bent, band: [coefficients, ellipsoid]}
bands:
  pointwise: {method: pointwise, weighting: none}
  bonferroni: {method: bonferroni, weighting: known}
  prediction: {method: bonferroni, weighting: known, target: new-observation}
  scheffe: {method: scheffe, weighting: known, fit: "basis(1, x, exp(x))"}
  coefficients: {method: scheffe, weighting: known, target: coefficients}
  ellipsoid: {method: ellipsoid, weighting: known, target: coefficients}
  exact: {method: exact, weighting: known, side: [both, upper]}
  constant: {method: exact, weighting: known, template: constant}
  quadratic: {method: exact, weighting: known, fit: polynomial(2)}
  tube: {method: tube, weighting: none, fit: polynomial(3), covariance: [classical, hc3]}
  naiman: {method: naiman, weighting: known, fit: polynomial(2), variance: known}
  faraway-sun: {method: faraway-sun, weighting: [parametric, smoothed], df: trace}
  bootstrap: {method: bootstrap, weighting: known, resamples: 39, template: [hyperbolic, v], scale: [symmetric, narrowest, equal-tailed]}
  ordinary: {method: bootstrap, weighting: none, resamples: 39, resampling: ordinary, fit: polynomial(2), template: 1 + x}
  sup-t: {method: sup-t, weighting: none, covariance: hc2}
  simulated: {method: sup-t, weighting: none, resamples: 39, fit: polynomial(2)}
  wild: {method: wild, weighting: [none, smoothed], resamples: 39}
