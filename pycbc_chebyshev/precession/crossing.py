"""Where J passes near zero, because the spin opposes an L of its own size.

This is a Landau-Zener crossing: L follows J only while |J| is well above J0 = √(|dJ∥/dt| / g).
"""

from math import hypot, sqrt

from pycbc_chebyshev.inspiral.binary import Binary, spin_along_orbit


def crossing_width(eta: float, v: float) -> float:
    """Return J0 at leading order, where g = 2v⁶ and dJ∥/dt = -(32/5) η² v⁷."""
    return eta * sqrt(16 / 5 * v)


def widest_step(binary: Binary, in_plane_spin: float, v: float) -> float:
    """Return the width in ln Ω of a segment that resolves the crossing. Far from it, that sets no limit."""
    j = hypot(binary.eta * (1 / v + 3 / 2 * v) + spin_along_orbit(binary), in_plane_spin)
    j_per_log_omega = binary.eta / (3 * v)
    return max(0.8 * crossing_width(binary.eta, v), j / 3) / j_per_log_omega
