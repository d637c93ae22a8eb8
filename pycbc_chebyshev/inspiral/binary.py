"""A spinning binary without its scale, seen as a small body around a Kerr hole."""

from typing import NamedTuple

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity


class Tilt(NamedTuple):
    """What an in-plane spin changes in the frame that turns with the orbit."""

    in_plane_spin: float
    """|S1⊥ + S2⊥|, over the total mass squared."""
    log_chirp_ratio: Floats
    """The terms in w of ln ρ / w³, where ρ multiplies dt/dΩ."""


class Binary(NamedTuple):
    """Body 1 is the larger. Spins are along the orbit's angular momentum."""

    fraction2: float
    """The smaller body's share of the total mass."""
    eta: float
    spin1: float
    spin2: float
    hole_spin: float
    small_spin: float
    v_lso: float
    """v at the hole's last stable orbit (LSO)."""
    aligned_spin: float
    """The hole's spin along the orbit, for the terms of order η. Without a tilt it is `hole_spin`."""
    tilt: Tilt | None


def aligned_binary(fraction2: float, spin1: float, spin2: float) -> Binary:
    exchange = (spin2 - spin1) * spin_mixing(fraction2)
    hole_spin = max(-MAX_SPIN, min(MAX_SPIN, spin1 + exchange))
    eta = fraction2 * (1 - fraction2)
    return Binary(fraction2, eta, spin1, spin2, hole_spin, spin2 - exchange, lso_velocity(hole_spin), hole_spin, None)


def spin_along_orbit(binary: Binary) -> float:
    """Return S1∥ + S2∥, over the total mass squared."""
    return (1 - binary.fraction2) ** 2 * binary.spin1 + binary.fraction2**2 * binary.spin2


def spin_mixing(fraction2: float) -> float:
    """Return the share of the hole's spin that is body 2's.

    At equal masses neither body is the hole, so both get the mean spin. The sixth power confines that mixing to mass
    ratios under 3 or so. The PN terms are exact for any choice.
    """
    return fraction2**6 / (fraction2**6 + (1 - fraction2) ** 6)
