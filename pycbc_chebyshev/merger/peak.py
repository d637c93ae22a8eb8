"""Where |h22| of the joined waveform peaks, beside where the test mass's does.

At high spin the top of |h22| is so flat that the join moves it, and it can pass quickly from one hump to another. So
the shifts stand on a fine grid, which tools/build_peak_table.py writes, and are interpolated linearly. Compiled.
"""

from functools import cache

import cython
import numpy as np

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN

if not cython.compiled:
    from math import log

    from pycbc_chebyshev.vectors import Numbers, after, numbers_of

# The shifts are zero in the first row and column, and beyond them.
SPINS = 1 - np.geomspace(0.5, 1 - MAX_SPIN, 150)
ETAS = np.geomspace(3e-4, 0.25, 50)
_SPIN_STEP, _ETA_STEP = log((1 - SPINS[1]) / (1 - SPINS[0])), log(ETAS[1] / ETAS[0])
_LOWEST_SPIN, _LOWEST_ETA = SPINS.item(0), ETAS.item(0)


def peak_shift(spin: float, eta: float) -> tuple[float, float]:
    """Return the shift in time, in units of the total mass, and that in y."""
    if spin <= _LOWEST_SPIN or eta <= _LOWEST_ETA:
        return 0.0, 0.0
    row, down = _cell(log((1 - spin) / (1 - _LOWEST_SPIN)) / _SPIN_STEP, len(SPINS))
    column, across = _cell(log(eta / _LOWEST_ETA) / _ETA_STEP, len(ETAS))
    table = _shifts()
    columns: cython.int = len(ETAS)
    corner = after(numbers_of(table), 2 * (row * columns + column))
    return _bilinear(corner, 2 * columns, down, across), _bilinear(after(corner, 1), 2 * columns, down, across)


@cython.cfunc
def _cell(position: float, count: cython.int) -> tuple[cython.int, cython.double]:
    index = min(cython.cast(cython.int, position), count - 2)
    return index, position - index


@cython.cfunc
def _bilinear(corner: Numbers, row: cython.int, down: float, across: float) -> cython.double:
    upper = (1 - across) * corner[0] + across * corner[2]
    lower = (1 - across) * corner[row] + across * corner[row + 2]
    return (1 - down) * upper + down * lower


@cache
def _shifts() -> Floats:
    """By spin and η: the time, then y."""
    return np.stack((load_table("peak", "time"), load_table("peak", "y")), axis=-1).astype(float)
