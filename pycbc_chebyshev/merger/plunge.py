"""The spectrum of a test mass through plunge and ringdown, from the tables that tools/build_plunge_tables.py writes.

G = c = M = 1 and y = ω / (m Ω_lso). Each mode is the sum of three parts, which are smooth where their sum is not:

- the chirp, which the orbit sends out as it passes each frequency. It rides on the adiabatic phase, which reaches the
  last stable orbit at t = 0, and it fades out just past y = 1;
- the burst, which is the rest of the positive frequencies, and arrives at one time;
- the counter-rotating ringdown, at negative frequencies, which arrives with the burst.

Shapes are those of inspiral/mode_group.py, over v_lso to the mode's leading power. Compiled.
"""

from functools import lru_cache

import cython
import numpy as np

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.inspiral.mode_group import Mode
from pycbc_chebyshev.inspiral.segments import NODES, TO_POWERS
from pycbc_chebyshev.merger.grid import (
    BURST_SEGMENTS,
    CHIRP_SEGMENTS,
    COUNTER_SEGMENTS,
    PLUNGE_ETA_AXIS,
    PLUNGE_SPIN_AXIS,
)

if not cython.compiled:
    from math import acos, cos

    from pycbc_chebyshev.arrays import Outputs, Vector
    from pycbc_chebyshev.inspiral.segments import Samples, find_segment

# In order: the burst's time; its carrier's lag at y = 1, over m; y at the peak of |h22|; the time from when the
# adiabatic orbit passes that y, or ends, to the peak; the y at which the spectrum of (2,2) has begun to fall away; and
# the time from the burst until every mode has died away.
LANDMARKS = 6
_SHARED = ("landmarks", "chirp_edges", "lag_guide")
_GUIDE = cython.declare(cython.int, LANDMARKS + CHIRP_SEGMENTS + 1)
_EDGES_EACH = cython.declare(cython.int, BURST_SEGMENTS + 1)
_CHIRP_EACH = cython.declare(cython.int, 2 * NODES * CHIRP_SEGMENTS)
_BURST_EACH = cython.declare(cython.int, 2 * NODES * BURST_SEGMENTS)


class Plunge:
    """One row of numbers holds it all: the shared entries, then each mode's edges, each chirp, and each burst."""

    def __init__(self, spin: float, eta: float, modes: tuple[Mode, ...]) -> None:
        numbers = _sum_series(spin, eta, _SHARED, ("chirp", "burst"), modes)
        self._numbers = numbers
        self.burst_time, self.burst_phase = self._numbers[0], self._numbers[1]
        self.peak_y, self.peak_delay = self._numbers[2], self._numbers[3]
        self.ringdown_y, self.ringdown_time = self._numbers[4], self._numbers[5]
        self.chirp_edges = numbers[LANDMARKS:_GUIDE]
        self._edges = _GUIDE + _EDGES_EACH
        self._chirps = self._edges + len(modes) * _EDGES_EACH
        self._bursts = self._chirps + len(modes) * _CHIRP_EACH
        self.burst_edges = numbers[self._edges : self._chirps].reshape(len(modes), -1)
        self.bursts = numbers[self._bursts :].view(complex).reshape(len(modes), -1, NODES)

    def fill_chirp(self, samples: Samples, segment: cython.int, mode: cython.int, factor: cython.doublecomplex) -> None:
        """Set a mode's shape on one of the chirp's segments to the factor times the chirp, times √η."""
        first: cython.int = self._chirps + mode * _CHIRP_EACH + 16 * segment
        for node in range(8):
            value = factor * (self._numbers[first + 2 * node] + 1j * self._numbers[first + 2 * node + 1])
            samples.real[mode][node], samples.imaginary[mode][node] = value.real, value.imag

    def burst_and_lag(self, mode: cython.int, y: float) -> tuple[cython.doublecomplex, cython.double]:
        """Return the burst of (2,2), and how far (2,2) lags on the chirp's carrier: roughly, but with whole turns."""
        edges: Vector = self._numbers[self._edges + mode * _EDGES_EACH : self._edges + (mode + 1) * _EDGES_EACH]
        segment = find_segment(edges, y)
        share: float = (y - edges[segment]) / (edges[segment + 1] - edges[segment])
        first: cython.int = self._bursts + mode * _BURST_EACH + 16 * segment
        value: cython.doublecomplex = 0
        for k in range(7, -1, -1):
            value = value * (2 * share - 1) + self._numbers[first + 2 * k] + 1j * self._numbers[first + 2 * k + 1]
        return value, (1 - share) * self._numbers[_GUIDE + segment] + share * self._numbers[_GUIDE + segment + 1]


def counter_rotating(spin: float, eta: float, modes: tuple[Mode, ...]) -> tuple[Floats, Complexes]:
    """Return edges in ω / m, and coefficients, by mode. So that no LSO enters, shapes are over Ω_lso alone."""
    numbers, edges = _sum_series(spin, eta, (), ("counter",), modes), len(modes) * (COUNTER_SEGMENTS + 1)
    return numbers[:edges].reshape(len(modes), -1), numbers[edges:].view(complex).reshape(len(modes), -1, NODES)


def _sum_series(
    spin: float, eta: float, shared: tuple[str, ...], parts: tuple[str, ...], modes: tuple[Mode, ...]
) -> Floats:
    spin_patch, in_spin = PLUNGE_SPIN_AXIS.position(spin)
    eta_patch, in_eta = PLUNGE_ETA_AXIS.position(eta)
    spin_terms: cython.int = PLUNGE_SPIN_AXIS.counts[spin_patch]
    eta_terms: cython.int = PLUNGE_ETA_AXIS.counts[eta_patch]
    weights = np.empty(spin_terms * eta_terms)
    products: Outputs = weights
    for j in range(eta_terms):
        products[j] = _chebyshev(j, in_eta)
    for i in range(1, spin_terms):
        polynomial: float = _chebyshev(i, in_spin)
        for j in range(eta_terms):
            products[i * eta_terms + j] = polynomial * products[j]
    return weights.dot(_patch(spin_patch, eta_patch, shared, parts, modes))


@cython.cfunc
def _chebyshev(k: cython.int, x: float) -> float:
    return cos(k * acos(min(max(x, -1.0), 1.0)))


@lru_cache(maxsize=64)
def _patch(
    spin_patch: int, eta_patch: int, shared: tuple[str, ...], parts: tuple[str, ...], modes: tuple[Mode, ...]
) -> Floats:
    """Return the terms of the series in spin and η: the shared entries, the last part's edges, then each part."""
    layout = [*shared, *[f"{parts[len(parts) - 1]}_edges_{ell}{m}" for ell, m in modes]]
    columns = [_series(name, spin_patch, eta_patch) for name in layout]
    for part in parts:
        for ell, m in modes:
            # The last two axes are the node, with each edge once, and the real and the imaginary part.
            distinct = _series(f"{part}_{ell}{m}", spin_patch, eta_patch)
            firsts = np.arange(0, distinct.shape[1] - 1, NODES - 1)
            values = distinct[:, firsts[:, None] + np.arange(NODES)]
            # A chirp is still to be joined to the inspiral, so it stays as values.
            columns.append((values if part == "chirp" else TO_POWERS.T @ values).reshape(len(values), -1))
    return np.ascontiguousarray(np.hstack(columns))


def _series(name: str, spin_patch: int, eta_patch: int) -> Floats:
    in_spin = PLUNGE_SPIN_AXIS.series(spin_patch, load_table("plunge", name))
    terms = PLUNGE_ETA_AXIS.series(eta_patch, in_spin.swapaxes(0, 1)).swapaxes(0, 1)
    return terms.reshape(-1, *terms.shape[2:])
