"""Piecewise polynomials, the form in which the kernel takes every function.

On short segments of geometric width, degree 8 reaches double precision for any power of the frequency,
so the kernel needs no cube root or logarithm.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import NDArray

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.series.segments import value_and_slope

DEGREE = 8
OCTAVES = 30
SEGMENTS_PER_OCTAVE = 8
STANDARD_EDGES = np.exp2(np.arange(-OCTAVES * SEGMENTS_PER_OCTAVE, 1) / SEGMENTS_PER_OCTAVE)
# The terms fitted and then dropped, whose size estimates the error.
_SPARE_TERMS = 4

Function = Callable[[Floats], NDArray[Any]]


class Piecewise(NamedTuple):
    """Σ_k coefficients[i, k] u^k on segment i, where u runs from -1 at edges[i] to 1 at edges[i + 1]."""

    edges: Floats
    coefficients: Floats

    def __call__(self, y: Floats) -> Floats:
        segment, u = locate(self.edges, y)
        return horner(self.coefficients, segment, u)

    def value_and_slope(self, y: float) -> tuple[float, float]:
        return value_and_slope(self.edges, self.coefficients, y)

    def integral_to_end(self) -> "Piecewise":
        """Return the integral from y to the last edge."""
        integral = -polynomial.polyint(self.coefficients, lbnd=1, axis=1) * np.diff(self.edges)[:, None] / 2
        whole_segments = integral @ (-1.0) ** np.arange(integral.shape[1])
        integral[:-1, 0] += np.cumsum(whole_segments[:0:-1])[::-1]
        return Piecewise(self.edges, integral)


def locate(edges: Floats, y: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Return the segment and the coordinate u of each y."""
    segment = np.clip(np.searchsorted(edges, y) - 1, 0, len(edges) - 2)
    low, high = edges[segment], edges[segment + 1]
    return segment, (2 * y - low - high) / (high - low)


def horner(coefficients: NDArray[Any], segment: NDArray[np.intp], u: Floats) -> NDArray[Any]:
    value = coefficients[segment, -1]
    for k in range(coefficients.shape[1] - 2, -1, -1):
        value = value * u + coefficients[segment, k]
    return value


def fit(function: Function, edges: Floats) -> Floats:
    """Return the coefficients of `function` on these segments."""
    return _economise(_chebyshev_terms(function, edges, DEGREE), DEGREE)


def fit_adaptively(
    function: Function, edges: Floats, *, rtol: float, atol: float, max_splits: int, degree: int = DEGREE
) -> Piecewise:
    """Fit `function`, halving each segment until it meets the tolerance."""
    terms = _chebyshev_terms(function, edges, degree)
    for _ in range(max_splits):
        error = abs(terms[:, degree + 1 :]).sum(axis=1)
        coarse = error > rtol * abs(terms).sum(axis=1) + atol
        if not coarse.any():
            break
        edges = np.union1d(edges, (edges[:-1] + edges[1:])[coarse] / 2)
        terms = _chebyshev_terms(function, edges, degree)
    return Piecewise(edges, _economise(terms, degree))


def _chebyshev_terms(function: Function, edges: Floats, degree: int) -> Floats:
    nodes, transform = _chebyshev_transform(degree + 1 + _SPARE_TERMS)
    low, high = edges[:-1, None], edges[1:, None]
    return function((low + high) / 2 + (high - low) / 2 * nodes) @ transform


def _economise(terms: Floats, degree: int) -> Floats:
    return terms[..., : degree + 1] @ _chebyshev_to_powers(degree)


@cache
def _chebyshev_transform(count: int) -> tuple[Floats, Floats]:
    nodes = chebyshev.chebpts1(count)
    return nodes, np.linalg.inv(chebyshev.chebvander(nodes, count - 1)).T


@cache
def _chebyshev_to_powers(degree: int) -> Floats:
    rows = (chebyshev.cheb2poly(row) for row in np.eye(degree + 1))
    return np.array([np.pad(row, (0, degree + 1 - len(row))) for row in rows])
