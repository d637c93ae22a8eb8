"""The spin axis of the circular-orbit tables, shared by their builder and their readers."""

from math import asin, sin

from pycbc_chebyshev.common.errors import OutOfRangeError
from pycbc_chebyshev.series.axis import Axis

MAX_SPIN = 0.998
# Beyond this an orbit needs so many multipoles that its flux is summed to fewer digits.
MAX_PRECISE_SPIN = 0.95
# The horizon's √(1 - a²) is analytic in arcsin(a).
SPIN_AXIS: Axis = Axis((-MAX_SPIN, -MAX_PRECISE_SPIN, MAX_PRECISE_SPIN, MAX_SPIN), (7, 32, 13), asin, sin)


def check_spin(name: str, spin: float) -> None:
    """Raise ValueError unless the tables cover this spin."""
    # Banks store float32, which can round the limit outwards.
    if not abs(spin) <= MAX_SPIN + 1e-7:
        raise OutOfRangeError(
            f"{name}={spin!r} is out of range: the larger body's spin must be -{MAX_SPIN} to {MAX_SPIN}"
        )
