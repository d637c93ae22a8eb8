"""Pass smoothly from the inspiral of finite mass to the plunge of a test mass. Compiled.

The test mass has the η at which it chirps as the inspiral does, and each of its modes the inspiral's size and phase.
Both are set between adiabatic orbits, so what the plunge adds to those is kept.
"""

import cython

from pycbc_chebyshev.inspiral.kerr_inspiral import PER_OCTAVE
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.merger.grid import JOIN_EDGES, MAX_ETA

if not cython.compiled:
    from math import atan2, ceil, log2

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.orbit import Orbits
    from pycbc_chebyshev.inspiral.segments import Samples, SegmentTables
    from pycbc_chebyshev.merger.plunge import Plunge

# The one number set by numerical relativity: the plunge is louder by 1 + GAIN η v_lso.
# benchmarks/numerical_relativity.py finds it.
GAIN = 0.66
_LATEST_STOP = max(JOIN_EDGES)
_START_OVER_STOP = 0.7


class Join:
    def __init__(self, binary: Binary, modes: ModeList, stretch: float) -> None:
        self._orbits = Orbits(binary, modes, stretch)
        self._quadrupole, self._mode_count = modes.quadrupole, len(modes.computed)
        # Comparable masses are stretched so far that the join must come earlier, to stay within the inspiral.
        self._stop = min(_LATEST_STOP, 0.97 / stretch)
        self._start = max(_START_OVER_STOP * self._stop, JOIN_EDGES[0])
        inspiral, test_mass = Samples(), Samples()
        inspiral.place(self._start, self._stop)
        test_mass.place(self._start, self._stop)
        self._orbits.fill_adiabatic(inspiral, self._mode_count)
        self._orbits.fill_test_mass(test_mass, self._mode_count, 0)

        # At the end of the join, where the plunge takes over.
        self.eta = min(test_mass.curvature[7] / inspiral.curvature[7], MAX_ETA)
        gain: float = 1 + GAIN * binary.eta * binary.v_lso
        if not cython.compiled:
            self.factors = [0j] * self._mode_count
        for mode in range(self._mode_count):
            power: cython.int = modes.powers[mode]
            self.factors[mode] = gain * binary.v_lso**power * _least_squares_ratio(inspiral, test_mass, mode)

    def chirp(self, plunge: Plunge, y_min: float) -> SegmentTables:
        """Return the inspiral from y_min, joined to the plunge's chirp. The phase is zero from y = 1 on."""
        below = cython.cast(cython.int, max(ceil(PER_OCTAVE * log2(plunge.chirp_edge(0) / y_min)), 0))
        tables = SegmentTables(below + plunge.chirp_segments, self._mode_count)
        edges = tables.edges
        for edge in range(plunge.chirp_segments + 1):
            edges[below + edge] = plunge.chirp_edge(edge)
        step: float = 2 ** (-1 / PER_OCTAVE)
        for edge in range(below - 1, -1, -1):
            edges[edge] = edges[edge + 1] * step

        inspiral, plunging = Samples(), Samples()
        for segment in range(tables.segments):
            if edges[segment] < self._stop:
                tables.place(inspiral, segment)
                self._orbits.fill(inspiral, self._mode_count)
            if edges[segment + 1] > self._start and segment >= below:
                tables.place(plunging, segment)
                self._fill_plunge(plunging, plunge, segment - below)
                if edges[segment] < self._stop:
                    self._blend(inspiral, plunging)
            tables.store(inspiral if edges[segment] < self._stop else plunging, segment)
        tables.integrate()
        return tables

    def _fill_plunge(self, samples: Samples, plunge: Plunge, segment: cython.int) -> None:
        before_lso: cython.bint = samples.y[3] < 1
        if before_lso:
            self._orbits.fill_test_mass(samples, 0, self.eta)
        for node in range(8):
            samples.curvature[node] = samples.curvature[node] / self.eta if before_lso else 0.0
        for mode in range(self._mode_count):
            plunge.fill_chirp(samples, segment, mode, self.factors[mode])

    def _blend(self, inspiral: Samples, plunge: Samples) -> None:
        """Leave the blend in the inspiral's samples."""
        lead = cython.declare(cython.double[8])
        lead_slope = cython.declare(cython.double[8])
        for node in range(8):
            ratio = plunge.shape(self._quadrupole, node) * inspiral.shape(self._quadrupole, node).conjugate()
            lead[node] = atan2(ratio.imag, ratio.real)
        inspiral.differentiate(lead_slope, lead)
        width: float = self._stop - self._start
        for node in range(8):
            share: float = smooth_step(inspiral.y[node], self._start, self._stop)
            inspiral.curvature[node] += share * (plunge.curvature[node] - inspiral.curvature[node])
            # Blending the shapes adds share × lead to the phase. The carrier takes back what the share's own
            # derivatives add to its curvature, so that the whole curvature of (2,2) lies between the two.
            x: float = min(max((inspiral.y[node] - self._start) / width, 0.0), 1.0)
            inspiral.curvature[node] += (
                60 * x * (1 - x) / width * (x * (1 - x) * lead_slope[node] + (1 - 2 * x) / width * lead[node])
            )
            for part in range(node, 16 * self._mode_count, 8):
                inspiral.parts[part] += share * (plunge.parts[part] - inspiral.parts[part])


def smooth_step(y: float, start: float, stop: float) -> float:
    """Rise from 0 at `start` to 1 at `stop`, with no step in slope or curvature."""
    x: float = min(max((y - start) / (stop - start), 0.0), 1.0)
    return x**3 * (10 - 15 * x + 6 * x * x)


@cython.cfunc
def _least_squares_ratio(wanted: Samples, given: Samples, mode: cython.int) -> cython.doublecomplex:
    """It stays finite where a mode passes through zero, as a ratio at one frequency would not."""
    overlap: cython.doublecomplex = 0
    norm: float = 0.0
    for node in range(8):
        overlap += given.shape(mode, node).conjugate() * wanted.shape(mode, node)
        norm += given.parts[16 * mode + node] ** 2 + given.parts[16 * mode + 8 + node] ** 2
    return overlap * (1 / norm)
