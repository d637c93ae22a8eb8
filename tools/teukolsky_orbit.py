"""Solve the Teukolsky equation for one circular equatorial orbit with pybhpt."""

from collections import defaultdict
from dataclasses import dataclass

from pybhpt.flux import FluxMode
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

from pycbc_chebyshev.flux.kerr_grid import MAX_PRECISE_SPIN

MAX_AMPLITUDE_L = 5
# Spheroidal modes up to here are all solved, since they mix into the spherical ones with l <= 5.
MAX_MIXING_L = 12
MAX_L = 100
TOLERANCE = 1e-13
HIGH_SPIN_TOLERANCE = 1e-7
# A circular orbit's source is constant, so the fewest samples that pybhpt takes are exact.
SAMPLES = 4


@dataclass(frozen=True)
class Orbit:
    """Fluxes over η², and r h_lm / (η M) on spin-weighted spherical harmonics at orbital phase zero."""

    infinity_flux: float
    horizon_flux: float
    modes: dict[tuple[int, int], complex]


def solve_orbit(spin: float, radius: float) -> Orbit:
    """Sum multipoles until one more l changes the flux by less than the tolerance."""
    # Only the innermost orbits converge slowly.
    tolerance = HIGH_SPIN_TOLERANCE if spin > MAX_PRECISE_SPIN and radius < 3 else TOLERANCE
    geodesic = KerrGeodesic(abs(spin), radius, 0.0, 1.0 if spin >= 0 else -1.0, SAMPLES)
    infinity = horizon = 0.0
    modes: dict[tuple[int, int], complex] = defaultdict(complex)
    for ell in range(2, MAX_L + 1):
        shell = 0.0
        for m in range(ell, 0, -1):
            mode = TeukolskyMode(-2, ell, m, 0, 0, geodesic)
            mode.solve(geodesic, "AUTO", SAMPLES)
            energy = FluxMode(geodesic, mode).energy
            # Twice, for -m.
            infinity += 2 * energy["I"]
            horizon += 2 * energy["H"]
            size = 2 * (energy["I"] + abs(energy["H"]))
            shell += size
            strain = -2 * mode.amplitude("Up") / mode.omega**2
            for spherical in range(max(2, m), MAX_AMPLITUDE_L + 1):
                modes[spherical, m] += strain * mode.couplingcoefficient(spherical)
            if ell > MAX_MIXING_L and m < ell and size < 1e-2 * tolerance * infinity:
                break
        if ell >= MAX_AMPLITUDE_L + 3 and shell < tolerance * infinity:
            # pybhpt reverses the orbit, not the spin; turning that system over conjugates each mode.
            turned = {lm: h if spin >= 0 else h.conjugate() for lm, h in modes.items()}
            return Orbit(infinity, horizon, turned)
    raise RuntimeError(f"the flux at spin {spin}, radius {radius} did not converge by l = {MAX_L}")
