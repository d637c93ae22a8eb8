"""The modes of a spinning binary by stationary phase, up to the hole's last stable orbit. Compiled."""

import cmath
import math

import cython
import numpy as np

from pycbc_chebyshev.inspiral.piecewise import OCTAVES

if not cython.compiled:
    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.mode_group import ModeGroup
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.inspiral.orbit import Orbits
    from pycbc_chebyshev.inspiral.segments import Samples, SegmentTables
    from pycbc_chebyshev.vectors import after, numbers_of

# Segments of this width hold the phase to 1e-11 of itself.
PER_OCTAVE = 4
_LOW_EDGES = np.exp2(np.arange(-(OCTAVES + 1) * PER_OCTAVE, -PER_OCTAVE) / PER_OCTAVE)
# Towards the end the phase falls to zero, and a test mass's amplitude does so as √(1 - y). So the segments shrink.
_EDGES = np.concatenate((_LOW_EDGES, np.exp2(np.arange(-8, 0) / 8), 1 - 0.083 / 3.0 ** np.arange(1, 7), [1.0]))
# Nearer to the end than this, a mode's argument is lost in the rounding of that root.
_LAST_ARGUMENT = 1 - 1e-6
# The argument of (2,2) falls from 0 to as low as -6.05. Whole turns count, since odd m takes half of it.
_BRANCH_CUT = 0.1


class KerrInspiral:
    """A `Dynamics` that ends at t = 0. Mode m at frequency f comes from the orbit whose (2,2) frequency is 2f / m."""

    def __init__(self, binary: Binary, modes: ModeList) -> None:
        self._modes, self._orbits = modes, Orbits(binary, modes, 1.0)
        self.orbital_frequency = binary.v_lso**3
        self.end_frequency = modes.orders[0] * self.orbital_frequency

    def duration(self, y: float) -> float:
        if y >= 1:
            return 0.0
        return max(-self._tables(y, 0).phase_and_slope(y)[1] / (2 * self.orbital_frequency), 0.0)

    def time_after_zero(self) -> float:
        return 0.0

    def mode_groups(self, y_min: float, y_ref: float) -> tuple[list[ModeGroup], float]:
        y_ref = y_ref if 0 < y_ref < 1 else 1.0
        tables = self._tables(min(y_min, y_ref), self._modes.count)
        shape = tables.shape(self._modes.quadrupole, min(y_ref, _LAST_ARGUMENT))
        lag = tables.phase_and_slope(y_ref)[0] + (_BRANCH_CUT - cmath.phase(shape)) % math.tau - _BRANCH_CUT
        return [ModeGroup(row, tables.pieces(row, count), 0.0) for row, count in self._modes.first_rows_and_counts], lag

    def _tables(self, y_min: float, mode_count: cython.int) -> SegmentTables:
        first = len(_LOW_EDGES) - max(math.ceil(-PER_OCTAVE * math.log2(2 * y_min)), 0)
        samples, edges = Samples(len(_EDGES) - first - 1, mode_count), after(numbers_of(_EDGES), first)
        for segment in range(samples.segments):
            samples.place(segment, edges[segment], edges[segment + 1])
        self._orbits.fill(samples, 0, samples.segments)
        return SegmentTables(samples)
