# What happens to a band for a line when the curve bends, and what does insurance cost?
#
# A band narrows as n grows and a wrong model's bias does not, so its coverage falls
# to 0. The quadratic is right for every curve here; its price is in the widths.
title: A line fitted to a curve that bends
replications: 10000

n: [25, 100, 400]
# Each label is how far, in standard deviations, the curve sags below its chord.
curve:
  0: x
  0.25: x - x * (1 - x)
  0.5: x - 2 * x * (1 - x)
  1: x - 4 * x * (1 - x)
sigma: 1

alpha: 0.05
interval: [0, 1]
bands:
  line: {method: tube}
  quadratic: {method: tube, fit: polynomial(2)}

table: {blocks: [n], rows: [curve], columns: [band]}
