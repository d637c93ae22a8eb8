"""Where |h22| of the joined waveform peaks, from the table that tools/build_peak_table.py writes. Compiled.

Up to spin 0.94 or so the peak comes shortly before the burst, and beyond that it moves back into the inspiral. So its
time is kept as a delay from the burst's time plus the chirp's at the peak's y, which is zero from y = 1 on.
"""

from functools import cache

import cython
import numpy as np

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN
from pycbc_chebyshev.merger.grid import MAX_MASS_RATIO

if not cython.compiled:
    from math import log

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.self_force import spin_coordinate
    from pycbc_chebyshev.vectors import Numbers, numbers_of

# The nodes are evenly spaced in the hole's `spin_coordinate`, in ln(1 + ln q) for the mass ratio q, and in spin2.
SPINS = 1 - np.geomspace(1 - MAX_SPIN, 1 + MAX_SPIN, 140)
_RATIO_SPAN = cython.declare(cython.double, log(1 + log(MAX_MASS_RATIO)))
MASS_RATIOS = np.exp(np.expm1(np.linspace(0, _RATIO_SPAN, 72)))
SMALL_SPINS = (-1.0, -0.5, 0.0, 0.5, 1.0)


def locate_peak(binary: Binary) -> tuple[float, float]:
    """Return the peak's y, and its delay in units of the total mass."""
    by_spin = cython.declare(cython.double[4])
    by_ratio = cython.declare(cython.double[4])
    by_small_spin = cython.declare(cython.double[4])
    columns: cython.int = len(MASS_RATIOS)
    layers: cython.int = len(SMALL_SPINS)
    row = _fill_weights(by_spin, (1 + spin_coordinate(binary.hole_spin)) / 2, len(SPINS))
    column = _fill_weights(by_ratio, log(1 + log(1 / binary.fraction2 - 1)) / _RATIO_SPAN, columns)
    layer = _fill_weights(by_small_spin, (1 + binary.spin2) / 2, layers)
    table = numbers_of(_padded_table())
    y: float = 0.0
    delay: float = 0.0
    for i in range(4):
        for j in range(4):
            for k in range(4):
                weight: float = by_spin[i] * by_ratio[j] * by_small_spin[k]
                node: cython.int = ((row + i) * (columns + 2) + column + j) * (layers + 2) + layer + k
                y, delay = y + weight * table[2 * node], delay + weight * table[2 * node + 1]
    return y, delay


@cython.cfunc
def _fill_weights(weights: Numbers, share: float, count: cython.int) -> cython.int:
    """Set Catmull and Rom's weights at a share of the way along an axis, and return the first of their four nodes."""
    first = max(min(cython.cast(cython.int, share * (count - 1)), count - 2), 0)
    x: float = share * (count - 1) - first
    weights[0], weights[3] = -x * (1 - x) ** 2 / 2, -(x**2) * (1 - x) / 2
    weights[1], weights[2] = 1 - x**2 * (5 - 3 * x) / 2, x * (1 + 4 * x - 3 * x**2) / 2
    return first


@cache
def _padded_table() -> Floats:
    """By spin, mass ratio and spin2: y, then the delay. Each axis is continued by one node at both ends."""
    table = np.stack((load_table("peak", "y"), load_table("peak", "delay")), axis=-1).astype(float)
    return np.pad(table, (*[(1, 1)] * 3, (0, 0)), "reflect", reflect_type="odd")
