"""Harmonics as piecewise polynomials, fitted through values that have moved to their stationary points."""

from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes3D, Floats1D, Floats2D, Floats3D, Integers1D
from pycbc_chebyshev.inspiral.spectra import Spectra
from pycbc_chebyshev.precession.stationary import Stationary
from pycbc_chebyshev.series.resampling import across_segments, fit_terms
from pycbc_chebyshev.series.segments import NODES

# The functions that are fitted together: the real and imaginary parts of both shapes, then the phase.
_PHASE_ROW = 4


class Twisted(NamedTuple):
    """The rows of `spectra` are each harmonic's direct and mirrored shape in turn. Edges and phases are by harmonic."""

    spectra: Spectra
    orders: Integers1D
    """m', by row."""


class MovedHarmonics:
    """Collects the harmonics of one part of the signal."""

    _slope: float
    _count: int

    def __init__(self, harmonics: int, segments: int, slope: float) -> None:
        self._slope, self._count = slope, 0
        self._edges, self._phase = np.empty((harmonics, segments + 1)), np.empty((harmonics, segments, NODES + 1))
        self._shapes = np.empty((2 * harmonics, segments, NODES), complex)
        self._orders = np.empty(2 * harmonics, np.intp)

    def add(
        self, order: int, y: Floats2D, phase: Floats2D, last_terms: Floats1D, moved: Stationary, seen: Complexes3D
    ) -> None:
        """`seen` is the shape, direct and mirrored, at y.

        The phase has one term more than there are nodes. The shift hardly changes it, so it is the mode's own.
        """
        shift: Floats2D = moved.shift
        lag: Floats2D = moved.lag
        gain: Floats2D = moved.gain
        arrival: Floats2D = np.empty((NODES, len(y)))
        for segment in range(len(y)):
            for node in range(NODES):
                arrival[node, segment] = y[segment, node] + shift[segment, node]
        u: Floats2D = across_segments(arrival)
        terms: Floats3D = np.empty((_PHASE_ROW + 1, NODES, len(y)))
        for segment in range(len(y)):
            for node in range(NODES):
                for way in range(2):
                    terms[2 * way, node, segment] = gain[segment, node] * seen[way, segment, node].real
                    terms[2 * way + 1, node, segment] = gain[segment, node] * seen[way, segment, node].imag
                whole = phase[segment, node] + lag[segment, node] - self._slope * shift[segment, node]
                terms[_PHASE_ROW, node, segment] = whole - last_terms[segment] * ((u[node, segment] ** 2) ** 2) ** 2
        fit_terms(u, terms)
        self._store(order, arrival, terms, last_terms)

    def _store(self, order: int, arrival: Floats2D, terms: Floats3D, last_terms: Floats1D) -> None:
        edges: Floats2D = self._edges
        phase: Floats3D = self._phase
        shapes: Complexes3D = self._shapes
        orders: Integers1D = self._orders
        harmonic = self._count
        orders[2 * harmonic], orders[2 * harmonic + 1], edges[harmonic, 0] = order, order, arrival[0, 0]
        for segment in range(len(last_terms)):
            edges[harmonic, segment + 1] = arrival[NODES - 1, segment]
            phase[harmonic, segment, NODES] = last_terms[segment]
            for power in range(NODES):
                phase[harmonic, segment, power] = terms[_PHASE_ROW, power, segment]
                for way in range(2):
                    real, imag = terms[2 * way, power, segment], terms[2 * way + 1, power, segment]
                    shapes[2 * harmonic + way, segment, power] = real + 1j * imag
        self._count += 1

    def twisted(self) -> Twisted:
        factors = np.ones(len(self._orders), complex)
        return Twisted(Spectra(self._edges, self._phase, self._slope, self._shapes, factors), self._orders)
