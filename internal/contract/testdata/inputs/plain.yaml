replications: 16
n: 10
bands:
  exact: {method: exact}
