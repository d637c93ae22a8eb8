"""Pass smoothly from the inspiral of finite mass to the plunge of a test mass. Compiled.

The test mass has the η at which it chirps as the inspiral does, and each of its modes the inspiral's size and phase.
Both are set between adiabatic orbits, so what the plunge adds to those is kept.
"""

import cython

from pycbc_chebyshev.inspiral.kerr_inspiral import PER_OCTAVE
from pycbc_chebyshev.merger.grid import JOIN_EDGES, MAX_ETA, SEGMENTS_PAST_LSO

if not cython.compiled:
    from math import atan2

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.inspiral.orbit import Orbits
    from pycbc_chebyshev.inspiral.segments import Samples, SegmentTables
    from pycbc_chebyshev.merger.plunge import Plunge
    from pycbc_chebyshev.vectors import after

# The one number set by numerical relativity: the plunge is louder by 1 + GAIN η v_lso.
# benchmarks/numerical_relativity.py finds it.
GAIN = 0.66
_EARLIEST_START = cython.declare(cython.double, JOIN_EDGES[0])
_LATEST_STOP = cython.declare(cython.double, JOIN_EDGES[-1])
_START_OVER_STOP = cython.declare(cython.double, 0.7)
# Up to this Newtonian phase, two segments an octave hold it to 1e-4 rad.
_MOST_WIDE_PHASE = cython.declare(cython.double, 5e3)


class Join:
    def __init__(self, binary: Binary, modes: ModeList, stretch: float) -> None:
        self._orbits = Orbits(binary, modes, stretch)
        self._wide_above = (3 / 128 / (binary.eta * _MOST_WIDE_PHASE)) ** 0.6 / binary.v_lso**3
        self._quadrupole, self._mode_count = modes.quadrupole, modes.count
        # Comparable masses are stretched so far that the join must come earlier, to stay within the inspiral.
        self._stop = min(_LATEST_STOP, 0.97 / stretch)
        self._start = max(_START_OVER_STOP * self._stop, _EARLIEST_START)
        inspiral, test_mass = Samples(1, self._mode_count), Samples(1, self._mode_count)
        inspiral.place(0, self._start, self._stop)
        test_mass.place(0, self._start, self._stop)
        self._orbits.fill_adiabatic(inspiral, True)
        self._orbits.fill_adiabatic(test_mass, False)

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
        below: cython.int = 0
        y = plunge.chirp_edge(0)
        while y > y_min:
            below, y = below + 1, self._edge_below(y)
        samples = Samples(below + plunge.chirp_segments, self._mode_count)
        for segment in range(plunge.chirp_segments):
            samples.place(below + segment, plunge.chirp_edge(segment), plunge.chirp_edge(segment + 1))
        for segment in range(below - 1, -1, -1):
            y = samples.y[8 * (segment + 1)]
            samples.place(segment, self._edge_below(y), y)

        # The segments from `first` to `stop` are blended.
        first: cython.int = below
        stop: cython.int = below + len(JOIN_EDGES) - 1
        while samples.y[8 * first + 7] <= self._start:
            first += 1
        self._fill_plunge(samples, plunge, below, first)
        self._orbits.fill(samples, 0, first)
        inspiral = Samples(stop - first, self._mode_count)
        for node in range(8 * inspiral.segments):
            inspiral.y[node] = samples.y[8 * first + node]
        self._orbits.fill(inspiral, 0, inspiral.segments)
        for segment in range(inspiral.segments):
            self._blend(samples, first + segment, inspiral, segment)
        return SegmentTables(samples)

    def _edge_below(self, y: float) -> float:
        """The error goes as the phase times the eighth power of the width, so segments narrow as the phase grows."""
        if y >= self._wide_above:
            return y * 2**-0.5
        per_octave: float = min(2 * (self._wide_above / y) ** (5 / 24), PER_OCTAVE)
        return y * 2 ** (-1 / per_octave)

    def _fill_plunge(self, samples: Samples, plunge: Plunge, below: cython.int, first: cython.int) -> None:
        past_lso: cython.int = samples.segments - SEGMENTS_PAST_LSO
        self._orbits.fill_test_mass(samples, first, past_lso, self.eta)
        over_eta: float = 1 / self.eta
        for node in range(8 * first, 8 * samples.segments):
            samples.curvature[node] = samples.curvature[node] * over_eta if node < 8 * past_lso else 0.0
        for mode in range(self._mode_count):
            plunge.fill_chirp(samples, below, mode, self.factors[mode])

    def _blend(self, plunge: Samples, segment: cython.int, inspiral: Samples, twin: cython.int) -> None:
        """Blend the inspiral's segment `twin` into the plunge's."""
        lead = cython.declare(cython.double[8])
        lead_slope = cython.declare(cython.double[8])
        left = cython.declare(cython.double[8])
        mode = self._quadrupole
        for node in range(8):
            ratio = plunge.shape(segment, mode, node) * inspiral.shape(twin, mode, node).conjugate()
            lead[node] = atan2(ratio.imag, ratio.real)
        plunge.differentiate(segment, lead_slope, lead)
        width: float = self._stop - self._start
        y, curvature = after(plunge.y, 8 * segment), after(plunge.curvature, 8 * segment)
        for node in range(8):
            left[node] = 1 - smooth_step(y[node], self._start, self._stop)
            curvature[node] += left[node] * (inspiral.curvature[8 * twin + node] - curvature[node])
            # Blending the shapes adds the plunge's share × lead to the phase. The carrier takes back what the share's
            # own derivatives add to its curvature, so that the whole curvature of (2,2) lies between the two.
            x: float = min(max((y[node] - self._start) / width, 0.0), 1.0)
            curvature[node] += (
                60 * x * (1 - x) / width * (x * (1 - x) * lead_slope[node] + (1 - 2 * x) / width * lead[node])
            )
        parts, earlier = plunge.parts(segment, 0), inspiral.parts(twin, 0)
        for row in range(2 * self._mode_count):
            for node in range(8):
                parts[8 * row + node] += left[node] * (earlier[8 * row + node] - parts[8 * row + node])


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
        value = given.shape(0, mode, node)
        overlap += value.conjugate() * wanted.shape(0, mode, node)
        norm += value.real**2 + value.imag**2
    return overlap * (1 / norm)
