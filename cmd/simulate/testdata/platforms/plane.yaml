title: Designs in two predictors
replications: 100
design: ["grid(5, 4)", "file(sample.csv, u, v)"]
curve: x1 - x2 + x1 * x2 / 3
interval: [design, "box([0, 1], [0, 1])"]
alpha: 0.3
exclude: [{interval: design, band: tube}]
bands:
  tube: {method: tube}
  scheffe: {method: scheffe}
  bootstrap: {method: bootstrap, resamples: 39}
