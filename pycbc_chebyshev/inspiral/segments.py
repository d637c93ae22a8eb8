"""Piecewise polynomials (see piecewise.py), built one segment at a time from values at its nodes. Compiled."""

import cython
import numpy as np
from numpy.polynomial import legendre, polynomial

from pycbc_chebyshev.arrays import Floats

if not cython.compiled:
    from pycbc_chebyshev.arrays import Matrix, Numbers, Vector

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
_to_powers = cython.declare(cython.double[64], TO_POWERS.ravel().tolist())
_to_double_integral = cython.declare(cython.double[72], _double_integral_matrix().ravel().tolist())


class Samples:
    """At the nodes of one segment: y, the phase's curvature, and each mode's shape."""

    def __init__(self) -> None:
        if not cython.compiled:
            self.y, self.curvature = [0.0] * NODES, [0.0] * NODES
            self.real, self.imaginary = np.zeros((2, 14, NODES)).tolist()

    def place(self, low: float, high: float) -> None:
        for node in range(8):
            self.y[node] = low + (high - low) * (_points[node] + 1) / 2

    def shape(self, mode: cython.int, node: cython.int) -> cython.doublecomplex:
        return self.real[mode][node] + 1j * self.imaginary[mode][node]

    def differentiate(self, slopes: Numbers, values: Numbers) -> None:
        """Set the slopes in y of what has these values at the nodes."""
        for node in range(8):
            slopes[node] = 0
            for other in range(8):
                slopes[node] += values[other] * _to_slopes[8 * other + node] * 2 / (self.y[7] - self.y[0])


class SegmentTables:
    """A phase that vanishes, with its slope, at the last edge; and the complex shapes of some modes."""

    def __init__(self, edges: Floats, mode_count: cython.int) -> None:
        self.edges, self.mode_count = edges, mode_count
        self.phase = np.empty((len(edges) - 1, NODES + 1))
        parts = np.empty((mode_count, len(edges) - 1, 2 * NODES))
        self.shapes = parts.view(complex)
        self._edges, self._phase, self._shapes = edges, self.phase, parts

    def place(self, samples: Samples, segment: cython.int) -> None:
        samples.place(self._edges[segment], self._edges[segment + 1])

    def store(self, samples: Samples, segment: cython.int) -> None:
        half_width: float = (self._edges[segment + 1] - self._edges[segment]) / 2
        for k in range(9):
            term: float = 0.0
            for node in range(8):
                term += samples.curvature[node] * _to_double_integral[9 * node + k]
            self._phase[segment, k] = half_width**2 * term
        for mode in range(self.mode_count):
            for k in range(8):
                real: float = 0.0
                imaginary: float = 0.0
                for node in range(8):
                    real += samples.real[mode][node] * _to_powers[8 * node + k]
                    imaginary += samples.imaginary[mode][node] * _to_powers[8 * node + k]
                self._shapes[mode, segment, 2 * k], self._shapes[mode, segment, 2 * k + 1] = real, imaginary

    def integrate(self) -> None:
        """Once every segment is stored, add to each the line that continues those above it."""
        value: float = 0.0
        slope: float = 0.0
        for segment in range(len(self._phase) - 1, -1, -1):
            half_width: float = (self._edges[segment + 1] - self._edges[segment]) / 2
            self._phase[segment, 0] += value - slope * half_width
            self._phase[segment, 1] += slope * half_width
            value, slope = _value_and_slope(self._phase, segment, -1.0)
            slope /= half_width

    def phase_and_slope(self, y: float) -> tuple[cython.double, cython.double]:
        segment = find_segment(self._edges, y)
        half_width: float = (self._edges[segment + 1] - self._edges[segment]) / 2
        value, slope = _value_and_slope(self._phase, segment, (y - self._edges[segment]) / half_width - 1)
        return value, slope / half_width

    def shape(self, mode: cython.int, y: float) -> cython.doublecomplex:
        segment = find_segment(self._edges, y)
        u: float = 2 * (y - self._edges[segment]) / (self._edges[segment + 1] - self._edges[segment]) - 1
        value: cython.doublecomplex = 0
        for k in range(7, -1, -1):
            value = value * u + self._shapes[mode, segment, 2 * k] + 1j * self._shapes[mode, segment, 2 * k + 1]
        return value


def add_chebyshev_terms(total: Numbers, terms: Matrix, x: float) -> None:
    """Add Σ_k T_k(x) terms[k] to the total."""
    previous: float = x
    current: float = 1.0
    for k in range(len(terms)):
        for i in range(terms.shape[1]):
            total[i] += current * terms[k, i]
        previous, current = current, 2 * x * current - previous


def find_segment(edges: Vector, y: float) -> cython.int:
    """Return the segment that holds y, or the nearest one."""
    segment: cython.int = 0
    while segment < len(edges) - 2 and edges[segment + 1] < y:
        segment += 1
    return segment


@cython.cfunc
def _value_and_slope(coefficients: Matrix, segment: cython.int, u: float) -> tuple[cython.double, cython.double]:
    value: float = 0.0
    slope: float = 0.0
    for k in range(8, -1, -1):
        slope = slope * u + value
        value = value * u + coefficients[segment, k]
    return value, slope
