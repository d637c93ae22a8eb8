"""The curvature of the (2,2) mode's phase, d²Ψ/dy² ∝ (dE/dv) / F, on circular orbits.

w = v / v_lso. `slope` is dE/dv and `flux` is F, each over its Newtonian value.
"""

from math import exp, log

import numpy as np

from pycbc_chebyshev.common.arrays import Floats1D, Floats2D
from pycbc_chebyshev.flux.kerr_orbit import light_ring_factor, newtonian_curvature, normalized_energy_slope
from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.post_newtonian import log_flux_beyond_test_mass, slope_beyond_test_mass, sum_series

# The rows of `tabulated`, whose columns are the nodes: the series of flux/teukolsky.py, that of
# tools/build_inertia_table.py, and the four of self_force.py.
FLUX = 0
LOG_INERTIA = 1
SLOPE_REMAINDER = 2
SLOPE_PER_SMALL_SPIN = 3
FLUX_REMAINDER = 4
FLUX_PER_SMALL_SPIN = 5
ROWS = 6


def teukolsky_flux(w: float, v: float, spin: float, series: float) -> float:
    """Return a test mass's flux, to infinity and into the horizon."""
    return (1 + w**2 * series) / light_ring_factor(v, spin)


def beyond_4pn(w: float, eta: float, small_spin: float, remainder: float, per_small_spin: float) -> float:
    """Return what the self-force adds to a PN series at first order in η."""
    return eta * w**9 * (remainder + small_spin * per_small_spin)


def slope_with_finite_mass(geodesic: float, change: float) -> float:
    """Return their sum through second order in a negative change, yet always above zero.

    The small body's spin can bring the true last stable orbit a little below the hole's. Time then still runs forward.
    """
    return geodesic + change if change >= 0 else geodesic**3 / (geodesic**2 - geodesic * change + change**2)


def inertia_factor(v: float, eta: float, slope: float, log_k: float) -> float:
    """Return 1 + ε, by which the inertia of the inward drift slows the chirp: ε = η² v¹⁰ K / slope⁵.

    ε diverges at the LSO, where the plunge takes over. So its pole is cut off, and a large ε saturates as it does in
    our solutions of the plunge.
    """
    epsilon = eta**2 * v**10 * exp(log_k) / (slope**5 + 0.25**5)
    return exp(log(1 + 12 * epsilon) / 12)


def curvature_of_test_mass(
    w: Floats1D, tabulated: Floats2D, spin: float, v_lso: float, eta: float, drift_eta: float
) -> Floats1D:
    """Return d²Ψ/dy², with the inertia that the drift has at η = drift_eta."""
    curvature: Floats1D = np.empty(len(w))
    for node in range(len(w)):
        v: float = v_lso * w[node]
        slope = normalized_energy_slope(v, spin)
        flux = teukolsky_flux(w[node], v, spin, tabulated[FLUX, node])
        inertia = inertia_factor(v, drift_eta, slope, tabulated[LOG_INERTIA, node])
        curvature[node] = newtonian_curvature(v, v_lso) / eta * slope / flux * inertia
    return curvature


def curvature_of_binary(w: Floats1D, tabulated: Floats2D, binary: Binary, stretch: float, drift_eta: float) -> Floats1D:
    """Return d²Ψ/dy², for y = w³ / stretch."""
    eta: float = binary.eta
    spin: float = binary.hole_spin
    small_spin: float = binary.small_spin
    v_lso: float = binary.v_lso
    pn_slope = slope_beyond_test_mass(binary.fraction2, binary.spin1, binary.spin2, binary.aligned_spin)
    pn_flux = log_flux_beyond_test_mass(binary.fraction2, binary.spin1, binary.spin2, binary.aligned_spin)
    curvature: Floats1D = np.empty(len(w))
    for node in range(len(w)):
        v: float = v_lso * w[node]
        change = sum_series(pn_slope, v)
        change += beyond_4pn(
            w[node], eta, small_spin, tabulated[SLOPE_REMAINDER, node], tabulated[SLOPE_PER_SMALL_SPIN, node]
        )
        slope = slope_with_finite_mass(normalized_energy_slope(v, spin), change)

        log_gain = sum_series(pn_flux, v)
        log_gain += beyond_4pn(
            w[node], eta, small_spin, tabulated[FLUX_REMAINDER, node], tabulated[FLUX_PER_SMALL_SPIN, node]
        )
        flux = teukolsky_flux(w[node], v, spin, tabulated[FLUX, node]) * exp(log_gain)

        # K goes as the square of the flux.
        log_k = tabulated[LOG_INERTIA, node] + 2 * log_gain
        inertia = inertia_factor(v, drift_eta, slope, log_k)
        curvature[node] = stretch**2 / eta * newtonian_curvature(v, v_lso) * slope / flux * inertia
    return curvature
