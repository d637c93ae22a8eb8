"""Solve the Teukolsky equation for one spherical orbit with pybhpt.

The waves come at m' Ω_θ + m Ω_LT, which is pybhpt's polar harmonic k = m' - sign(x) m. Those with m' < 0 mirror those
with m' > 0.
"""

from functools import cache, partial
from itertools import product

import numpy as np
from numpy.typing import NDArray
from pybhpt.flux import FluxMode
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

from pycbc_chebyshev.precession.grid import MAX_PRECISE_TILTED_SPIN

# At high spin the innermost orbits need so many multipoles that they are summed to fewer digits.
TOLERANCE, HIGH_SPIN_TOLERANCE = 1e-6, 1e-4
MAX_L = 70
# Up to this l every harmonic is solved. Beyond it, only the neighbours of those that matter.
_COMPLETE_L = 3
_MOST_M_BEYOND_L = 4

Harmonic = tuple[int, int]


def solve_spherical_orbit(spin: float, radius: float, x: float) -> tuple[float, float]:
    """Return the fluxes of E and L_z over η², the horizon's included, at x = cos I."""
    tolerance = HIGH_SPIN_TOLERANCE if spin > MAX_PRECISE_TILTED_SPIN else TOLERANCE
    sampled = cache(partial(KerrGeodesic, spin, radius, 0.0, x))
    total, last_shell = np.zeros(2), np.zeros(2)
    strong: set[Harmonic] = set()
    for ell in range(2, MAX_L + 1):
        if ell <= _COMPLETE_L:
            seeds = set(product(range(ell + 3), range(-ell, ell + 1)))
        else:
            seeds = {(m_prime + 1, m + step) for m_prime, m in strong for step in (-1, 0, 1)}
        shell, strong = _sum_shell(sampled(_samples(ell)), ell, seeds, 0.01 * tolerance * total[0])
        total += shell
        if ell > _COMPLETE_L + 1 and abs(shell[0]) < 3 * tolerance * total[0]:
            # The shells that remain fall off geometrically.
            ratio = np.clip(shell[0] / last_shell[0], 0, 0.9)
            energy, angular_momentum = total + shell * ratio / (1 - ratio)
            return float(energy), float(angular_momentum)
        last_shell = shell
    raise RuntimeError(f"the flux at spin {spin}, radius {radius}, x = {x} did not converge by l = {MAX_L}")


def _samples(ell: int) -> int:
    """With n points along the orbit, the harmonic m' gains an alias of m' - n. That must be far below -l."""
    return 1 << (2 * ell + 9).bit_length()


def _sum_shell(
    geodesic: KerrGeodesic, ell: int, seeds: set[Harmonic], floor: float
) -> tuple[NDArray[np.float64], set[Harmonic]]:
    """Spread from the seeds until the harmonics fall below the floor. Return their sum, and those above it."""
    shell, solved, strong = np.zeros(2), set(), set()
    waiting = sorted(seeds)
    while waiting:
        m_prime, m = harmonic = waiting.pop()
        exists = abs(m) <= ell and 0 <= m_prime <= ell + _MOST_M_BEYOND_L and (m_prime > 0 or m > 0)
        if harmonic in solved or not exists:
            continue
        solved.add(harmonic)
        fluxes, size = _solve_harmonic(geodesic, ell, m_prime, m)
        shell += fluxes
        if size > floor:
            strong.add(harmonic)
            waiting += [(m_prime + 1, m), (m_prime - 1, m), (m_prime, m + 1), (m_prime, m - 1)]
    return shell, strong


def _solve_harmonic(geodesic: KerrGeodesic, ell: int, m_prime: int, m: int) -> tuple[NDArray[np.float64], float]:
    """Return its two fluxes with its mirror's, and its size as a flux of energy."""
    x = geodesic.apex[3]
    mode = TeukolskyMode(-2, ell, m, m_prime - int(np.sign(x)) * m, 0, geodesic)
    mode.solve(geodesic, "AUTO", _samples(ell))
    flux = FluxMode(geodesic, mode)
    parts = 2 * np.array([[each["I"], each["H"]] for each in (flux.energy, flux.angularmomentum)])
    return parts.sum(axis=1), float(abs(parts).sum(axis=1) @ [1, abs(geodesic.frequencies[1])] / 2)
