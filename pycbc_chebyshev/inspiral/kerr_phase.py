"""The phase of a spinning binary of finite mass ratio, as a weighted sum of tables that are built once."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebpts1

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.flux.kerr_grid import spin_at, spin_polynomials
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity
from pycbc_chebyshev.flux.teukolsky import KerrFlux
from pycbc_chebyshev.inspiral import finite_mass
from pycbc_chebyshev.inspiral.adiabatic import integrate_phase
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES, Function, Piecewise, PiecewiseBasis, fit
from pycbc_chebyshev.inspiral.spin_resummation import phase_response

# Each further node halves the error of interpolating in spin. These reach rounding.
_SPIN_NODES = 48
# The response is smaller by η, and an estimate.
_RESPONSE_NODES = 24


class KerrPhase:
    """Ψ(y) = Teukolsky phase + finite-mass terms. Times η v_lso⁵, its leading term is the same at every spin."""

    def __init__(self) -> None:
        teukolsky = _series_in_spin(lambda spin: integrate_phase(KerrFlux(spin)), _SPIN_NODES)
        resummed = _series_in_spin(phase_response, _RESPONSE_NODES)
        pn = fit(
            lambda y: np.array([finite_mass.basis_function(y, *term) for term in finite_mass.TERMS]), STANDARD_EDGES
        )
        self._basis = PiecewiseBasis(np.concatenate([teukolsky, resummed, pn]))

    @staticmethod
    def weights(fraction2: float, spin1: float, spin2: float, v_lso: float) -> Floats:
        """Return what describes one binary. fraction2 is the smaller body's share of the total mass."""
        in_spin = spin_polynomials(spin1, _SPIN_NODES)
        pn = finite_mass.basis_weights(finite_mass.phase_coefficients(fraction2, spin1, spin2), v_lso)
        weights = np.concatenate((in_spin, -fraction2 * spin1 * in_spin[:_RESPONSE_NODES], pn))
        return weights / (fraction2 * (1 - fraction2) * v_lso**5)

    def table(self, weights: Floats, segments: range) -> Piecewise:
        """Return Ψ in radians on these of the standard segments."""
        edges = STANDARD_EDGES[segments.start : segments.stop + 1]
        return Piecewise(edges, self._basis.combine(weights, segments))


def _series_in_spin(phase_at: Callable[[float], Function], count: int) -> Floats:
    """Return the tables that multiply T_0 ... T_(count - 1) in v_lso⁵ times a phase."""
    coordinates = chebpts1(count)
    spins = spin_at(coordinates).tolist()
    tables = np.array([fit(phase_at(spin), STANDARD_EDGES) * lso_velocity(spin) ** 5 for spin in spins])
    return np.asarray(chebfit(coordinates, tables.reshape(count, -1), count - 1)).reshape(tables.shape)
