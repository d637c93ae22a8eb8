"""The coordinates of the two-dimensional Teukolsky tables, shared by their builder and their readers.

Velocity enters as v / v_lso(a). Spin enters as arccos(a), in which the horizon's √(1 - a²) is analytic.
"""

import math

import numpy as np

from pycbc_chebyshev.arrays import Floats

MAX_SPIN = 0.95
_ANGLE_SPAN = math.asin(MAX_SPIN)
_DEGREES = np.arange(64.0)


def spin_at(coordinate: Floats) -> Floats:
    """Return the spin at a Chebyshev coordinate in [-1, 1]."""
    return np.sin(_ANGLE_SPAN * coordinate)


def spin_polynomials(spin: float, count: int) -> Floats:
    """Return T_0 ... T_(count - 1) at the Chebyshev coordinate of this spin."""
    coordinate = min(1.0, max(-1.0, math.asin(spin) / _ANGLE_SPAN))
    return np.cos(math.acos(coordinate) * _DEGREES[:count])


def check_spin(name: str, spin: float) -> None:
    """Raise ValueError unless the tables cover this spin."""
    # Banks store float32, which can round the limit outwards.
    if not abs(spin) <= MAX_SPIN + 1e-7:
        raise ValueError(f"{name}={spin!r} is out of range: the larger body's spin must be -{MAX_SPIN} to {MAX_SPIN}")
