# Errors of two values make exact ties and zero residuals, which last bits must not decide.
n: 6
design: i / n
replications: 3000
curve: 0.3
errors: empirical(signs.csv, e)
alpha: 0.2
bands:
  bootstrap: {method: bootstrap, scale: [symmetric, narrowest, equal-tailed], resamples: 99}
  wild: {method: wild, resamples: 99}
