title: Every kind of kernel and local band
replications: 100
n: [53, 64]
design: i / n
curve: sin(2 * pi * x)^2
sigma: 0.1
interval: [design, [0.1, 0.9]]
alpha: 0.3
exclude: [{interval: "[0.1, 0.9]", band: bonferroni}]
bands:
  corrected: {method: eubank-speckman, fit: [periodic-kernel, gasser-muller]}
  asymptotic: {method: bickel-rosenblatt, fit: [periodic-kernel, gasser-muller], target: smoothed-curve, bandwidth: [0.1, cv]}
  bonferroni: {method: bonferroni, fit: periodic-kernel, spread: bias-corrected}
  local: {method: tube, fit: [local(1), local(2)], bandwidth: [gcv, 0.2]}
