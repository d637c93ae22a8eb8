"""Piecewise polynomials (see piecewise.py), built one segment at a time from values at its nodes. Compiled."""

import cython
import numpy as np
from numpy.polynomial import legendre, polynomial

from pycbc_chebyshev.arrays import Floats

if not cython.compiled:
    from pycbc_chebyshev.inspiral.pieces import Pieces
    from pycbc_chebyshev.vectors import Numbers, after, numbers_of, sum_each_series

# Loops say 8 for this, so that the compiler unrolls them.
NODES = 8
# Lobatto's points in [-1, 1]. Both ends are among them, so what is interpolated through them has no step.
POINTS = np.concatenate(([-1.0], legendre.Legendre.basis(NODES - 1).deriv().roots(), [1.0]))
# By node and power.
TO_POWERS = np.linalg.inv(polynomial.polyvander(POINTS, NODES - 1)).T.copy()


def _double_integral_matrix() -> Floats:
    """Map values to the powers of their double integral from u = 1.

    The last Legendre term is dropped, to fit the kernel's degree. It adds nothing to value or slope at either end.
    """
    to_legendre = np.linalg.inv(legendre.legvander(POINTS, NODES - 1))[: NODES - 1]
    integrals = [legendre.Legendre(terms).integ(2, lbnd=1) for terms in to_legendre.T]
    return np.array([integral.convert(kind=polynomial.Polynomial).coef for integral in integrals])


def _slope_matrix() -> Floats:
    """Map values to their slopes in u, by node and node."""
    return polynomial.polyval(POINTS, polynomial.polyder(TO_POWERS.T))


_to_slopes = cython.declare(cython.double[64], _slope_matrix().ravel().tolist())
_points = cython.declare(cython.double[8], POINTS.tolist())
_to_double_integral = cython.declare(cython.double[72], _double_integral_matrix().ravel().tolist())


class Samples:
    """At a segment's nodes: y, the phase's curvature, and the real then the imaginary part of each mode's shape."""

    def __init__(self) -> None:
        if not cython.compiled:
            self.y, self.curvature = [0.0] * NODES, [0.0] * NODES
            self.parts = np.zeros(14 * 2 * NODES)

    def place(self, low: float, high: float) -> None:
        for node in range(8):
            self.y[node] = low + (high - low) * (_points[node] + 1) / 2

    def shape(self, mode: cython.int, node: cython.int) -> cython.doublecomplex:
        return self.parts[16 * mode + node] + 1j * self.parts[16 * mode + 8 + node]

    def differentiate(self, slopes: Numbers, values: Numbers) -> None:
        """Set the slopes in y of what has these values at the nodes."""
        for node in range(8):
            slopes[node] = 0
            for other in range(8):
                slopes[node] += values[other] * _to_slopes[8 * other + node] * 2 / (self.y[7] - self.y[0])


class SegmentTables:
    """A phase that vanishes, with its slope, at the last edge; and the complex shapes of some modes.

    The caller sets the edges, stores each segment, and then integrates.
    """

    def __init__(self, segments: cython.int, mode_count: cython.int) -> None:
        self.segments, self._mode_count = segments, mode_count
        self._array = np.empty(1 + segments * (1 + 9 + 16 * mode_count))
        self.edges, self._to_powers = numbers_of(self._array), numbers_of(TO_POWERS)
        self._phase, self._shapes = after(self.edges, 1 + segments), after(self.edges, 1 + 10 * segments)

    def place(self, samples: Samples, segment: cython.int) -> None:
        samples.place(self.edges[segment], self.edges[segment + 1])

    def store(self, samples: Samples, segment: cython.int) -> None:
        half_width: float = (self.edges[segment + 1] - self.edges[segment]) / 2
        for k in range(9):
            term: float = 0.0
            for node in range(8):
                term += samples.curvature[node] * _to_double_integral[9 * node + k]
            self._phase[9 * segment + k] = half_width**2 * term
        shapes = after(self._shapes, 16 * self._mode_count * segment)
        sum_each_series(shapes, samples.parts, self._to_powers, 8, 2 * self._mode_count)

    def integrate(self) -> None:
        """Add to each segment the line that continues those above it."""
        value: float = 0.0
        slope: float = 0.0
        for segment in range(self.segments - 1, -1, -1):
            half_width: float = (self.edges[segment + 1] - self.edges[segment]) / 2
            terms = after(self._phase, 9 * segment)
            terms[0] += value - slope * half_width
            terms[1] += slope * half_width
            value, slope = _value_and_slope(terms, -1.0)
            slope /= half_width

    def pieces(self, first_mode: cython.int, count: cython.int) -> Pieces:
        """Return the phase with some of the shapes."""
        pieces = Pieces(self._array, self.segments, 0, 1 + self.segments)
        return pieces.with_amplitudes(1 + 10 * self.segments + 16 * first_mode, count, 16 * self._mode_count)

    def phase_and_slope(self, y: float) -> tuple[cython.double, cython.double]:
        segment = find_segment(self.edges, self.segments, y)
        half_width: float = (self.edges[segment + 1] - self.edges[segment]) / 2
        value, slope = _value_and_slope(after(self._phase, 9 * segment), (y - self.edges[segment]) / half_width - 1)
        return value, slope / half_width

    def shape(self, mode: cython.int, y: float) -> cython.doublecomplex:
        segment = find_segment(self.edges, self.segments, y)
        u: float = 2 * (y - self.edges[segment]) / (self.edges[segment + 1] - self.edges[segment]) - 1
        return sum_shape(after(self._shapes, 16 * (self._mode_count * segment + mode)), u)


def find_segment(edges: Numbers, segments: cython.int, y: float) -> cython.int:
    """Return the segment that holds y, or the nearest one."""
    segment: cython.int = 0
    while segment < segments - 1 and edges[segment + 1] < y:
        segment += 1
    return segment


def sum_shape(terms: Numbers, u: float) -> cython.doublecomplex:
    value: cython.doublecomplex = 0
    for k in range(7, -1, -1):
        value = value * u + terms[k] + 1j * terms[8 + k]
    return value


@cython.cfunc
def _value_and_slope(terms: Numbers, u: float) -> tuple[cython.double, cython.double]:
    value: float = 0.0
    slope: float = 0.0
    for k in range(8, -1, -1):
        slope = slope * u + value
        value = value * u + terms[k]
    return value, slope
