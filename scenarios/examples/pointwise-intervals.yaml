# What is lost by reading pointwise intervals as a band?
#
# The ribbon that most software draws holds the curve at any one x 95% of the time:
# its profile of misses is flat at 0.05. It holds the whole curve less often, and the
# less so the more flexible the fit. The tube band shows the width that it takes.
title: What pointwise intervals lose
replications: 20000
measures: [coverage, width, profile]

n: 50
curve: 1 + 2 * x

alpha: 0.05
interval: [0, 1]
bands:
  # A list makes one band for each of its values.
  pointwise:
    method: pointwise
    fit: [line, polynomial(2), polynomial(4)]
  tube:
    method: tube
    fit: [line, polynomial(2), polynomial(4)]

table: {rows: [band]}
