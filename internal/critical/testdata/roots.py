"""Writes roots.csv: constants from SciPy, by other formulas than the package's.

    python3 roots.py > roots.csv
"""
import itertools
import warnings

import numpy as np
from scipy import integrate, optimize, special

warnings.simplefilter("ignore", integrate.IntegrationWarning)


def radius_tail(k, df, c):
    if np.isinf(df):
        return special.gammaincc(k / 2, c * c / 2)
    return special.betainc(df / 2, k / 2, df / (df + c * c))


def conditional(k, df, c, share, kinks=()):
    """The mean of share(c/R) over the radius R > c of a spherical t vector."""
    def density(x):  # of the squared radius
        if np.isinf(df):
            return np.exp((k / 2 - 1) * np.log(x / 2) - x / 2 - special.gammaln(k / 2)) / 2
        return np.exp((k / 2 - 1) * np.log(x / df) - (k + df) / 2 * np.log1p(x / df) - special.betaln(k / 2, df / 2)) / df
    def f(r):
        return share(r) * density(c * c / (r * r)) * 2 * c * c / r**3
    edges = sorted({0, 0.5, 0.9, 1, *[r for r in kinks if 0 < r < 1]})
    return sum(integrate.quad(f, a, b, epsabs=0, epsrel=1e-12)[0] for a, b in zip(edges, edges[1:]))


def naiman(k, df, length, half, c):
    def bound(r):
        return half * (length / np.pi * (1 - r * r) ** (k / 2 - 1) + special.betainc((k - 1) / 2, 0.5, 1 - r * r))
    kinks = [optimize.brentq(lambda r: bound(r) - 1, 0, 1, xtol=1e-15)] if bound(0) > 1 > bound(1) else []
    return conditional(k, df, c, lambda r: min(bound(r), 1), kinks)


def t_cdf(df, x):
    return special.ndtr(x) if np.isinf(df) else special.stdtr(df, x)


def t_density(df, x):
    if np.isinf(df):
        return np.exp(-x * x / 2) / np.sqrt(2 * np.pi)
    return np.exp(-(df + 1) / 2 * np.log1p(x * x / df)) / (np.sqrt(df) * special.beta(df / 2, 0.5))


def constant_width(df, length, half, c):
    """The first end is at t = -1/2. Either the second end fails, or it holds and the first fails."""
    a, b = c * np.cos(np.arctan(-0.5) + np.array([0, length]))
    def f(r):
        t = a / r
        centre, spread = np.cos(length) * t, np.sin(length) * np.sqrt((1 + t * t / df) / (1 + 1 / df))
        holds = t_cdf(df + 1, (b - centre) / spread) - (half == 1) * t_cdf(df + 1, (-b - centre) / spread)
        return holds * t_density(df, t) * a / (r * r)
    return 2 * half * (t_cdf(df, -b) + integrate.quad(f, 0, 1, points=[0.5, 0.9], epsabs=0, epsrel=1e-12)[0])


def tail(method, k, df, length, half, c):
    t, g = radius_tail(1, df, c), radius_tail(2, df, c)
    density = t_density(df, c)
    if method == "scheffe":
        return radius_tail(k, df, c)
    if method == "naiman":
        return naiman(k, df, length, half, c)
    if method == "exact":
        return naiman(2, df, length, half, c)
    if method == "constant-width":
        return constant_width(df, length, half, c)
    return half * {
        "pointwise": t,
        "bonferroni": k * t,
        "tube": length / np.pi * g + t,
        "surface": 3 / np.pi * c * density + length / (2 * np.pi) * g + t,
        "faraway-sun": t + length / np.pi * (g + c * (0.3 + 0.1 * c / np.sqrt(df)) * np.sqrt(2 * np.pi) * density),
    }[method]


shapes = [("pointwise", 1, 0), ("bonferroni", 40, 0), ("scheffe", 3, 0), ("scheffe", 20, 0), ("tube", 2, 2.5),
          ("surface", 3, 6), ("faraway-sun", 2, 2), ("exact", 2, 1.2), ("naiman", 3, 5), ("naiman", 8, 12),
          ("constant-width", 2, 1.7)]
print("method,k,length,sides,df,alpha,c")
for (method, k, length), sides, df, alpha in itertools.product(shapes, [2, 1], [1, 2.5, 10, 1000, np.inf], [0.5, 0.05, 1e-12]):
    if (method, sides) == ("scheffe", 1) or (method, df) == ("faraway-sun", 1) or (method, sides, alpha) == ("pointwise", 1, 0.5):
        continue
    def excess(log_c):
        return np.log(max(tail(method, k, df, length, sides / 2, np.exp(log_c)), 1e-300) / alpha)
    high = -1
    while excess(high) > 0:
        high += 1 if high < 4 else 4
    c = np.exp(optimize.brentq(excess, -3 if high < 4 else high - 4, high, xtol=1e-14))
    print(f"{method},{k},{length},{sides},{df:g},{alpha:g},{c:.12g}")
