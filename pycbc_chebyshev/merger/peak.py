"""Where |h22| of the joined waveform peaks, beside where the test mass's does.

At high spin the top of |h22| is so flat that the join moves it, and it can pass quickly from one hump to another. So
the shifts stand on a fine grid, which tools/build_peak_table.py writes, and are interpolated linearly.
"""

import math
from functools import cache

import numpy as np

from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN

# The shifts are zero in the first row and column, and beyond them.
SPINS = 1 - np.geomspace(0.5, 1 - MAX_SPIN, 150)
ETAS = np.geomspace(3e-4, 0.25, 50)
_SPIN_STEP, _ETA_STEP = math.log((1 - SPINS[1]) / (1 - SPINS[0])), math.log(ETAS[1] / ETAS[0])
_LOWEST_SPIN, _LOWEST_ETA = SPINS.item(0), ETAS.item(0)


def peak_shift(spin: float, eta: float) -> tuple[float, float]:
    """Return the shift in time, in units of the total mass, and that in y."""
    if spin <= _LOWEST_SPIN or eta <= _LOWEST_ETA:
        return 0.0, 0.0
    row, down = _cell(math.log((1 - spin) / (1 - _LOWEST_SPIN)) / _SPIN_STEP, len(SPINS))
    column, across = _cell(math.log(eta / _LOWEST_ETA) / _ETA_STEP, len(ETAS))
    upper, lower = ((1 - across) * shifts[column] + across * shifts[column + 1] for shifts in _shifts()[row : row + 2])
    shift = (1 - down) * upper + down * lower
    return shift.real, shift.imag


def _cell(position: float, count: int) -> tuple[int, float]:
    index = min(int(position), count - 2)
    return index, position - index


@cache
def _shifts() -> list[list[complex]]:
    """Time is the real part, and y the imaginary."""
    shifts: list[list[complex]] = (load_table("peak", "time") + 1j * load_table("peak", "y")).tolist()
    return shifts
