"""Chebyshev polynomials. NumPy's own functions take tens of microseconds on the few numbers that a waveform needs."""

import numpy as np

from pycbc_chebyshev.common.arrays import Floats, Floats1D, Floats2D


def polynomials_at(x: float, count: int) -> Floats1D:
    """Return T_k(x) for k below count."""
    t: Floats1D = np.empty(count)
    t[0], t[1] = 1, x
    for k in range(2, count):
        t[k] = 2 * x * t[k - 1] - t[k - 2]
    return t


def sum_chebyshev(terms: Floats1D, x: float) -> float:
    """Return Σ_k terms[k] T_k(x), by Clenshaw's recurrence."""
    last, before = 0.0, 0.0
    for k in range(len(terms) - 1, -1, -1):
        last, before = terms[k] + 2 * x * last - before, last
    return last - x * before


def products(first: Floats1D, second: Floats1D) -> Floats1D:
    """Return the polynomials of a series in two variables, the second running fastest."""
    both: Floats2D = np.empty((len(first), len(second)))
    for j in range(len(first)):
        for k in range(len(second)):
            both[j, k] = first[j] * second[k]
    return both.reshape(-1)


def sum_shifted_series(terms: Floats2D, w: Floats1D) -> Floats2D:
    """Return Σ_k terms[series, k] T_k(2w - 1), by series and point."""
    t: Floats2D = np.empty((terms.shape[1], len(w)))
    for point in range(len(w)):
        t[0, point], t[1, point] = 1, 2 * w[point] - 1
    for k in range(2, len(t)):
        for point in range(len(w)):
            t[k, point] = 2 * t[1, point] * t[k - 1, point] - t[k - 2, point]
    sums: Floats = terms.dot(t)
    return sums
