"""The one finite-mass effect that is kept beyond 4PN.

The larger hole's Kerr parameter S1 / m1 is X1 χ1 in units of the total mass, where the test-mass limit has χ1.
The geodesic energy says what that change does at every PN order. It is taken to first order in X2 χ1, less its
terms through 4PN, which the finite-mass series has exactly.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.linalg import solve_triangular, toeplitz

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity, normalized_energy_slope
from pycbc_chebyshev.flux.pn_series import POWER_COEFFICIENTS
from pycbc_chebyshev.flux.teukolsky import KerrFlux
from pycbc_chebyshev.inspiral.adiabatic import newtonian_curvature
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES, Function, fit_adaptively

# A complex step differentiates without cancellation.
_STEP = 1e-30


def response_beyond_4pn(v: Floats, spin: float) -> Floats:
    """Return (∂Ê'/∂a) / F̂, both normalized, less its expansion through v⁸."""
    slope_change = np.imag(normalized_energy_slope(v, spin + _STEP * 1j)) / _STEP  # type: ignore[arg-type]
    # Over v³, and the Kerr flux with absorption as far as that needs it.
    slope_series = [20 / 3, -6 * spin, 28, -260 / 9 * spin, 243 / 2, -2345 / 12 * spin]
    spin_terms = [0, 0, 0, -11 / 4 * spin, 33 / 16 * spin**2, -63 / 16 * spin - 3 / 4 * spin**3]
    flux_series = np.add(POWER_COEFFICIENTS[: len(spin_terms)], spin_terms)
    quotient = solve_triangular(toeplitz(flux_series), slope_series, lower=True)
    return slope_change / KerrFlux(spin)(v) - v**3 * polyval(v, quotient)


def phase_response(spin: float) -> Function:
    """Return the change of ηΨ(y) per unit change of the Kerr parameter."""
    v_lso = lso_velocity(spin)

    def curvature(y: Floats) -> Floats:
        v = v_lso * np.cbrt(y)
        return newtonian_curvature(v, v_lso) * response_beyond_4pn(v, spin)

    table = fit_adaptively(curvature, STANDARD_EDGES, rtol=0, atol=0, max_splits=0, degree=14)
    return table.integral_to_end().integral_to_end().__call__
