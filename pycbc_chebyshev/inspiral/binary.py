"""A spinning binary without its scale, seen as a small body around a Kerr hole. Compiled."""

import cython

from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN

if not cython.compiled:
    from pycbc_chebyshev.flux.kerr_orbit import lso_velocity


class Binary:
    """Body 1 is the larger, and `fraction2` is the other's share of the total mass."""

    def __init__(self, fraction2: float, spin1: float, spin2: float) -> None:
        self.fraction2, self.spin1, self.spin2 = fraction2, spin1, spin2
        self.eta = fraction2 * (1 - fraction2)
        exchange = (spin2 - spin1) * spin_mixing(fraction2)
        self.hole_spin = max(-MAX_SPIN, min(MAX_SPIN, spin1 + exchange))
        self.small_spin = spin2 - exchange
        self.v_lso = lso_velocity(self.hole_spin)


def spin_mixing(fraction2: float) -> float:
    """Return the share of the hole's spin that is body 2's.

    At equal masses neither body is the hole, so both get the mean spin. The sixth power confines that mixing to mass
    ratios under 3 or so. The PN terms are exact for any choice.
    """
    return fraction2**6 / (fraction2**6 + (1 - fraction2) ** 6)
