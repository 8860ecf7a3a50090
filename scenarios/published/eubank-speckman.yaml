# Kernel bands for a periodic curve, with the bandwidth chosen by generalised cross-validation.
title: Kernel bands for periodic curves
source: Eubank and Speckman (1993), the periodic study
seed: 1993
replications: 5000

n: [50, 100, 200, 300, 400, 600, 800]
design: i / n
curve:
  mu1: sin(2 * pi * x)^2
  mu2: exp(-32 * (x - 0.5)^2)
sigma: [0.05, 0.1, 0.2]

alpha: [0.2, 0.1, 0.05, 0.01]
interval: design
bands:
  # centre: none is the paper's smoother, whose coverage depends on the level of y.
  # Leave it out in a study of your own.
  truth:
    <<: &smoother {fit: periodic-kernel, centre: none}
    method: bickel-rosenblatt
    variance: known
    target: smoothed-curve
  sigma-known: {<<: *smoother, method: bickel-rosenblatt, variance: known}
  sigma-estimated: {<<: *smoother, method: bickel-rosenblatt}
  bias-corrected: {<<: *smoother, method: eubank-speckman}
  # The first is the formula as printed; the paper's statements fit the second better.
  bonferroni: {<<: *smoother, method: bonferroni}
  bonferroni-v1n: {<<: *smoother, method: bonferroni, spread: bias-corrected}

table: {blocks: [curve, alpha], rows: [sigma, n], columns: [band]}

# The paper has figures and no table. These are its statements; the bounds are our reading of its words.
expect:
  - says: Without bias the asymptotic band is near nominal
    where: {band: truth, alpha: 0.1}
    at-least: 0.90
    at-most: 0.94
  - says: Bias makes it under-cover
    where: {band: sigma-known, alpha: 0.1}
    at-most: 0.87
  - says: Estimating sigma hides that in small samples
    where: {band: sigma-estimated, alpha: 0.1, n: [50, 100], sigma: 0.05}
    at-least: 0.90
  - says: Estimating sigma does not hide it in large samples
    where: {band: sigma-estimated, alpha: 0.1, n: [300, 400, 600, 800]}
    at-most: 0.89
  - says: The corrected band holds its level for mu1
    where: {band: bias-corrected, alpha: 0.1, curve: mu1}
    at-least: 0.90
  - says: The corrected band holds its level for mu2 up to sigma = 0.1
    where: {band: bias-corrected, alpha: 0.1, curve: mu2, sigma: [0.05, 0.1]}
    at-least: 0.90
  - says: The corrected band nearly holds its level for mu2 at sigma = 0.2
    where: {band: bias-corrected, alpha: 0.1, curve: mu2, sigma: 0.2}
    at-least: 0.88
  - says: Bonferroni grows conservative
    where: {band: bonferroni, alpha: 0.1, n: 800}
    at-least: 0.95
