replications: 16
n: 10
bands:
  exact: {method: exact}
  tube: {method: tube}
baseline: exact
published: {file: paper.csv}
