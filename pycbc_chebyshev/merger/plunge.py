"""The spectrum of a test mass through plunge and ringdown, from the tables that tools/build_plunge_tables.py writes.

G = c = M = 1 and y = ω / (m Ω_lso). Each mode is the sum of three parts, which are smooth where their sum is not:

- the chirp, which the orbit sends out as it passes each frequency. It rides on the adiabatic phase, which reaches the
  last stable orbit at t = 0, and it fades out just past y = 1;
- the burst, which is the rest of the positive frequencies, and arrives at one time;
- the counter-rotating ringdown, at negative frequencies, which arrives with the burst.

Shapes are those of inspiral/mode_group.py, over v_lso to the mode's leading power. Compiled.
"""

import cython

from pycbc_chebyshev.inspiral.pieces import NO_PHASE
from pycbc_chebyshev.merger.grid import BURST_SEGMENTS, CHIRP_SEGMENTS, COUNTER_SEGMENTS

if not cython.compiled:
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.inspiral.pieces import Pieces
    from pycbc_chebyshev.inspiral.segments import Samples, find_segment, sum_shape
    from pycbc_chebyshev.merger.plunge_table import shapes_at, sum_series
    from pycbc_chebyshev.vectors import after, numbers_of

# In order: the burst's time; its carrier's lag at y = 1, over m; the y at which the spectrum of (2,2) has begun to fall
# away; and the time from the burst until every mode has died away.
LANDMARKS = 4
_CHIRP = cython.declare(cython.int, CHIRP_SEGMENTS)
_BURST = cython.declare(cython.int, BURST_SEGMENTS)
_COUNTER = cython.declare(cython.int, COUNTER_SEGMENTS)


class Plunge:
    """The shared entries are the landmarks, the chirp's edges and the lag's guide. A burst follows its chirp."""

    def __init__(self, spin: float, eta: float, modes: ModeList) -> None:
        self._modes, self._storage = modes, sum_series(spin, eta, modes, False)
        self._numbers = numbers_of(self._storage)
        self.burst_time, self.burst_phase = self._numbers[0], self._numbers[1]
        self.ringdown_y, self.ringdown_time = self._numbers[2], self._numbers[3]
        self.chirp_segments, self._chirp_edges = _CHIRP, LANDMARKS
        self._guide = self._chirp_edges + _CHIRP + 1
        self._burst_edges = self._guide + _BURST + 1
        self._edges_end = self._burst_edges + modes.count * (_BURST + 1)

    def chirp_edge(self, edge: cython.int) -> cython.double:
        return self._numbers[self._chirp_edges + edge]

    def fill_chirp(self, samples: Samples, first: cython.int, mode: cython.int, factor: cython.doublecomplex) -> None:
        """Set a mode's shape to the factor times the chirp, times √η. The chirp's segments begin at `first`."""
        chirps = after(self._numbers, self._chirp_at(mode))
        for segment in range(_CHIRP):
            chirp, parts = after(chirps, 16 * segment), samples.parts(first + segment, mode)
            for node in range(8):
                value = factor * (chirp[node] + 1j * chirp[8 + node])
                parts[node], parts[8 + node] = value.real, value.imag

    def burst(self, mode: cython.int) -> Pieces:
        pieces = Pieces(self._storage, _BURST, self._burst_edges + mode * (_BURST + 1), NO_PHASE)
        return pieces.with_amplitudes(self._chirp_at(mode) + 16 * _CHIRP, 1, 16)

    def burst_end(self, mode: cython.int) -> cython.double:
        return self._numbers[self._burst_edges + mode * (_BURST + 1) + _BURST]

    def burst_and_lag(self, mode: cython.int, y: float) -> tuple[cython.doublecomplex, cython.double]:
        """Return the burst of (2,2), and how far (2,2) lags on the chirp's carrier: roughly, but with whole turns."""
        edges = after(self._numbers, self._burst_edges + mode * (_BURST + 1))
        segment = find_segment(edges, _BURST, y)
        share: float = (y - edges[segment]) / (edges[segment + 1] - edges[segment])
        value = sum_shape(after(self._numbers, self._chirp_at(mode) + 16 * (_CHIRP + segment)), 2 * share - 1)
        guide = after(self._numbers, self._guide + segment)
        return value, (1 - share) * guide[0] + share * guide[1]

    def _chirp_at(self, mode: cython.int) -> cython.int:
        return shapes_at(self._modes, mode, self._edges_end, _CHIRP + _BURST)


class CounterRotating:
    """So that no LSO enters, shapes are over Ω_lso alone, and y = ω / (m × unit)."""

    def __init__(self, spin: float, eta: float, modes: ModeList, unit: float) -> None:
        self._modes, self._storage = modes, sum_series(spin, eta, modes, True)
        self._numbers, self._edges_end = numbers_of(self._storage), modes.count * (_COUNTER + 1)
        for edge in range(self._edges_end):
            self._numbers[edge] /= unit

    def ringdown(self, mode: cython.int) -> Pieces:
        pieces = Pieces(self._storage, _COUNTER, mode * (_COUNTER + 1), NO_PHASE)
        return pieces.with_amplitudes(shapes_at(self._modes, mode, self._edges_end, _COUNTER), 1, 16)

    def end(self, mode: cython.int) -> cython.double:
        return self._numbers[mode * (_COUNTER + 1) + _COUNTER]
