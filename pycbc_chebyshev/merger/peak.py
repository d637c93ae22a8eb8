"""Where |h22| of the joined waveform peaks, beside where the test mass's does. Compiled.

At high spin the top of |h22| is so flat that the join, and the small body's spin, move it. The shifts stand on a
grid, which tools/build_peak_table.py writes, and are interpolated linearly.
"""

from functools import cache

import cython
import numpy as np

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN

if not cython.compiled:
    from math import log

    from pycbc_chebyshev.vectors import numbers_of

# The shifts are zero at the first spin and the first η, and beyond them.
SPINS = 1 - np.geomspace(0.5, 1 - MAX_SPIN, 100)
ETAS = np.geomspace(5e-5, 0.25, 60)
SMALL_SPINS = (-1.0, 0.0, 1.0)
_SPIN_STEP, _ETA_STEP = log((1 - SPINS[1]) / (1 - SPINS[0])), log(ETAS[1] / ETAS[0])
_LOWEST_SPIN, _LOWEST_ETA = SPINS.item(0), ETAS.item(0)


def peak_shift(spin: float, eta: float, small_spin: float) -> tuple[float, float]:
    """Return the shift in time, in units of the total mass, and that in y."""
    if spin <= _LOWEST_SPIN or eta <= _LOWEST_ETA:
        return 0.0, 0.0
    columns: cython.int = len(ETAS)
    layers: cython.int = len(SMALL_SPINS)
    row, down = _cell(log((1 - spin) / (1 - _LOWEST_SPIN)) / _SPIN_STEP, len(SPINS))
    column, across = _cell(log(eta / _LOWEST_ETA) / _ETA_STEP, columns)
    layer, deep = _cell((1 + small_spin) / 2 * (layers - 1), layers)
    shifts = numbers_of(_shifts())
    time: float = 0.0
    y: float = 0.0
    for i in range(2):
        for j in range(2):
            for k in range(2):
                weight = (down if i else 1 - down) * (across if j else 1 - across) * (deep if k else 1 - deep)
                corner: cython.int = ((row + i) * columns + column + j) * layers + layer + k
                time, y = time + weight * shifts[2 * corner], y + weight * shifts[2 * corner + 1]
    return time, y


@cython.cfunc
def _cell(position: float, count: cython.int) -> tuple[cython.int, cython.double]:
    index = min(cython.cast(cython.int, position), count - 2)
    return index, position - index


@cache
def _shifts() -> Floats:
    """By spin, η and small spin: the time, then y."""
    shifts = np.stack((load_table("peak", "time"), load_table("peak", "y")), axis=-1).astype(float)
    return shifts.reshape(len(SPINS), len(ETAS), len(SMALL_SPINS), 2)
