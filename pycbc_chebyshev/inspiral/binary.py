"""A spinning binary without its scale, seen as a small body around a Kerr hole."""

from typing import NamedTuple

from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity


class Binary(NamedTuple):
    """Body 1 is the larger."""

    fraction2: float
    """The smaller body's share of the total mass."""
    spin1: float
    spin2: float
    eta: float
    hole_spin: float
    small_spin: float
    v_lso: float

    @classmethod
    def of(cls, fraction2: float, spin1: float, spin2: float) -> "Binary":
        # At equal masses neither body is the hole, so both get the mean spin. The sixth power confines that
        # mixing to mass ratios under 3 or so. The PN terms are exact for any choice.
        weight = fraction2**6
        exchange = (spin2 - spin1) * weight / (weight + (1 - fraction2) ** 6)
        hole_spin = max(-MAX_SPIN, min(MAX_SPIN, spin1 + exchange))
        eta = fraction2 * (1 - fraction2)
        return cls(fraction2, spin1, spin2, eta, hole_spin, spin2 - exchange, lso_velocity(hole_spin))
