"""Piecewise polynomials (see piecewise.py), built from values at each segment's nodes. Compiled."""

import cython
import numpy as np
from numpy.polynomial import legendre, polynomial

from pycbc_chebyshev.arrays import Floats

if not cython.compiled:
    from pycbc_chebyshev.inspiral.pieces import Pieces
    from pycbc_chebyshev.vectors import Numbers, after, new_storage, numbers_of, sum_each_series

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
    """At the nodes of some segments: y, the phase's curvature, and each mode's shape."""

    def __init__(self, segments: cython.int, mode_count: cython.int) -> None:
        self.segments, self.mode_count = segments, mode_count
        self._storage = new_storage(16 * segments * (1 + mode_count))
        self.y = numbers_of(self._storage)
        self.curvature = after(self.y, 8 * segments)

    @property
    def curvatures(self) -> Floats:
        """By segment and node, for callers that are not compiled."""
        return np.frombuffer(self._storage)[8 * self.segments : 16 * self.segments].reshape(-1, 8)

    def place(self, segment: cython.int, low: float, high: float) -> None:
        for node in range(8):
            self.y[8 * segment + node] = (low * (1 - _points[node]) + high * (1 + _points[node])) / 2

    def parts(self, segment: cython.int, mode: cython.int) -> Numbers:
        """Point to a shape's eight real parts, which its imaginary parts and then the next mode's follow."""
        return after(self.y, 16 * (self.segments + self.mode_count * segment + mode))

    def shape(self, segment: cython.int, mode: cython.int, node: cython.int) -> cython.doublecomplex:
        parts = self.parts(segment, mode)
        return parts[node] + 1j * parts[8 + node]

    def differentiate(self, segment: cython.int, slopes: Numbers, values: Numbers) -> None:
        """Set the slopes in y of what has these values at a segment's nodes."""
        u_per_y: float = 2 / (self.y[8 * segment + 7] - self.y[8 * segment])
        for node in range(8):
            slope: float = 0.0
            for other in range(8):
                slope += values[other] * _to_slopes[8 * other + node]
            slopes[node] = slope * u_per_y


class SegmentTables:
    """The polynomials through samples on adjoining segments. The phase vanishes, with its slope, at the last edge."""

    def __init__(self, samples: Samples) -> None:
        segments, mode_count = samples.segments, samples.mode_count
        self.segments, self._mode_count = segments, mode_count
        self._storage = new_storage(1 + segments * (1 + 9 + 16 * mode_count))
        self.edges = numbers_of(self._storage)
        self._phase, self._shapes = after(self.edges, 1 + segments), after(self.edges, 1 + 10 * segments)
        for segment in range(segments):
            self.edges[segment] = samples.y[8 * segment]
        self.edges[segments] = samples.y[8 * segments - 1]
        self._integrate_twice(samples.curvature)
        sum_each_series(self._shapes, samples.parts(0, 0), numbers_of(TO_POWERS), 8, 2 * mode_count * segments)

    def _integrate_twice(self, curvature: Numbers) -> None:
        """Each segment has its own double integral, plus the line that continues those above it."""
        value: float = 0.0
        slope: float = 0.0
        for segment in range(self.segments - 1, -1, -1):
            half_width: float = (self.edges[segment + 1] - self.edges[segment]) / 2
            terms = after(self._phase, 9 * segment)
            for k in range(9):
                term: float = 0.0
                for node in range(8):
                    term += curvature[8 * segment + node] * _to_double_integral[9 * node + k]
                terms[k] = half_width**2 * term
            terms[0] += value - slope * half_width
            terms[1] += slope * half_width
            value, slope = _value_and_slope(terms, -1.0)
            slope /= half_width

    def pieces(self, first_mode: cython.int, count: cython.int) -> Pieces:
        """Return the phase with some of the shapes."""
        pieces = Pieces(self._storage, self.segments, 0, 1 + self.segments)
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
