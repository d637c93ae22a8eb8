"""The total angular momentum J, seen from the orbit, and the rate g |J| at which L and the spin turn about it.

G = c = M = 1. Along means along L. Past the last stable orbit, g / Ω² and J pass smoothly to the final hole's.
"""

from math import cbrt, cos, sin
from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Floats, Floats1D, Floats2D
from pycbc_chebyshev.inspiral.binary import Binary, spin_along_orbit
from pycbc_chebyshev.precession.crossing import crossing_width
from pycbc_chebyshev.precession.final_hole import FinalHole
from pycbc_chebyshev.precession.grid import ANGULAR_MOMENTUM, LOG_TILT_RATIO, PLANE_RATE
from pycbc_chebyshev.precession.tilted_orbit import TiltedOrbit, latitude_at, latitude_beyond_tilt, quantities_at
from pycbc_chebyshev.series.elementary import smooth_step

# Over η. It is small enough that every hole but one of almost no spin rings about its own axis.
_FINAL_CROSSING_WIDTH = 0.3


class Momenta(NamedTuple):
    """Each is by point."""

    v: Floats
    coupling: Floats
    """g."""
    along: Floats
    across: Floats
    width: Floats
    """J0 of crossing.py."""
    lean: Floats
    """The angle from L to the Newtonian L, towards the spin."""
    wave_lean: Floats
    """The angle from there to the axis of the waves."""
    merged: Floats
    """From 0 at the last stable orbit to 1 at the ringdown."""


def pn_coupling(mass1: float, spin: float, v: float) -> float:
    """Return g / v⁶ from the spin-orbit terms of Bohé et al., arXiv:1212.5520, and the hole's quadrupole."""
    eta, delta = mass1 * (1 - mass1), 2 * mass1 - 1
    leading = 1 / 2 + 3 / (2 * mass1)
    first = 9 / (8 * mass1) + 5 / 4 + 5 / 8 * delta - eta / 24
    second = 27 / (16 * mass1) + 3 / 16 + 39 / 8 * delta - 105 / 32 * eta - eta**2 / 48 - 5 / 32 * eta * delta
    l_over_newtonian = 1 + (3 / 2 + eta / 6) * v**2 + (27 / 8 - 19 / 8 * eta + eta**2 / 24) * v**4
    return (leading + first * v**2 + second * v**4) / l_over_newtonian - 3 / 2 * spin * v


def coupling_with_finite_mass(plane_rate: float, mass1: float, spin: float, v: float) -> float:
    """Return g: a test mass's exact Ω_LT / a, times what the PN series say that a finite mass does to it."""
    return plane_rate * v**6 * pn_coupling(mass1, spin, v) / pn_coupling(1.0, spin, v)


def orbital_momentum(geodesic: float, eta: float, v: float) -> float:
    """Return |L|: the geodesic's, and the terms of order η through 2PN."""
    return eta * (geodesic / v + eta * (v / 6 - 19 / 8 * v**3))


def wave_lean(spin_across: float, v: float) -> float:
    """Return the angle from the Newtonian L to the axis of the waves, towards the spin.

    About that L, the in-plane spin gives h21 this much of h22, at twice the orbit's frequency (Boyle et al.,
    arXiv:1409.4431). To first order that is h22 about a leaning axis.
    """
    return spin_across * v**3


def momenta_at(orbit: TiltedOrbit, hole: FinalHole, y: Floats1D, y_ringdown: float) -> Momenta:
    binary: Binary = orbit.binary
    eta, mass1, count = binary.eta, 1 - binary.fraction2, len(y)
    hole_along = mass1**2 * binary.aligned_spin
    small_along = spin_along_orbit(binary) - hole_along
    w: Floats1D = np.cbrt(hole.remnant.stretch * np.asarray(y))
    w_ringdown = cbrt(hole.remnant.stretch * y_ringdown)
    tabulated: Floats2D = quantities_at(orbit, w)
    found: Floats2D = np.empty((8, count))
    for point in range(count):
        v: float = binary.v_lso * w[point]
        drift = latitude_at(orbit, tabulated[LOG_TILT_RATIO, point]) - orbit.tilt
        orbital = orbital_momentum(tabulated[ANGULAR_MOMENTUM, point], eta, v)
        along = orbital + small_along + hole_along * cos(drift) - hole.across * sin(drift)
        across = hole.across * cos(drift) + hole_along * sin(drift)
        coupling = coupling_with_finite_mass(tabulated[PLANE_RATE, point], mass1, binary.aligned_spin, v)

        merged = smooth_step(y[point], 1.0, y_ringdown)
        found[0, point] = v
        found[1, point] = _between(coupling, hole.coupling * min(y[point] / y_ringdown, 1.0) ** 2, merged)
        found[2, point] = _between(along, hole.along, merged)
        found[3, point] = _between(across, hole.across, merged)
        found[4, point] = _between(crossing_width(eta, v), _FINAL_CROSSING_WIDTH * eta, merged)
        found[5, point] = _between(latitude_beyond_tilt(orbit.spin, orbit.tilt, v), 0.0, merged)
        found[6, point] = wave_lean(orbit.spin * sin(orbit.tilt), binary.v_lso * min(w[point], w_ringdown))
        found[7, point] = merged
    return Momenta(found[0], found[1], found[2], found[3], found[4], found[5], found[6], found[7])


def _between(early: float, late: float, share: float) -> float:
    return (1 - share) * early + share * late
