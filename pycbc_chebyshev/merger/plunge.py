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

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.inspiral.pieces import NO_PHASE
from pycbc_chebyshev.inspiral.segments import NODES, TO_POWERS
from pycbc_chebyshev.merger.grid import (
    BURST_SEGMENTS,
    CHIRP_SEGMENTS,
    COUNTER_SEGMENTS,
    PLUNGE_ETA_AXIS,
    PLUNGE_SPIN_AXIS,
)
from pycbc_chebyshev.vectors import in_blocks

if not cython.compiled:
    from pycbc_chebyshev.axis import Axis
    from pycbc_chebyshev.inspiral.pieces import Pieces
    from pycbc_chebyshev.inspiral.segments import Samples, find_segment, sum_shape
    from pycbc_chebyshev.vectors import after, numbers_of, sum_each_block

# In order: the burst's time; its carrier's lag at y = 1, over m; the y at which the spectrum of (2,2) has begun to fall
# away; and the time from the burst until every mode has died away.
LANDMARKS = 4
_SHARED = ["landmarks", "chirp_edges", "lag_guide"]
_CHIRP = cython.declare(cython.int, CHIRP_SEGMENTS)
_BURST = cython.declare(cython.int, BURST_SEGMENTS)
_COUNTER = cython.declare(cython.int, COUNTER_SEGMENTS)


class Plunge:
    """One row of numbers holds it all: the shared entries, then each mode's edges, each chirp, and each burst."""

    def __init__(self, spin: float, eta: float, modes: ModeList) -> None:
        self._array = _sum_series(spin, eta, modes, False)
        self._numbers = numbers_of(self._array)
        self.burst_time, self.burst_phase = self._numbers[0], self._numbers[1]
        self.ringdown_y, self.ringdown_time = self._numbers[2], self._numbers[3]
        self.chirp_segments, self._chirp_edges = _CHIRP, LANDMARKS
        self._guide = self._chirp_edges + _CHIRP + 1
        self._burst_edges = self._guide + _BURST + 1
        self._chirps = self._burst_edges + len(modes.computed) * (_BURST + 1)
        self._bursts = self._chirps + len(modes.computed) * 16 * _CHIRP

    def chirp_edge(self, edge: cython.int) -> cython.double:
        return self._numbers[self._chirp_edges + edge]

    def fill_chirp(self, samples: Samples, segment: cython.int, mode: cython.int, factor: cython.doublecomplex) -> None:
        """Set a mode's shape on one of the chirp's segments to the factor times the chirp, times √η."""
        chirp, shape = (
            after(self._numbers, self._chirps + 16 * (mode * _CHIRP + segment)),
            after(samples.parts, 16 * mode),
        )
        for node in range(8):
            value = factor * (chirp[node] + 1j * chirp[8 + node])
            shape[node], shape[8 + node] = value.real, value.imag

    def burst(self, mode: cython.int) -> Pieces:
        pieces = Pieces(self._array, _BURST, self._burst_edges + mode * (_BURST + 1), NO_PHASE)
        return pieces.with_amplitudes(self._bursts + 16 * mode * _BURST, 1, 16)

    def burst_end(self, mode: cython.int) -> cython.double:
        return self._numbers[self._burst_edges + mode * (_BURST + 1) + _BURST]

    def burst_and_lag(self, mode: cython.int, y: float) -> tuple[cython.doublecomplex, cython.double]:
        """Return the burst of (2,2), and how far (2,2) lags on the chirp's carrier: roughly, but with whole turns."""
        edges = after(self._numbers, self._burst_edges + mode * (_BURST + 1))
        segment = find_segment(edges, _BURST, y)
        share: float = (y - edges[segment]) / (edges[segment + 1] - edges[segment])
        value = sum_shape(after(self._numbers, self._bursts + 16 * (mode * _BURST + segment)), 2 * share - 1)
        guide = after(self._numbers, self._guide + segment)
        return value, (1 - share) * guide[0] + share * guide[1]


class CounterRotating:
    """So that no LSO enters, shapes are over Ω_lso alone, and y = ω / (m × unit). Edges come first, then shapes."""

    def __init__(self, spin: float, eta: float, modes: ModeList, unit: float) -> None:
        self._array = _sum_series(spin, eta, modes, True)
        self._numbers, self._shapes = numbers_of(self._array), len(modes.computed) * (_COUNTER + 1)
        for edge in range(self._shapes):
            self._numbers[edge] /= unit

    def ringdown(self, mode: cython.int) -> Pieces:
        pieces = Pieces(self._array, _COUNTER, mode * (_COUNTER + 1), NO_PHASE)
        return pieces.with_amplitudes(self._shapes + 16 * mode * _COUNTER, 1, 16)

    def end(self, mode: cython.int) -> cython.double:
        return self._numbers[mode * (_COUNTER + 1) + _COUNTER]


def _sum_series(spin: float, eta: float, modes: ModeList, counter: cython.bint) -> Floats:
    spin_axis: Axis = PLUNGE_SPIN_AXIS
    eta_axis: Axis = PLUNGE_ETA_AXIS
    in_spin = cython.declare(cython.double[32])
    in_eta = cython.declare(cython.double[32])
    weights = cython.declare(cython.double[1024])
    spin_patch, eta_patch = spin_axis.fill_polynomials(in_spin, spin), eta_axis.fill_polynomials(in_eta, eta)
    spin_terms: cython.int = spin_axis.counts[spin_patch]
    eta_terms: cython.int = eta_axis.counts[eta_patch]
    for i in range(spin_terms):
        for j in range(eta_terms):
            weights[i * eta_terms + j] = in_spin[i] * in_eta[j]
    table = _patch(spin_patch, eta_patch, modes, counter)
    sums = np.empty(8 * len(table))
    sum_each_block(numbers_of(sums), weights, numbers_of(table), spin_terms * eta_terms, len(table))
    return sums


@lru_cache(maxsize=64)
def _patch(spin_patch: int, eta_patch: int, modes: ModeList, counter: cython.bint) -> Floats:
    """Return the terms of the series in spin and η: the shared entries, the last part's edges, then each part."""
    shared, parts = ([], ["counter"]) if counter else (_SHARED, ["chirp", "burst"])
    layout = [*shared, *[f"{parts[-1]}_edges_{ell}{m}" for ell, m in modes.computed]]
    columns = [_series(name, spin_patch, eta_patch) for name in layout]
    for part in parts:
        for ell, m in modes.computed:
            # The last two axes are the node, with each edge once, and the real and the imaginary part.
            distinct = _series(f"{part}_{ell}{m}", spin_patch, eta_patch)
            firsts = np.arange(0, distinct.shape[1] - 1, NODES - 1)
            values = distinct[:, firsts[:, None] + np.arange(NODES)].swapaxes(2, 3)
            # A chirp is still to be joined to the inspiral, so it stays as values.
            columns.append((values if part == "chirp" else values @ TO_POWERS).reshape(len(values), -1))
    return in_blocks(np.hstack(columns))


def _series(name: str, spin_patch: int, eta_patch: int) -> Floats:
    in_spin = PLUNGE_SPIN_AXIS.series(spin_patch, load_table("plunge", name))
    terms = PLUNGE_ETA_AXIS.series(eta_patch, in_spin.swapaxes(0, 1)).swapaxes(0, 1)
    return terms.reshape(-1, *terms.shape[2:])
