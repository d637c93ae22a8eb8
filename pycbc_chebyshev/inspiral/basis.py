"""Tables that change with the binary, as weighted sums of tables on the standard segments that do not."""

import math

import numpy as np
from numpy.polynomial import polynomial

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.inspiral.piecewise import DEGREE, SEGMENTS_PER_OCTAVE, STANDARD_EDGES

_TERMS = DEGREE + 1
_COUNT = len(STANDARD_EDGES) - 1
_SECOND_DERIVATIVE = np.pad(polynomial.polyder(np.eye(_TERMS), 2, axis=1), ((0, 0), (0, 2)))
_SECOND_DERIVATIVE_SCALES = np.repeat((2 / np.diff(STANDARD_EDGES)[:, None]) ** 2, _TERMS, axis=1)


class PiecewiseBasis:
    """Coefficients by function, segment and power."""

    def __init__(self, coefficients: Floats) -> None:
        self._rows = np.ascontiguousarray(coefficients).reshape(len(coefficients), -1)

    def combine(self, weights: Floats, segments: range) -> Floats:
        """Return the coefficients on these segments of the weighted sum, or of one sum after another."""
        total: Floats = weights @ self._rows[:, segments.start * _TERMS : segments.stop * _TERMS]
        return total.reshape(-1, _TERMS)


def standard_segments(y_low: float, y_high: float) -> range:
    """Return the standard segments that cover y_low to y_high, as far as they reach."""
    return range(_standard_segment(y_low), _standard_segment(y_high) + 1)


def standard_second_derivative(coefficients: Floats, segments: range) -> Floats:
    """Return the coefficients of d²/dy², padded to DEGREE."""
    derivative: Floats = coefficients.dot(_SECOND_DERIVATIVE)
    derivative *= _SECOND_DERIVATIVE_SCALES[segments.start : segments.stop]
    return derivative


def _standard_segment(y: float) -> int:
    return _COUNT - 1 if y >= 1 else max(_COUNT + math.floor(SEGMENTS_PER_OCTAVE * math.log2(y)), 0)
