"""What is known in closed form about the modes h_lm of a circular orbit.

The table of Teukolsky amplitudes holds r h_lm / (η M) divided by these factors, so each entry tends to 1 as v → 0.
"""

import math

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.series.wigner import spin_weighted_harmonic

MODES = tuple((ell, m) for ell in range(2, 6) for m in range(1, ell + 1))


def leading_power(ell: int, m: int) -> int:
    """Return l + ε, the power of v in the Newtonian h_lm. ε is 1 for current multipoles (l + m odd)."""
    return ell + (ell + m) % 2


def newtonian_coefficient(ell: int, m: int) -> complex:
    """Return r h_lm / (η M v^(l+ε)) for a test mass at azimuth zero.

    Damour, Iyer & Nagar, arXiv:0811.2069, equations 4 to 6.
    """
    common = (1j * m) ** ell * 8 * math.pi / math.prod(range(1, 2 * ell + 2, 2))
    if (ell + m) % 2 == 0:
        norm = common * math.sqrt((ell + 1) * (ell + 2) / (ell * (ell - 1)))
        return norm * spin_weighted_harmonic(0, ell, -m, math.pi / 2)
    ratio = (2 * ell + 1) * (ell + 2) * (ell**2 - m**2) / ((2 * ell - 1) * (ell + 1) * ell * (ell - 1))
    return -2j * common * math.sqrt(ratio) * spin_weighted_harmonic(0, ell - 1, -m, math.pi / 2)


def tail_factor(m: int, v: Floats) -> Complexes:
    """Return exp(2imΩ ln Ω), the wave tail's delay. It is a shift of the orbital phase, common to all modes."""
    return np.exp(6j * m * v**3 * np.log(v))
